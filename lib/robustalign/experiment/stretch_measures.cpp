#include <robustalign/experiment/stretch_measures.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/experiment/alignment_measures.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign::experiment {
namespace {

using Origins = std::vector<detail::Origin>;

/// Of each residue of the two sequences.
std::array<Origins, 2> origins_of(const Case& given) {
  const std::vector<std::size_t> rows = detail::match_rows(given.sequences, given.reference);
  const std::vector<std::vector<int>> columns = detail::residue_columns(given.reference);
  std::array<Origins, 2> origins;
  for (const int side : {0, 1}) {
    for (const int column : columns[rows[side]])
      origins[side].push_back(given.origins.empty() ? detail::Origin{column} : given.origins[column]);
  }
  return origins;
}

/// In any order and on either strand.
Alignment homologous_pairs(const std::array<Origins, 2>& origins) {
  std::multimap<int, int> of_b;
  for (int j = 0; j < std::ssize(origins[1]); ++j) of_b.emplace(origins[1][j].site, j);
  Alignment pairs;
  for (int i = 0; i < std::ssize(origins[0]); ++i) {
    for (auto [at, end] = of_b.equal_range(origins[0][i].site); at != end; ++at) pairs.push_back({i, at->second});
  }
  return pairs;
}

/// Whether the segment has a pair within a few residues of this one, on both sides.
bool lies_on(const Segment& segment, ResiduePair pair) {
  constexpr int kNear = 5;
  for (auto at = std::ranges::lower_bound(segment.pairs, pair.i - kNear, {}, &ResiduePair::i);
       at != segment.pairs.end() && at->i <= pair.i + kNear; ++at) {
    if (std::abs(at->j - pair.j) <= kNear) return true;
  }
  return false;
}

/// Counts of homologous pairs.
struct Block {
  int pairs = 0;
  int on_segments = 0;
  int identical = 0;
};

/// The key has the event that put the residues in place, in each sequence.
void measure_blocks(const std::map<std::pair<int, int>, Block>& blocks, Measures& measures) {
  constexpr double kCloseIdentity = 0.4;
  constexpr std::pair kUnmoved{detail::Origin::kNoEvent, detail::Origin::kNoEvent};
  double found = 0;
  double close = 0;
  double close_found = 0;
  for (const auto& [events, block] : blocks) {
    const bool is_found = 2 * block.on_segments >= block.pairs;
    const bool is_close = events != kUnmoved && block.identical >= kCloseIdentity * block.pairs;
    found += is_found ? 1 : 0;
    close += is_close ? 1 : 0;
    close_found += is_close && is_found ? 1 : 0;
  }
  const auto all = static_cast<double>(blocks.size());
  add_pooled(measure::kBlocksFound, found, all, measures);
  add_pooled(measure::kCloseBlocksFound, close_found, close, measures);
  if (!blocks.empty()) measures[measure::kAllBlocksFound] = found == all ? 1 : 0;
}

}  // namespace

void measure_unrelated(const Case& given, std::span<const WeightedPair> pairs, Measures& measures) {
  if (given.origins.empty()) return;
  const std::array<Origins, 2> origins = origins_of(given);
  const Alignment homologous = homologous_pairs(origins);
  double unrelated = 0;
  double over_50 = 0;
  double over_90 = 0;
  for (const int side : {0, 1}) {
    const auto own = [&](ResiduePair pair) { return side == 0 ? pair.i : pair.j; };
    std::vector<bool> has_homolog(origins[side].size());
    for (const ResiduePair pair : homologous) has_homolog[own(pair)] = true;
    std::vector<double> likeliest(origins[side].size());
    for (const WeightedPair& pair : pairs)
      likeliest[own(pair.pair())] = std::max(likeliest[own(pair.pair())], pair.weight);
    for (std::size_t k = 0; k < likeliest.size(); ++k) {
      if (has_homolog[k] || origins[side][k].event == detail::Origin::kNoEvent) continue;
      ++unrelated;
      over_50 += likeliest[k] > 0.5 ? 1 : 0;
      over_90 += likeliest[k] > 0.9 ? 1 : 0;
    }
  }
  add_pooled(measure::kUnrelatedOver50, over_50, unrelated, measures);
  add_pooled(measure::kUnrelatedOver90, over_90, unrelated, measures);
}

void measure_segments(const Case& given, std::span<const Segment> segments, Measures& measures) {
  measures.insert({{measure::kSegments, segments.size()}, {measure::kHasSegment, segments.empty() ? 0 : 1}});
  if (given.reference.empty()) return;
  const std::array<Origins, 2> origins = origins_of(given);
  std::map<std::pair<int, int>, Block> blocks;
  std::vector<std::size_t> held(segments.size());
  for (const auto [i, j] : homologous_pairs(origins)) {
    bool is_held = false;
    for (std::size_t k = 0; k < segments.size(); ++k) {
      const Segment& segment = segments[k];
      if (!lies_on(segment, {i, j}) || segment.inverted != (origins[0][i].inverted != origins[1][j].inverted)) continue;
      is_held = true;
      ++held[k];
    }
    Block& block = blocks[{origins[0][i].event, origins[1][j].event}];
    ++block.pairs;
    block.on_segments += is_held ? 1 : 0;
    block.identical +=
        detail::to_upper(given.sequences[0].residues[i]) == detail::to_upper(given.sequences[1].residues[j]) ? 1 : 0;
  }
  measure_blocks(blocks, measures);
  double& wrong = measures[measure::kFalseSegments];
  for (std::size_t k = 0; k < segments.size(); ++k) wrong += 4 * held[k] < segments[k].pairs.size() ? 1 : 0;
}

}  // namespace robustalign::experiment
