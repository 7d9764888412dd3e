#include <robustalign/ensemble/detail/learned/informed_sums.hpp>

#include <robustalign/ensemble/detail/evidence/shape_overlay.hpp>
#include <robustalign/ensemble/detail/learned/evidence_weights.hpp>
#include <robustalign/support/detail/budget.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {
namespace {

InformedSequence::OfShape read_shape(const Prepared& sequence) {
  const ShapeWeights& weights = ShapeWeights::builtin();
  InformedSequence::OfShape made{Shape(sequence.trace)};
  std::vector<int> letters(sequence.codes.size());
  std::ranges::transform(sequence.codes, letters.begin(), Network::letter_of);
  const std::vector<float> outputs = weights.network.outputs(letters, made.shape);
  for (const std::size_t regime : {ShapeWeights::first, ShapeWeights::later})
    made.sides.push_back(weights.model.side(regime, sequence.codes, sequence.learned->composition, outputs));
  return made;
}

const InformedSequence::OfShape& shape_of(const Excerpt& excerpt) {
  return excerpt.whole().learned->informed->of_shape.get(0, [&] { return read_shape(excerpt.whole()); });
}

InformedSequence::OfRelatives read_relatives(const Prepared& sequence, const Budget& budget) {
  const ProfileWeights& weights = ProfileWeights::builtin();
  RelativesProfile profile(
      sequence, sequence.homologs ? sequence.homologs->relatives_of(sequence, budget) : std::vector<Relative>{});
  std::vector<float> outputs(sequence.codes.size() * Network::kStride);
  for (std::size_t i = 0; i < sequence.codes.size(); ++i) {
    float* const own = std::ranges::copy(profile.residues[i].features, &outputs[i * Network::kStride]).out;
    const auto inputs = profile.residues[i].inputs();
    for (std::size_t k = 0; k < weights.of_residue.size(); ++k)
      own[k % Network::kOwn] += inputs[k / Network::kOwn] * weights.of_residue[k];
  }
  return {std::move(profile), weights.model.side(0, sequence.codes, sequence.learned->composition, outputs)};
}

const InformedSequence::OfRelatives& relatives_of(const Excerpt& excerpt, const Budget& budget) {
  // The search has the limits to itself. Otherwise whichever pair asks first would pay for all.
  return excerpt.whole().learned->informed->of_relatives.get(
      0, [&] { return read_relatives(excerpt.whole(), Budget(budget.limits())); });
}

template <class Residue>
std::span<const Residue> within(const std::vector<Residue>& residues, const Excerpt& excerpt) {
  return std::span(residues).subspan(excerpt.range().first, excerpt.range().size());
}

/// A table of log odds has a number for each pair, however close the two are.
void charge_for_tables(const Excerpt& a, const Excerpt& b, int count, std::string_view evidence, const Budget& budget) {
  const double cells = 1.0 * a.range().size() * b.range().size();
  const std::string job = describe_job(a.codes(), b.codes()) + " with their " + std::string(evidence);
  require_memory(2 * sizeof(float) * cells, budget.limits(), job);
  budget.spend(count * tuning::kStepsPerInformedCell * cells, job);
}

InformedProblem under_shapes(const Excerpt& a, const Excerpt& b, std::size_t regime) {
  const LearnedWeights& model = ShapeWeights::builtin().model;
  return {model.regimes[regime], a.part_of(shape_of(a).sides[regime], model, regime),
          b.part_of(shape_of(b).sides[regime], model, regime)};
}

float identity_of(const RegimePosterior& posterior, const Codes& a, const Codes& b) {
  double identical = 0;
  for (const auto [i, j, probability] : posterior.pairs) identical += a[i] == b[j] ? probability : 0;
  return static_cast<float>(identical / (posterior.expected_pairs + 1));
}

}  // namespace

void InformedProblem::raise(float power) {
  regime = regime.raised(power);
  a = a.raised(power);
  b = b.raised(power);
  for (float& log : further) log *= power;
}

int relatives_used(const Excerpt& excerpt, const Budget& budget) {
  return excerpt.whole().homologs ? relatives_of(excerpt, budget).profile.relatives_used : 0;
}

InformedProblem by_relatives(const Excerpt& a, const Excerpt& b, std::span<const WeightedPair> by_letters,
                             const Budget& budget) {
  charge_for_tables(a, b, 1, "homologs", budget);
  const ProfileWeights& weights = ProfileWeights::builtin();
  const InformedSequence::OfRelatives& of_a = relatives_of(a, budget);
  const InformedSequence::OfRelatives& of_b = relatives_of(b, budget);
  const ProfileCells compared(within(of_a.profile.residues, a), within(of_b.profile.residues, b));
  return {weights.model.regimes[0], a.part_of(of_a.side, weights.model, 0), b.part_of(of_b.side, weights.model, 0),
          weights.cells.log_odds(compared.cells(by_letters)), &RegimePosterior::log_z};
}

bool have_shapes(const Excerpt& a, const Excerpt& b) {
  const auto has_shape = [](const Excerpt& excerpt) {
    return std::ranges::count(within(shape_of(excerpt).shape.residues, excerpt), true, &Shape::Residue::has_axes) >=
           tuning::kShortestSegment.protein;
  };
  return !a.whole().trace.empty() && !b.whole().trace.empty() && has_shape(a) && has_shape(b);
}

InformedProblem by_separate_shapes(const Excerpt& a, const Excerpt& b) {
  return under_shapes(a, b, ShapeWeights::first);
}

InformedProblem by_superposed_shapes(const Excerpt& a, const Excerpt& b, std::span<const WeightedPair> by_letters,
                                     const FiveSolver& solve, const Budget& budget) {
  charge_for_tables(a, b, tuning::kOverlays, "coordinates", budget);
  const ShapeWeights& weights = ShapeWeights::builtin();
  const RegimeRequest telling{tuning::kTellingPair, false, budget.limits().memory};
  RegimePosterior latest = solve(by_separate_shapes(a, b).states(a, b), telling);
  const double first_log_z = latest.log_z;
  InformedProblem problem = under_shapes(a, b, ShapeWeights::later);
  std::array<double, 2> fitted{};
  for (int round = 0; round < tuning::kOverlays; ++round) {
    if (round > 0) latest = solve(problem.states(a, b), telling);
    const ShapeOverlay overlay(within(shape_of(a).shape.residues, a), within(shape_of(b).shape.residues, b),
                               latest.pairs, identity_of(latest, a.codes(), b.codes()));
    problem.further = weights.cells.log_odds(overlay.cells(by_letters));
    fitted = {overlay.fitted_as_whole(), overlay.fitted_in_domains()};
  }
  problem.raise(weights.last_power);
  // The shapes were superposed to fit these very pairs, so the last ln Z alone would say too much.
  const auto shorter = static_cast<double>(std::min(a.whole().codes.size(), b.whole().codes.size()));
  problem.log_odds = [&weights, first_log_z, fitted, shorter](const RegimePosterior& last) {
    const auto damped = [](double log_z) { return std::asinh(log_z / 3); };
    const std::array<double, ShapeWeights::kOddsTerms> terms{1,          first_log_z,        damped(first_log_z),
                                                             last.log_z, damped(last.log_z), last.expected_pairs,
                                                             fitted[0],  fitted[1],          fitted[0] / shorter};
    return std::inner_product(terms.begin(), terms.end(), weights.of_odds.begin(), 0.0);
  };
  return problem;
}

}  // namespace robustalign::detail
