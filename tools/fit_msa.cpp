// Searches the numbers of the standard preset (Tuning, in msa/detail/recipe.hpp), fits the
// calibrations of confidence, and prints them.
//
//   fit_msa DATA_FOLDER [--only-calibrate]
//
// Every third family is used a second time, with extensions.
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/msa/detail/recipe.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include "families.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

namespace robustalign::tools {
namespace {

using detail::Tuning;

struct Trial {
  Msa msa;
  Accuracy accuracy;
};

std::vector<Trial> run(std::span<const MultipleAlignment> families, const detail::Recipe& recipe) {
  std::vector<Trial> trials(families.size());
  detail::parallel_for(families.size(), 0, [&](std::size_t k) {
    std::vector<MultipleAlignment> blocks;
    for (const Sequence& row : families[k]) blocks.push_back({without_gaps(row)});
    trials[k].msa = detail::align_by(recipe, blocks, {});
    trials[k].accuracy = score_alignment(families[k], trials[k].msa.rows);
  });
  return trials;
}

double merit(std::span<const MultipleAlignment> families, const Tuning& tuning) {
  double sum = 0;
  for (const Trial& trial : run(families, detail::recipe_for({}, Alphabet::protein, tuning)))
    sum += trial.accuracy.sp + trial.accuracy.tc;
  const double mean = 50 * sum / static_cast<double>(families.size());
  fmt::print(stderr, "distance {:.4g}, open {:.4g}, extend {:.4g}, temperature {:.4g}: mean of SP and TC {:.2f}\n",
             tuning.distance, tuning.gap_open, tuning.gap_extend, tuning.temperature, mean);
  return mean;
}

/// One number at a time, while a step gains more than noise would.
Tuning search(std::span<const MultipleAlignment> families) {
  Tuning best;
  double best_merit = merit(families, best);
  for (const auto& [number, step] : {std::pair(&Tuning::temperature, 0.1), std::pair(&Tuning::gap_open, 1.5),
                                     std::pair(&Tuning::gap_extend, 0.2), std::pair(&Tuning::distance, 30.0)}) {
    for (const double signed_step : {-step, step}) {
      const double before = best_merit;
      for (Tuning next = best; (next.*number += signed_step) > 0;) {
        const double next_merit = merit(families, next);
        if (next_merit < best_merit + 0.05) break;
        best = next;
        best_merit = next_merit;
      }
      if (best_merit > before) break;
    }
  }
  return best;
}

/// Logistic regression by Newton's method, with each family counting the same.
detail::Recipe::Calibration calibrate(std::span<const MultipleAlignment> families, detail::Recipe recipe) {
  recipe.calibration = recipe.raw_calibration = {};
  const std::vector<Trial> trials = run(families, recipe);
  detail::Recipe::Calibration fit{0, 0};
  for (int step = 0; step < 30; ++step) {
    std::array<double, 2> gradient{};
    std::array<double, 3> curvature{};
    for (const auto& [msa, accuracy] : trials) {
      double total = 0;
      for (const Accuracy::Pairs pairs : accuracy.by_column) total += pairs.claimed;
      for (std::size_t column = 0; column < accuracy.by_column.size(); ++column) {
        const auto [claimed, right] = accuracy.by_column[column];
        if (claimed == 0) continue;
        const double x = std::log(msa.column_confidence[column] / (1 - msa.column_confidence[column]));
        const double p = 1 / (1 + std::exp(-fit.shift - fit.slope * x));
        for (int power = 0; power < 2; ++power) gradient[power] += (right - claimed * p) * std::pow(x, power) / total;
        for (int power = 0; power < 3; ++power) curvature[power] += claimed * p * (1 - p) * std::pow(x, power) / total;
      }
    }
    const double determinant = curvature[0] * curvature[2] - curvature[1] * curvature[1];
    fit.shift += (gradient[0] * curvature[2] - gradient[1] * curvature[1]) / determinant;
    fit.slope += (gradient[1] * curvature[0] - gradient[0] * curvature[1]) / determinant;
  }
  return fit;
}

}  // namespace
}  // namespace robustalign::tools

int main(int count, char** values) try {
  using namespace robustalign;
  if (count < 2) throw std::invalid_argument("usage: fit_msa DATA_FOLDER [--only-calibrate]\n");
  const std::vector<MultipleAlignment> domains = tools::tuning_families(values[1]);
  std::vector<MultipleAlignment> families = domains;
  detail::Random random(1, 1);
  for (std::size_t k = 0; k < domains.size(); k += 3)
    families.push_back(tools::with_extensions(domains[k], domains, random));
  const detail::Tuning best = count > 2 ? detail::Tuning{} : tools::search(families);
  fmt::print("distance {:.4g}\ngap_open {:.4g}\ngap_extend {:.4g}\ntemperature {:.4g}\n", best.distance, best.gap_open,
             best.gap_extend, best.temperature);
  for (const auto& [name, preset] :
       {std::pair("standard", MsaPreset::standard), std::pair("probalign", MsaPreset::probalign)}) {
    for (const int rounds : {2, 0}) {
      const auto [shift, slope] = tools::calibrate(
          domains, detail::recipe_for({.preset = preset, .consistency_rounds = rounds}, Alphabet::protein, best));
      fmt::print("calibration of {} after {} rounds: {:.2f}, {:.2f}\n", name, rounds, shift, slope);
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
