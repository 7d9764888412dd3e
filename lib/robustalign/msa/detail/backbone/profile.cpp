#include <robustalign/msa/detail/backbone/profile.hpp>

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

namespace robustalign::detail {
namespace {

/// Also pairs the columns that face each other between the anchors, which nothing speaks for or
/// against. Leaving them apart would only widen the alignment. They pair off rightwards from each anchor, and leftwards
/// from the first. `end` holds the two widths.
Alignment packed(const Alignment& anchors, ResiduePair end) {
  Alignment pairs;
  ResiduePair next;
  if (!anchors.empty()) {
    const int room = std::min(anchors[0].i, anchors[0].j);
    next = {anchors[0].i - room, anchors[0].j - room};
  }
  for (std::size_t k = 0; k <= anchors.size(); ++k) {
    const ResiduePair anchor = k < anchors.size() ? anchors[k] : end;
    for (; next.i < anchor.i && next.j < anchor.j; next = {next.i + 1, next.j + 1}) pairs.push_back(next);
    if (k < anchors.size()) pairs.push_back(anchor);
    next = {anchor.i + 1, anchor.j + 1};
  }
  return pairs;
}

}  // namespace

void Profile::move_columns(std::span<const int> new_columns) {
  for (std::vector<Profile::Row>* some : {&rows, &frames}) {
    for (Profile::Row& row : *some) {
      for (int& column : row.columns) column = new_columns[column];
    }
  }
}

Profile Profile::of_rows(std::vector<Row> rows, std::vector<Row> frames) {
  std::vector<int> used;
  for (const std::vector<Row>* some : {&rows, &frames}) {
    for (const Row& row : *some) {
      if (!row.columns.empty()) used.resize(std::max<std::size_t>(used.size(), row.columns.back() + 1));
      for (const int column : row.columns) used[column] = 1;
    }
  }
  const int width = std::accumulate(used.begin(), used.end(), 0);
  std::exclusive_scan(used.begin(), used.end(), used.begin(), 0);
  Profile made{std::move(rows), width, std::move(frames)};
  made.move_columns(used);
  return made;
}

std::vector<WeightedPair> ProfileAligner::column_scores(const Profile& a, const Profile& b) {
  for (const Profile::Row& row : b.rows)
    std::ranges::copy(row.columns, column_of_.begin() + library_.first_residue(row.sequence));
  std::vector<WeightedPair> scores;
  // sums[d + 1] is score(column, d), and is 0 again before the next column. Links to residues outside b land in
  // sums[0], which is cheaper than testing for them. As unsigned, their kAbsent never lowers `first`.
  std::vector<float> sums(b.width + 1);
  std::vector<std::size_t> next_residue(a.rows.size());
  std::vector<int> residues;
  for (int column = 0; column < a.width; ++column) {
    heed_cancellation();
    int first = b.width;
    int last = kAbsent;
    residues.clear();
    for (std::size_t r = 0; r < a.rows.size(); ++r) {
      const Profile::Row& row = a.rows[r];
      if (next_residue[r] == row.columns.size() || row.columns[next_residue[r]] != column) continue;
      residues.push_back(library_.first_residue(row.sequence) + static_cast<int>(next_residue[r]++));
      for (const Library::Link link : library_.links(residues.back())) {
        const int other = column_of_[link.residue];
        sums[other + 1] += link.probability;
        first = static_cast<int>(std::min<unsigned>(first, other));
        last = std::max(last, other);
      }
    }
    const auto take = [&](int other) {
      if (other != kAbsent && sums[other + 1] > 0)
        scores.push_back({column, other, std::exchange(sums[other + 1], 0.0F)});
    };
    // In rearranged genomes a column has a few links that lie far apart, and a scan between them would be quadratic.
    constexpr int kLongestScan = 500;
    if (last - first <= kLongestScan) {
      for (int other = first; other <= last; ++other) take(other);
      continue;
    }
    const auto earlier = std::ssize(scores);
    for (const int residue : residues) {
      for (const Library::Link link : library_.links(residue)) take(column_of_[link.residue]);
    }
    std::ranges::sort(scores.begin() + earlier, scores.end(), {}, &WeightedPair::j);
  }
  for (const Profile::Row& row : b.rows)
    std::fill_n(column_of_.begin() + library_.first_residue(row.sequence), row.columns.size(), kAbsent);
  return scores;
}

Profile ProfileAligner::join(Profile a, Profile b) {
  if (a.rows.size() > b.rows.size()) std::swap(a, b);  // scoring walks the links of the first
  Alignment pairs = packed(expected_accuracy_alignment(column_scores(a, b)), {a.width, b.width});
  // The new column of each old one. Before each pair come a's unpaired columns, then b's. A pair past both ends
  // flushes the last of them, and its own column is not counted.
  pairs.push_back({a.width, b.width});
  std::vector<int> of_a;
  std::vector<int> of_b;
  int width = 0;
  for (const ResiduePair pair : pairs) {
    while (std::ssize(of_a) < pair.i) of_a.push_back(width++);
    while (std::ssize(of_b) < pair.j) of_b.push_back(width++);
    of_a.push_back(width);
    of_b.push_back(width++);
  }
  a.move_columns(of_a);
  b.move_columns(of_b);
  std::ranges::move(a.rows, std::back_inserter(b.rows));
  std::ranges::move(a.frames, std::back_inserter(b.frames));
  b.width = width - 1;
  if (joined_) joined_();
  return b;
}

}  // namespace robustalign::detail
