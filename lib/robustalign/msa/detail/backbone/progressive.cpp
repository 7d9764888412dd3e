#include <robustalign/msa/detail/backbone/progressive.hpp>

#include <robustalign/support/detail/random.hpp>

#include <algorithm>
#include <array>

namespace robustalign::detail {
namespace {

/// Splits the rows by a flag for each group, and aligns the two parts again.
///
/// Up to rounding, the sum of the links within columns cannot fall, so the result needs no test. Each part keeps its
/// own sum, and the join maximises the sum between them over all alignments, the old one among them.
Profile realigned(Profile whole, std::span<const int> group_of, const std::vector<bool>& in_first_part,
                  ProfileAligner& aligner) {
  if (std::ranges::count(in_first_part, in_first_part[0]) == std::ssize(in_first_part)) return whole;
  std::array<Profile, 2> parts;
  const auto part_of = [&](const Profile::Row& row) { return &parts[in_first_part[group_of[row.sequence]] ? 0 : 1]; };
  for (Profile::Row& row : whole.rows) part_of(row)->rows.push_back(std::move(row));
  for (Profile::Row& frame : whole.frames) part_of(frame)->frames.push_back(std::move(frame));
  for (Profile& part : parts) part = Profile::of_rows(std::move(part.rows), std::move(part.frames));
  return aligner.join(std::move(parts[0]), std::move(parts[1]));
}

}  // namespace

Profile align_along(const Tree& tree, std::vector<Profile> groups, ProfileAligner& aligner) {
  for (std::size_t node = groups.size(); node < tree.nodes.size(); ++node) {
    const std::vector<int>& children = tree.nodes[node].children;
    Profile joined = std::move(groups[children[0]]);
    for (const int child : std::span(children).subspan(1))
      joined = aligner.join(std::move(joined), std::move(groups[child]));
    groups.push_back(std::move(joined));
  }
  return std::move(groups.back());
}

Profile refine_at_random(Profile whole, std::span<const int> group_of, int splits, std::uint64_t seed,
                         ProfileAligner& aligner) {
  Random random(seed, 0);
  std::vector<bool> in_first_part(std::ranges::max(group_of) + 1);
  for (int split = 0; split < splits; ++split) {
    std::generate(in_first_part.begin(), in_first_part.end(), [&] { return random.below(2) == 0; });
    whole = realigned(std::move(whole), group_of, in_first_part, aligner);
  }
  return whole;
}

Profile refine_along(const Tree& tree, Profile whole, std::span<const int> group_of, int most,
                     ProfileAligner& aligner) {
  const int branches = static_cast<int>(tree.nodes.size()) - 1;
  for (int split = 0; split < std::min(most, branches); ++split) {
    std::vector<bool> below(std::ranges::max(group_of) + 1);
    for (const int leaf : tree.leaves(static_cast<int>(1L * split * branches / std::min(most, branches))))
      below[leaf] = true;
    whole = realigned(std::move(whole), group_of, below, aligner);
  }
  return whole;
}

}  // namespace robustalign::detail
