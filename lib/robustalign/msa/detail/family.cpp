#include <robustalign/msa/detail/family.hpp>

#include <robustalign/ensemble/detail/backtracker.hpp>
#include <robustalign/msa/detail/large_family.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/core.h>

namespace robustalign::detail {

Family::Family(std::span<const MultipleAlignment> given, Alphabet alphabet) {
  for (const MultipleAlignment& block : given) {
    if (block.empty()) continue;
    std::vector<Profile::Row> rows;
    members.emplace_back();
    for (const Sequence& row : block) {
      rows.push_back({size()});
      for (int column = 0; column < std::ssize(row.residues); ++column) {
        if (row.residues[column] != '-') rows.back().columns.push_back(column);
      }
      if (rows.back().columns.empty() || row.residues.size() != block[0].residues.size()) {
        throw InputError(
            fmt::format("record {} is empty, or not as long as the other rows of its alignment", quote(row.name)));
      }
      members.back().push_back(size());
      group_of.push_back(static_cast<int>(groups.size()));
      codes.push_back(encode(sequences.emplace_back(without_gaps(row)), alphabet));
      lengths.push_back(static_cast<int>(codes.back().size()));
    }
    groups.push_back(Profile::of_rows(std::move(rows)));
  }
  if (sequences.empty()) throw InputError("there are no sequences to align");
}

MultipleAlignment Family::rows(const Profile& profile) const {
  MultipleAlignment aligned;
  for (const Profile::Row& row : profile.rows) {
    const Sequence& sequence = sequences[row.sequence];
    aligned.push_back({sequence.name, std::string(profile.width, '-')});
    for (std::size_t k = 0; k < row.columns.size(); ++k) aligned.back().residues[row.columns[k]] = sequence.residues[k];
  }
  return aligned;
}

void require_fit(const Family& family, const Recipe& recipe, std::size_t samples, const Limits& limits) {
  const double count = family.size();
  double residues = 0;
  double squares = 0;
  for (const double length : family.lengths) {
    residues += length;
    squares += length * length;
  }
  const bool all = family.size() <= recipe.most_for_all_pairs;
  const double partners = all ? (count - 1) / 2 : kPairsPerSequence;
  const double mean_cells = count > 1 ? (residues * residues - squares) / (count * (count - 1)) : 0;
  const double longest = std::ranges::max(family.lengths);
  // Measured on distant families: the matches of a residue in one pair, before and after consistency.
  constexpr double kMatches = 4;
  const double copies = all ? 2 : 1;
  const double library =
      residues * partners *
      (kMatches * (sizeof(Match) + 2 * sizeof(Library::Link) * copies) + static_cast<double>(samples * sizeof(Match)));
  const double result = count * 2 * longest * (sizeof(double) + 1);
  const double tables =
      samples > 0 ? (1 + recipe.grids) * Backtracker::kBytesPerCell * longest * longest : 1000 * longest;
  const std::string job = fmt::format("aligning {} sequences of up to {} residues", family.size(), longest);
  constexpr double kPreparedBytes = 400;  // for each residue, at the most
  require_memory(library + result + tables + kPreparedBytes * residues, limits, job);
  const double triples = all ? residues * count * partners * kMatches * kMatches * recipe.consistency_rounds : 0;
  require_work(
      count * partners * mean_cells * recipe.grids + triples * static_cast<double>(std::max<std::size_t>(samples, 1)),
      limits, job);
}

}  // namespace robustalign::detail
