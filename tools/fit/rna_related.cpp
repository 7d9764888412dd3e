// Fits the Calibration that gives the odds of two RNAs being related, where their letters leave that open.
#include "calibration_fit.hpp"
#include "rfam_families.hpp"

#include <robustalign/evaluate/detail/shuffle.hpp>
#include <robustalign/msa/detail/rna/rna_comparisons.hpp>

namespace robustalign::tools {
namespace {

constexpr int kPairsOfFamily = 12;
constexpr std::size_t kLongestRna = 320;  // bases, for time

/// Rfam's rows are mostly so close that their letters settle it. So rows are also moved apart, as evolution would: a
/// base pair of the family stays able to pair, and gaps fall between the helices. Some rows also gain a long insertion.
Sequence drifted(Sequence row, const Alignment& base_pairs, double share, detail::Random& random) {
  constexpr std::array<std::string_view, 11> kPairs{"GC", "GC", "GC", "CG", "CG", "AU", "AU", "UA", "UA", "GU", "UG"};
  std::string& letters = row.residues;
  std::vector<bool> is_paired(letters.size());
  for (const auto [i, j] : base_pairs) {
    is_paired[i] = is_paired[j] = true;
    if (letters[i] == '-' || letters[j] == '-' || random.uniform() >= share) continue;
    const std::string_view pair = kPairs[random.below(kPairs.size())];
    letters[i] = pair[0];
    letters[j] = pair[1];
  }
  const std::string own = without_gaps(row).residues;
  const std::size_t long_gap = random.below(2 * letters.size());
  std::string moved;
  for (std::size_t k = 0; k < letters.size(); ++k) {
    const double roll = is_paired[k] || letters[k] == '-' ? 1 : random.uniform() / share;
    for (std::size_t count = k == long_gap && !is_paired[k] ? 5 + random.below(25) : 0; count > 0; --count)
      moved += own[random.below(own.size())];
    if (roll >= 0.7) moved += letters[k];
    // Of the changes, a few are deletions and as many are insertions.
    for (const double from : {0.03, 0.67}) {
      if (from <= roll && roll < 0.7) moved += own[random.below(own.size())];
    }
  }
  return without_gaps({row.name, moved});
}

/// As many pairs of relatives as of strangers. A stranger is a shuffle, or a member of a family of about that length.
std::vector<CalibrationExample> relation_examples(std::span<const RfamFamily> by_length, std::size_t place) {
  const RfamFamily& family = by_length[place];
  detail::Random random(1, place);
  const auto any_row = [&](const RfamFamily& of) { return of.rows[random.below(of.rows.size())]; };
  const auto folded = [](Sequence rna) {
    std::vector<WeightedPair> pairs = fold(rna, EnergyModel::builtin(), detail::tuning::kLeastRnaPair).pairs;
    return FoldedRna{std::move(rna), std::move(pairs)};
  };
  std::vector<CalibrationExample> examples;
  for (int turn = 0; turn < kPairsOfFamily; ++turn) {
    const std::size_t first = random.below(family.rows.size());
    const Sequence& second = family.rows[(first + 1 + random.below(family.rows.size() - 1)) % family.rows.size()];
    const double share = turn % 2 == 0 || family.base_pairs.empty() ? 0 : 0.2 + 0.6 * random.uniform();
    const FoldedRna own = folded(without_gaps(family.rows[first]));
    const Sequence relative = share > 0 ? drifted(second, family.base_pairs, share, random) : without_gaps(second);
    const std::size_t other = (place + 1 + random.below(8)) % by_length.size();
    const Sequence stranger = turn % 4 == turn / 4 && other != place
                                  ? without_gaps(any_row(by_length[other]))
                                  : Sequence{"", detail::shuffled_keeping_neighbours(relative.residues, random)};
    for (const bool is_related : {true, false}) {
      if (const auto terms = detail::relation_terms(own, folded(is_related ? relative : stranger), kRnaLimits))
        examples.push_back({*terms, is_related ? 1.0F : 0.0F, 1});
    }
  }
  return examples;
}

}  // namespace

std::vector<double> fit_rna_related(const FitInput& input) {
  std::vector<RfamFamily> families = rfam_families(input);
  const auto length_of = [](const RfamFamily& family) { return without_gaps(family.rows[0]).residues.size(); };
  std::erase_if(families,
                [&](const RfamFamily& family) { return family.rows.size() < 2 || length_of(family) > kLongestRna; });
  std::ranges::stable_sort(families, {}, length_of);
  return fit_calibration(examples_of(families.size(), [&](std::size_t k) { return relation_examples(families, k); }));
}

}  // namespace robustalign::tools
