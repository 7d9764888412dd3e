// A column that parts many pairs is a seed. A row from each of its two largest groups is followed to both sides, for as
// long as the two mostly stay apart. The other rows there are then sorted into groups.
#include <robustalign/msa/detail/confidence/conflicts.hpp>

#include <robustalign/sequence/detail/residue_range.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// Columns [first, end).
using Span = ResidueRange;

class ConflictFinder {
 public:
  ConflictFinder(const Family& family, const Columns& columns, const ColumnGroups& groups)
      : family_(family),
        columns_(columns),
        groups_(groups),
        least_(tuning::kLeastConflict[family.alphabet]),
        taken_(groups.two_largest.size()) {}

  std::optional<Conflict> grown_from(int seed) {
    const auto [first, second] = groups_.two_largest[seed];
    if (taken_[seed] || second.rows == 0) return std::nullopt;
    const auto [left, left_score] = reach(first.member, second.member, seed, -1);
    const auto [right, right_score] = reach(first.member, second.member, seed, 1);
    if (left_score + 1 + right_score < least_) return std::nullopt;
    std::fill(taken_.begin() + left, taken_.begin() + right + 1, true);
    return sorted_into_groups({left, right + 1}, {first.member, second.member});
  }

 private:
  std::uint8_t group_at(int x, int column) const {
    const auto at = std::ranges::lower_bound(columns_[x], column);
    return at != columns_[x].end() && *at == column ? groups_.of_residues[x][at - columns_[x].begin()]
                                                    : ColumnGroups::kNone;
  }

  /// 1 if the column parts the two members, -1 if it joins them, and 0 if it lacks one.
  int apartness(int x, int y, int column) const {
    const std::uint8_t of_x = group_at(x, column);
    const std::uint8_t of_y = group_at(y, column);
    return of_x == ColumnGroups::kNone || of_y == ColumnGroups::kNone ? 0 : of_x == of_y ? -1 : 1;
  }

  /// The column in one direction from the seed up to which the sum of apartness() is greatest, and that sum.
  std::pair<int, int> reach(int x, int y, int seed, int step) const {
    const int lowest = std::max(columns_[x].front(), columns_[y].front());
    const int highest = std::min(columns_[x].back(), columns_[y].back());
    std::pair best(seed, 0);
    for (int column = seed + step, sum = 0;
         lowest <= column && column <= highest && !taken_[column] && sum > best.second - least_; column += step) {
      sum += apartness(x, y, column);
      if (sum > best.second) best = {column, sum};
    }
    return best;
  }

  std::span<const int> columns_within(int x, Span span) const {
    return {std::ranges::lower_bound(columns_[x], span.first), std::ranges::lower_bound(columns_[x], span.end)};
  }

  /// The leader that most columns join x with, as an index. It is the number of leaders if x is apart from all, and
  /// nothing if x meets them too seldom to tell.
  std::optional<std::size_t> leader_of(int x, std::span<const int> leaders, Span span) const {
    std::size_t best = leaders.size();
    int least_apart = 0;
    int most_met = 0;
    for (std::size_t k = 0; k < leaders.size(); ++k) {
      int apart = 0;
      int met = 0;
      for (const int column : columns_within(x, span)) {
        const int here = apartness(x, leaders[k], column);
        apart += here;
        met += std::abs(here);
      }
      most_met = std::max(most_met, met);
      if (apart < least_apart) std::tie(best, least_apart) = std::pair(k, apart);
    }
    return 2 * most_met >= least_ ? std::optional(best) : std::nullopt;
  }

  /// Nothing if the rows fall into so many groups that the columns are simply in doubt.
  std::optional<Conflict> sorted_into_groups(Span span, std::vector<int> leaders) const {
    std::vector<std::optional<std::size_t>> group_of(family_.members.size());
    for (int x = 0; x < family_.size(); ++x) {
      group_of[x] = leader_of(x, leaders, span);
      if (group_of[x] == leaders.size() && leaders.size() < tuning::kMostConflictGroups) leaders.push_back(x);
    }
    Conflict conflict{span.first, span.end, std::vector<std::vector<std::size_t>>(leaders.size())};
    double rows = 0;
    for (std::size_t record = 0; record < family_.member_of.size(); ++record) {
      const std::optional<std::size_t> group = group_of[family_.member_of[record]];
      rows += group ? 1 : 0;
      if (group && *group < leaders.size()) conflict.groups[*group].push_back(record);
    }
    std::erase_if(conflict.groups, [](const std::vector<std::size_t>& group) { return group.empty(); });
    std::ranges::sort(conflict.groups, {},
                      [](const std::vector<std::size_t>& group) { return std::pair(-std::ssize(group), group[0]); });
    double in_three = 0;
    for (std::size_t k = 0; k < std::min<std::size_t>(3, conflict.groups.size()); ++k)
      in_three += static_cast<double>(conflict.groups[k].size());
    if (conflict.groups.size() < 2 || in_three <= tuning::kShareInThreeGroups * rows) return std::nullopt;
    return conflict;
  }

  const Family& family_;
  const Columns& columns_;
  const ColumnGroups& groups_;
  int least_;
  /// By column: whether a long enough run holds it.
  std::vector<bool> taken_;
};

}  // namespace

std::vector<Conflict> conflicts_of(const Family& family, const Columns& columns, const ColumnGroups& groups) {
  std::vector<int> seeds = first_numbers(static_cast<int>(groups.two_largest.size()));
  std::ranges::stable_sort(seeds, std::greater{}, [&](int column) {
    return groups.two_largest[column][0].rows * groups.two_largest[column][1].rows;
  });
  ConflictFinder finder(family, columns, groups);
  std::vector<Conflict> conflicts;
  for (const int seed : seeds) {
    if (std::optional<Conflict> found = finder.grown_from(seed)) conflicts.push_back(std::move(*found));
  }
  std::ranges::sort(conflicts, {}, &Conflict::first);
  return conflicts;
}

}  // namespace robustalign::detail
