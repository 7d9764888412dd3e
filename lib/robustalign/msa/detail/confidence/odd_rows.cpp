// Each row is held against the *typical* one, which shares the most with the others. Where each of the two has a long
// stretch that it does not share with the other, their segments say why.
#include <robustalign/msa/detail/confidence/odd_rows.hpp>

#include <robustalign/ensemble/segments.hpp>
#include <robustalign/sequence/detail/residue_range.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/error.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// What one residue has in common with the other of two rows.
enum class Sharing : std::uint8_t { unshared, shared, unknown };

/// The stretch with the greatest excess of unshared residues over twice its shared ones, which allows for a few that
/// are shared by chance; and that excess.
std::pair<ResidueRange, int> least_shared(std::span<const Sharing> residues) {
  std::pair<ResidueRange, int> best;
  for (int k = 0, first = 0, sum = 0; k < std::ssize(residues); ++k) {
    sum += residues[k] == Sharing::unshared ? 1 : residues[k] == Sharing::shared ? -2 : 0;
    if (sum <= 0) std::tie(sum, first) = std::pair(0, k + 1);
    if (sum > best.second) best = {{first, k + 1}, sum};
  }
  return best;
}

bool is_mostly_unshared(std::span<const Sharing> residues, ResidueRange range) {
  return 2 * std::ranges::count(residues.subspan(range.first, range.size()), Sharing::unshared) > range.size();
}

class OddRowFinder {
 public:
  OddRowFinder(const Family& family, const Columns& columns, const ColumnGroups& groups)
      : family_(family), columns_(columns), groups_(groups) {
    for (const auto& two : groups.two_largest) rows_ = std::max(rows_, two[0].rows);
    typical_ = std::ranges::max(first_numbers(family.backbone), {}, [&](int x) {
      double partners = 0;
      for (int i = 0; i < family.members[x].length(); ++i) partners += std::max(0.0, rows_with(x, i) - 1);
      return partners;
    });
  }

  /// In residues: how much each of the two has that the other lacks.
  int difference(int x) const {
    const Contrast contrast = contrast_with(x);
    return std::min(least_shared(contrast.own).second, least_shared(contrast.typical).second);
  }

  std::vector<OddStretch> stretches_of(int x, const Limits& limits) const {
    const Contrast contrast = contrast_with(x);
    const std::vector<Segment> segments =
        find_segments(family_.members[x].sequence, family_.members[typical_].sequence, family_.alphabet, limits);
    std::vector<OddStretch> found;
    for (const Segment& segment : segments) {
      if (!is_mostly_unshared(contrast.own, {segment.first.i, segment.end.i}) ||
          !is_mostly_unshared(contrast.typical, {segment.first.j, segment.end.j}))
        continue;
      const auto crosses = [&](const Segment& other) {
        return (other.first.i + other.end.i < segment.first.i + segment.end.i) !=
               (other.first.j + other.end.j < segment.first.j + segment.end.j);
      };
      if (segment.inverted || std::ranges::any_of(segments, crosses))
        found.push_back(
            {segment.inverted ? OddStretch::Kind::inverted : OddStretch::Kind::moved, segment.first.i, segment.end.i});
    }
    if (found.empty() && !segments.empty()) add_foreign_ends(x, contrast, segments, found);
    return found;
  }

 private:
  struct Contrast {
    std::vector<Sharing> own;
    std::vector<Sharing> typical;
  };

  /// The rows in the residue's group, if that is the largest of its column; otherwise 0.
  double rows_with(int x, int i) const {
    return groups_.of_residues[x][i] == 0 ? groups_.two_largest[columns_[x][i]][0].rows : 0;
  }

  Contrast contrast_with(int x) const {
    const auto unshared = [&](int member) {
      std::vector<Sharing> residues;
      for (const std::uint8_t group : groups_.of_residues[member])
        residues.push_back(group == ColumnGroups::kNone ? Sharing::unknown : Sharing::unshared);
      return residues;
    };
    Contrast contrast{unshared(x), unshared(typical_)};
    const std::vector<int>& theirs = columns_[typical_];
    for (std::size_t i = 0, j = 0; i < contrast.own.size(); ++i) {
      while (j < theirs.size() && theirs[j] < columns_[x][i]) ++j;
      if (j == theirs.size() || theirs[j] != columns_[x][i]) continue;
      if (contrast.own[i] == Sharing::unknown || contrast.typical[j] == Sharing::unknown) {
        contrast.own[i] = contrast.typical[j] = Sharing::unknown;
      } else if (groups_.of_residues[x][i] == groups_.of_residues[typical_][j]) {
        contrast.own[i] = contrast.typical[j] = Sharing::shared;
      }
    }
    return contrast;
  }

  /// The residues of a range that most of the family shares.
  int common_residues(int x, ResidueRange range) const {
    int count = 0;
    for (int i = range.first; i < range.end; ++i) count += 2 * rows_with(x, i) > rows_ ? 1 : 0;
    return count;
  }

  /// `segments` is not empty.
  void add_foreign_ends(int x, const Contrast& contrast, std::span<const Segment> segments,
                        std::vector<OddStretch>& found) const {
    const int least = tuning::kShortStretch[family_.alphabet];
    // Between distant relatives, an end that is homologous often matches nothing.
    const Segment& best = *std::ranges::max_element(segments, {}, &Segment::log_odds);
    const double nats_per_pair = best.log_odds / static_cast<double>(best.pairs.size());
    const auto add = [&](ResidueRange own, ResidueRange typical) {
      const int missed = std::min(own.size(), common_residues(typical_, typical));
      if (missed >= least && missed * nats_per_pair >= tuning::kMissedOdds && is_mostly_unshared(contrast.own, own) &&
          2 * common_residues(x, own) < own.size())
        found.push_back({OddStretch::Kind::foreign_end, own.first, own.end});
    };
    Segment all{segments[0].first, segments[0].end};
    for (const Segment& segment : segments) {
      all.first.j = std::min(all.first.j, segment.first.j);
      all.end = {std::max(all.end.i, segment.end.i), std::max(all.end.j, segment.end.j)};
    }
    add({0, all.first.i}, {0, all.first.j});
    add({all.end.i, family_.members[x].length()}, {all.end.j, family_.members[typical_].length()});
  }

  const Family& family_;
  const Columns& columns_;
  const ColumnGroups& groups_;
  /// The most rows that any group has.
  double rows_ = 0;
  int typical_ = 0;
};

}  // namespace

std::vector<std::vector<OddStretch>> odd_stretches_of(const Family& family, const Columns& columns,
                                                      const ColumnGroups& groups, const MsaOptions& options) {
  const OddRowFinder finder(family, columns, groups);
  std::vector<int> differences(family.members.size());
  parallel_for(differences.size(), options.threads,
               [&](std::size_t x) { differences[x] = finder.difference(static_cast<int>(x)); });
  std::vector<int> odd = first_numbers(family.size());
  std::erase_if(odd, [&](int x) { return differences[x] < tuning::kLeastOddStretch[family.alphabet]; });
  std::ranges::stable_sort(odd, std::greater{}, [&](int x) { return differences[x]; });
  odd.resize(std::min(odd.size(), tuning::kMostOddRows));

  const Limits limits{options.limits.memory, std::min(options.limits.work, tuning::kStepsPerOddRow)};
  std::vector<std::vector<OddStretch>> stretches(family.members.size());
  parallel_for(odd.size(), options.threads, [&](std::size_t k) {
    try {
      stretches[odd[k]] = finder.stretches_of(odd[k], limits);
    } catch (const LimitError&) {
      stretches[odd[k]].clear();  // the alignment stands without a cause for this row
    }
  });
  return stretches;
}

}  // namespace robustalign::detail
