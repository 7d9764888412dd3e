#include <robustalign/msa/detail/estimate.hpp>

#include <robustalign/ensemble/detail/scored/backtracker.hpp>
#include <robustalign/msa/detail/backbone/library.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/rna/detail/pair_bias.hpp>
#include <robustalign/support/detail/budget.hpp>

#include <fmt/format.h>

namespace robustalign::detail {

void require_fit(const Family& family, const Recipe& recipe, bool compares_backbone, bool judges, std::size_t samples,
                 const Limits& limits) {
  // Long sequences cost far less if they are close. If they are not, the budget stops the job as it goes.
  const auto cells_of = [](double a, double b) {
    return std::min(a, b) > tuning::kLongPair ? tuning::kLongPairWidth * std::max(a, b) : a * b;
  };
  double in_backbone = 0;
  double backbone_cells = 0;
  double remembered = 0;
  double placed_cells = 0;
  double placed = 0;
  double residues = 0;
  double longest = 0;
  double next_longest = 0;
  const int most_remembered = family.remembered();
  for (int x = 0; x < family.size(); ++x) {
    const double length = family.members[x].length();
    if (x < family.backbone) {
      if (compares_backbone) backbone_cells += x * cells_of(length, in_backbone / std::max(1, x));
      in_backbone += length;
    } else if (family.members[x].block == Member::kLoose) {
      placed_cells +=
          cells_of(length, in_backbone / family.backbone);  // for the one neighbour that each needs at least
    }
    placed += x < family.backbone || length > tuning::kLongPair ? 0 : length;
    remembered += x < most_remembered ? length : 0;
    residues += length * family.members[x].copies;
    next_longest = std::max(next_longest, std::min(longest, length));
    longest = std::max(longest, length);
  }
  constexpr double kMatches = tuning::kMatchesPerResidue;
  const double pairs_of_residues = compares_backbone ? in_backbone * (family.backbone - 1) / 2 : 0;
  const std::size_t unmixed = recipe.second_model ? 2 : 0;  // the first model's own matches, in about half of the pairs
  const double library = pairs_of_residues * (kMatches * (2 * sizeof(Match) + 2 * sizeof(Library::Link)) +
                                              static_cast<double>((samples + unmixed) * sizeof(Match)));
  const double tables = samples > 0 ? (1 + recipe.grids) * Backtracker::kBytesPerCell * cells_of(longest, longest)
                                    : tuning::kTableBytes * longest;
  const std::string job = fmt::format("aligning {} sequences of up to {} residues", family.member_of.size(), longest);
  require_memory(library + tables + tuning::kPreparedBytes * remembered + tuning::kResultBytes * residues +
                     (judges ? tuning::kLinkBytes * placed : 0),
                 limits, job);
  require_work((longest + 1) * (next_longest + 1), limits, job);  // as for any one pair, close or not
  if (recipe.structure) {
    require_room_to_fold(static_cast<std::size_t>(longest), 1.0, true, limits);
    constexpr double kFoldsInBackbone = 2;
    double folding = 0;
    for (int x = 0; x < family.size(); ++x) {
      if (x >= family.backbone && family.members[x].block != Member::kLoose) continue;
      const double length = family.members[x].length();
      const double steps = length * length * (length / 2 + tuning::kFoldStepsPerCell);
      folding += steps * (x < family.backbone ? kFoldsInBackbone : 1);
    }
    require_work(folding, limits, job + " by their structures");
  }
  // Consistency visits, for each residue of each pair and each third sequence, the matches of its matches.
  const double triples = pairs_of_residues * family.backbone * kMatches * kMatches * recipe.consistency_rounds;
  require_work(
      backbone_cells * recipe.grids + (triples + placed_cells) * static_cast<double>(std::max<std::size_t>(samples, 1)),
      limits, job);
}

}  // namespace robustalign::detail
