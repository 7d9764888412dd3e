#include "regression.hpp"

#include <robustalign/support/detail/parallel.hpp>

#include <Eigen/Cholesky>

#include <cmath>
#include <stdexcept>

namespace robustalign::tools {
namespace {

constexpr int kTerms = std::tuple_size_v<detail::BasePairTerms>;
using Vector = Eigen::Matrix<double, kTerms, 1>;
using Matrix = Eigen::Matrix<double, kTerms, kTerms>;

/// The log likelihood of some weights, with its derivatives. A prior of one observation's strength keeps the curvature
/// away from 0 where terms are equal, as they are in a family of two.
struct Likelihood {
  Likelihood(std::span<const Observation> all, const Vector& weights)
      : value(-weights.squaredNorm() / 2), gradient(-weights) {
    for (const auto& [given, outcome, weight] : all) {
      const Vector terms = Eigen::Map<const Eigen::Matrix<float, kTerms, 1>>(given.data()).cast<double>();
      const double log_odds = weights.dot(terms);
      const double p = 1 / (1 + std::exp(-log_odds));
      value += weight * (outcome * log_odds - std::max(log_odds, 0.0) - std::log1p(std::exp(-std::abs(log_odds))));
      gradient += weight * (outcome - p) * terms;
      curvature += weight * p * (1 - p) * terms.lazyProduct(terms.transpose());
    }
  }

  double value;
  Vector gradient;
  Matrix curvature = Matrix::Identity();
};

}  // namespace

std::vector<double> logistic_regression(std::size_t families,
                                        const std::function<std::vector<Observation>(std::size_t)>& observations_in) {
  std::vector<std::vector<Observation>> by_family(families);
  detail::parallel_for(families, 0, [&](std::size_t k) { by_family[k] = observations_in(k); });
  std::vector<Observation> all;
  for (const std::vector<Observation>& some : by_family) all.insert(all.end(), some.begin(), some.end());
  if (all.empty()) throw std::runtime_error("no family gave an example to fit");

  Vector weights = Vector::Zero();
  Likelihood here(all, weights);
  if (!here.gradient.allFinite()) throw std::runtime_error("an example has a term that is not finite");
  // Newton's method. A whole step can overshoot and diverge, so it is halved until the likelihood rises.
  for (Vector step = here.curvature.llt().solve(here.gradient); step.norm() > 1e-6;) {
    const Likelihood there(all, weights + step);
    if (there.value > here.value) {
      weights += step;
      here = there;
      step = here.curvature.llt().solve(here.gradient);
    } else {
      step /= 2;
    }
  }
  std::vector<double> rounded;
  for (const double weight : weights) rounded.push_back(std::round(1000 * weight) / 1000 + 0.0);
  return rounded;
}

}  // namespace robustalign::tools
