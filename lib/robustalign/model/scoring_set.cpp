#include <robustalign/model/scoring_set.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/model/detail/position_table.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign {
namespace {

void check_interval(const std::optional<Interval>& interval, std::string_view what, double least, double most) {
  if (interval && !(least <= interval->low && interval->low <= interval->high && interval->high <= most))
    throw OptionError(fmt::format("{} must be an interval from low to high, within {:g} and {:g}", what, least, most));
}

template <class Penalty>
std::vector<std::optional<Penalty>> ends_of(const std::optional<Interval>& interval) {
  if (!interval) return {std::nullopt};
  if (interval->low == interval->high) return {Penalty{interval->low}};
  return {Penalty{interval->low}, Penalty{interval->high}};
}

/// Chebyshev's extreme points in ln kappa: enough for a polynomial through them to be good to about 1e-8.
std::vector<double> kappa_nodes(Interval kappa) {
  const double ratio = kappa.high / kappa.low;
  if (ratio == 1) return {kappa.low};
  const int degree = ratio <= 2.5 ? 8 : ratio <= 12 ? 12 : 16;
  std::vector<double> nodes(degree + 1, kappa.high);
  for (int k = 0; k < degree; ++k)
    nodes[k] = kappa.low * std::pow(ratio, (1 - std::cos(std::numbers::pi * k / degree)) / 2);
  return nodes;
}

void check_set(const ScoringSet& set) {
  if (set.models.empty() && set.matrices.empty()) throw OptionError("a set of scorings needs a model or a matrix");
  if (!set.models.empty() && detail::has_positions(set.matrices))
    throw OptionError("scores by position go with other such scores and with fixed matrices, but with no model");
  detail::check(set.range);
  check_interval(set.gap_open, "the penalty for opening a gap", 0, detail::kLargestScore);
  check_interval(set.gap_extend, "the penalty for extending a gap", 0, detail::kLargestScore);
  check_interval(set.kappa, "kappa", 1e-3, 1e3);
  const Alphabet alphabet = set.models.empty() ? set.matrices[0].alphabet() : set.models[0].alphabet();
  const auto check_alphabet = [&](const auto& sources) {
    for (const auto& source : sources) {
      if (source.alphabet() != alphabet)
        throw OptionError(fmt::format("{} is for another alphabet than the rest of the set", source.name()));
    }
  };
  check_alphabet(set.models);
  check_alphabet(set.matrices);
  if (set.kappa && (alphabet == Alphabet::protein || set.models.empty()))
    throw OptionError("kappa goes with a model of nucleotides");
  if (set.kappa && set.kappa->high > 100 * set.kappa->low)
    throw OptionError("an interval of kappa may span a factor of 100 at most");
}

}  // namespace

Scoring SetCorner::at(Pam distance) const {
  return {model() != nullptr ? model()->scores(distance) : std::get<ScoreMatrix>(source), gaps.at(distance), mode};
}

ScoringSet ScoringSet::wide(Alphabet alphabet) {
  const bool protein = alphabet == Alphabet::protein;
  // Nucleotides are mostly close, where Darwin's opening is dearer.
  ScoringSet set{.gap_open = Interval{16, protein ? 24.0 : 32.0}, .gap_extend = Interval{0.8, 1.7}};
  for (const std::string& name : RateModel::builtin_names()) {
    if (RateModel model = RateModel::builtin(name); model.alphabet() == alphabet)
      set.models.push_back(std::move(model));
  }
  return set;
}

ScoringSet ScoringSet::of(const ScoringFamily& family, PamRange range) {
  ScoringSet set{.models = {family.model}, .range = range, .mode = family.mode};
  if (const auto open = family.gaps.open) set.gap_open = {open->value, open->value};
  if (const auto extend = family.gaps.extend) set.gap_extend = {extend->value, extend->value};
  return set;
}

std::vector<SetCorner> ScoringSet::corners() const {
  check_set(*this);
  std::vector<GapModel> box;
  for (const auto open : ends_of<GapOpen>(gap_open)) {
    for (const auto extend : ends_of<GapExtend>(gap_extend)) box.push_back({open, extend});
  }
  std::vector<SetCorner> all;
  for (const RateModel& model : models) {
    for (int k = 0; k < std::ssize(box); ++k) {
      if (!kappa) {
        all.push_back({model, model.name(), box[k], mode, k});
        continue;
      }
      for (const double node : kappa_nodes(*kappa))
        all.push_back({RateModel::hky(node, model.frequencies()), model.name(), box[k], mode, k, node});
    }
  }
  for (const ScoreMatrix& matrix : matrices) {
    for (int k = 0; k < std::ssize(box); ++k) {
      const GapModel gaps{box[k].open.value_or(GapOpen{detail::kTableOpen}),
                          box[k].extend.value_or(GapExtend{detail::kTableExtend})};
      all.push_back({matrix, matrix.name(), gaps, mode, k});
    }
  }
  return all;
}

}  // namespace robustalign
