#include <robustalign/ensemble/detail/rivals.hpp>

#include <robustalign/ensemble/detail/tuning.hpp>
#include <robustalign/pairwise/detail/tuning.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

struct Hole {
  ResidueRange in_a;
  /// The residues of a and of b that it has, without N or X.
  double of_a;
  double of_b;
  /// In nats, of all that is explained before it.
  double weight_before;
};

/// A run of sure pairs along one diagonal explains its residues if it is more alike than chance makes such runs.
std::vector<Hole> holes_of(const Codes& a, const Codes& b, Alphabet alphabet, std::span<const WeightedPair> pairs,
                           const Alignment& beaten) {
  const Code unknown = unknown_code(alphabet);
  Codes open_a = a;
  Codes open_b = b;
  for (const auto [i, j] : beaten) open_a[i] = open_b[j] = unknown;
  const double identical_gain = std::log(tuning::kLettersPerMatch[alphabet]);
  std::vector<Hole> holes;
  ResiduePair explained_to;
  double weight = 0;
  const auto add_hole_up_to = [&](ResiduePair end) {
    const auto known = [&](const Codes& codes, int first, int last) {
      return static_cast<double>(last - first - std::count(codes.begin() + first, codes.begin() + last, unknown));
    };
    const Hole hole{
        {explained_to.i, end.i}, known(open_a, explained_to.i, end.i), known(open_b, explained_to.j, end.j), weight};
    if (std::max(hole.of_a, hole.of_b) >= tuning::kLeastHole) holes.push_back(hole);
  };
  ResiduePair run_first;
  ResiduePair run_end;
  double run_weight = 0;
  const auto close_run = [&] {
    if (run_weight < tuning::kExplainingRun) return;
    add_hole_up_to(run_first);
    explained_to = run_end;
    weight += run_weight;
  };
  for (const auto [i, j, probability] : pairs) {
    // Pairs over 1/2 lie in one order, but for rounding.
    if (probability <= 0.5 || i < run_end.i || j < run_end.j) continue;
    if (ResiduePair{i, j} != run_end) {
      close_run();
      run_first = {i, j};
      run_weight = 0;
    }
    run_end = {i + 1, j + 1};
    if (a[i] != unknown && b[j] != unknown) run_weight += a[i] == b[j] ? identical_gain : -tuning::kMismatchCost;
  }
  close_run();
  add_hole_up_to({static_cast<int>(a.size()), static_cast<int>(b.size())});
  return holes;
}

}  // namespace

std::vector<ResidueRange> ranges_open_to_rivals(const Codes& a, const Codes& b, Alphabet alphabet,
                                                std::span<const WeightedPair> pairs, const Alignment& beaten) {
  const std::vector<Hole> holes = holes_of(a, b, alphabet, pairs, beaten);
  const double identical_gain = std::log(tuning::kLettersPerMatch[alphabet]);
  double in_all_holes = 0;
  for (const Hole& hole : holes) in_all_holes += hole.of_a;
  std::vector<ResidueRange> ranges;
  for (std::size_t first = 0; first < holes.size(); ++first) {
    double of_a = 0;
    double of_b = 0;
    double of_largest = 0;
    int end = 0;
    for (const Hole& last : std::span(holes).subspan(first)) {
      const double given_up = last.weight_before - holes[first].weight_before;
      if (given_up > identical_gain * in_all_holes) break;
      of_a += last.of_a;
      of_b += last.of_b;
      of_largest = std::max(of_largest, last.of_a + last.of_b);
      // Pairs within one hole were not left out, so each new pair has a residue outside the largest hole.
      if (identical_gain * std::min({of_a, of_b, of_a + of_b - of_largest}) > given_up) end = last.in_a.end + 1;
    }
    if (end > 0) ranges.push_back({holes[first].in_a.first, end});
  }
  return ranges;
}

}  // namespace robustalign::detail
