// A detour leaves the reference at a node a, and first meets it again at b. Let L(v) be the reference's lower score up
// to its node v, and U the upper score of a stretch. The detour surely loses if, in every layer,
//
//   L(a) + U(detour) - L(b) < 0.
//
// So `before` is the best L(a) + U up to a node, and `after` the best U - L(b) from it; both are pinned at the
// reference's nodes. An edge stays if before + U + after reaches 0 in some layer. A path with a losing detour is beaten
// by the same path without it, so no maximal path is lost, and the edges that are gone need not count again.
#include <robustalign/robust/detail/narrowing.hpp>

#include <robustalign/robust/detail/tuning.hpp>

#include <utility>

namespace robustalign::detail {
namespace {

bool touches(const PathGraph& graph, const Region& region, std::span<const RowSpan> abandoned) {
  if (abandoned.empty()) return false;
  constexpr int kBeyond = std::numeric_limits<int>::max();
  RowSpan own{region.first_node == 0 ? 0 : kBeyond, region.last_node == graph.sink() ? kBeyond : 0};
  for (int k = region.first_edge; k < region.end_edge; ++k) {
    for (const ResiduePair pair : graph.pairs_of(graph.edges[k]))
      own = {std::min(own.first, pair.i), std::max(own.end, pair.i + 1)};
  }
  return std::ranges::any_of(abandoned, [&](RowSpan rows) { return own.first <= rows.end && rows.first <= own.end; });
}

std::size_t vectors_for(const Layers& layers) {
  return (layers.upper.size() + 3) / 4;
}

}  // namespace

std::vector<Region> open_regions(const Corridor& corridor) {
  std::vector<Region> open = regions(corridor.graph);
  std::erase_if(open, [&](const Region& region) {
    return region.edge_count() == 1 || touches(corridor.graph, region, corridor.abandoned);
  });
  std::ranges::stable_sort(open, {}, &Region::edge_count);
  return open;
}

Narrowing::Narrowing(const PathGraph& graph, const Layers& layers, Search& search)
    : graph_(graph),
      search_(search),
      layer_count_(layers.upper.size()),
      width_(vectors_for(layers)),
      layers_(layers),
      codes_(layers.upper[0].codes),
      upper_(by_move(layers.upper)),
      lower_(by_move(layers.lower)),
      scores_(graph.edges.size() * width_ * sizeof(Four)),
      nodes_(2UL * graph.nodes * width_ * sizeof(Four)),
      marks_(graph.nodes),
      keep_(graph.edges.size(), 1) {
  search.steps += 4 * upper_.size();
}

bool Narrowing::fits(const PathGraph& graph, const Layers& layers, const Search& search) {
  const std::size_t rows = graph.edges.size() + 2UL * graph.nodes;
  return search.fits(2.5 * graph.bytes() + static_cast<double>(rows * vectors_for(layers) * sizeof(Four)));
}

/// A row of all layers for each move, padded with copies of the last layer. Scores by position stay in their layers.
std::vector<Narrowing::Four> Narrowing::by_move(std::span<const FixedScores<std::int32_t>> layers) const {
  const std::size_t pairs = layers[0].by_position ? 0 : layers[0].match.size();
  std::vector<Four> moves((pairs + 2) * width_);
  for (std::size_t k = 0; k < 4 * width_; ++k) {
    const FixedScores<std::int32_t>& layer = layers[std::min(k, layer_count_ - 1)];
    for (std::size_t move = 0; move < pairs; ++move) moves[move * width_ + k / 4][k % 4] = layer.match[move];
    moves[pairs * width_ + k / 4][k % 4] = -layer.open;
    moves[(pairs + 1) * width_ + k / 4][k % 4] = -layer.extend;
  }
  return moves;
}

Narrowing::Four Narrowing::by_position(std::span<const FixedScores<std::int32_t>> layers,
                                       std::span<const ResiduePair> pairs, std::size_t vector) const {
  Four sum{};
  for (std::size_t k = 0; k < 4; ++k) {
    for (const ResiduePair pair : pairs)
      sum[k] += layers[std::min(4 * vector + k, layer_count_ - 1)].of(search_.grid, pair);
  }
  return sum;
}

inline void Narrowing::score_edge(const std::vector<Four>& moves, int edge, Four* score) const {
  const Edge& at = graph_.edges[edge];
  const Grid& grid = search_.grid;
  const Four* const open = &moves[moves.size() - 2 * width_];
  for (std::size_t w = 0; w < width_; ++w) {
    Four sum = open[w] * at.gaps.opens + open[width_ + w] * at.gaps.extends;
    if (open == moves.data()) {
      sum += by_position(&moves == &upper_ ? layers_.upper : layers_.lower, graph_.pairs_of(at), w);
    } else {
      for (const ResiduePair pair : graph_.pairs_of(at))
        sum += moves[(grid.a[pair.i] * codes_ + grid.b[pair.j]) * width_ + w];
    }
    score[w] = sum;
  }
}

void Narrowing::turn_to(const Region& region) {
  end_turn();
  region_ = region;
  live_.resize(region.edge_count());
  for (int k = region.first_edge; k < region.end_edge; ++k) {
    live_[k - region.first_edge] = {k, graph_.edges[k].from, graph_.edges[k].to};
    score_edge(upper_, k, scores_.as<Four>() + k * width_);
  }
  search_.steps += live_.size() * (8 + 4 * width_);
}

void Narrowing::end_turn() {
  std::fill(keep_.begin() + region_.first_edge, keep_.begin() + region_.end_edge, 0);
  for (const LiveEdge& live : live_) keep_[live.edge] = 1;
}

EdgeMask Narrowing::take_kept() {
  end_turn();
  return std::move(keep_);
}

/// The live path across the region with the greatest sum of its upper scores in the two layers.
EdgePath Narrowing::best_path(std::size_t layer, std::size_t other_layer) {
  struct Way {
    std::int32_t score;
    int edge;
  };
  Way* const ways = nodes_.as<Way>();
  ways[region_.last_node] = {0, 0};
  marks_[region_.last_node] = ++pass_;
  for (auto live = live_.rbegin(); live != live_.rend(); ++live) {
    if (marks_[live->to] != pass_) continue;
    const Four* const row = scores_.as<Four>() + live->edge * width_;
    const Way way{ways[live->to].score + row[layer / 4][layer % 4] + row[other_layer / 4][other_layer % 4], live->edge};
    Way& best = ways[live->from];
    best = std::exchange(marks_[live->from], pass_) != pass_ || way.score > best.score ? way : best;
  }
  search_.steps += 4 * live_.size();
  EdgePath path;
  for (int node = region_.first_node; node != region_.last_node; node = graph_.edges[path.back()].to)
    path.push_back(ways[node].edge);
  return path;
}

// At the reference's nodes, before = L and after = -L. At the others, over the live edges e from v to w:
//
//   after(v)  = max of U(e) + after(w)     in a backward pass
//   before(w) = max of before(v) + U(e)    in a forward pass, over the edges that pass the test
template <std::size_t kWidth>
void Narrowing::drop_losing_detours(std::span<const int> reference) {
  const std::size_t width = kWidth > 0 ? kWidth : width_;
  const auto before = [&](int node) { return nodes_.as<Four>() + 2 * width * node; };
  const auto after = [&](int node) { return before(node) + width; };
  // A node's mark says which of its two rows this call has written. Marks of earlier calls are lower than all three.
  const int has_after = ++pass_;
  const int has_both = ++pass_;
  const int pinned = ++pass_;
  std::fill_n(before(region_.first_node), 2 * width, Four{});
  marks_[region_.first_node] = pinned;
  for (const int k : reference) {
    if (k < region_.first_edge || k >= region_.end_edge) continue;
    const Edge& edge = graph_.edges[k];
    score_edge(lower_, k, before(edge.to));
    for (std::size_t w = 0; w < width; ++w) after(edge.to)[w] = -(before(edge.to)[w] += before(edge.from)[w]);
    marks_[edge.to] = pinned;
  }
  const auto relax = [&](Four* best, const Four* next, const Four* score, bool is_first) {
    for (std::size_t w = 0; w < width; ++w) {
      const Four sum = next[w] + score[w];
      best[w] = is_first ? sum : sum > best[w] ? sum : best[w];
    }
  };
  for (auto live = live_.rbegin(); live != live_.rend(); ++live) {
    int& mark = marks_[live->from];
    if (marks_[live->to] < has_after || mark == pinned) continue;
    relax(after(live->from), after(live->to), scores_.as<Four>() + live->edge * width, mark < has_after);
    mark = has_after;
  }
  auto kept = live_.begin();
  for (const LiveEdge live : live_) {
    int& mark = marks_[live.to];
    if (marks_[live.from] < has_both || mark < has_after) continue;
    const Four* const score = scores_.as<Four>() + live.edge * width;
    Four signs = before(live.from)[0] + score[0] + after(live.to)[0];
    for (std::size_t w = 1; w < width; ++w) signs &= before(live.from)[w] + score[w] + after(live.to)[w];
    if ((signs[0] & signs[1] & signs[2] & signs[3]) < 0) continue;
    *kept++ = live;
    if (mark == pinned) continue;
    relax(before(live.to), before(live.from), score, mark < has_both);
    mark = has_both;
  }
  live_.erase(kept, live_.end());
}

void Narrowing::measure_against(std::span<const int> reference) {
  search_.steps += live_.size() * (8 + 3 * width_) + reference.size();
  width_ == 1 ? drop_losing_detours<1>(reference) : drop_losing_detours<0>(reference);
}

void Narrowing::measure_against_optima() {
  std::vector<std::pair<std::size_t, std::size_t>> mixtures;
  for (std::size_t layer = layer_count_; layer-- > 1;) mixtures.emplace_back(layer, layer - 1);
  for (std::size_t layer = layer_count_; layer-- > 0;) mixtures.emplace_back(layer, layer);
  std::size_t at_start = 0;
  do {
    at_start = live_.size();
    std::vector<EdgePath> used;
    for (const auto& [layer, other_layer] : mixtures) {
      if (live_.size() < tuning::kTooSmallToNarrow || search_.out_of_steps()) return;
      EdgePath path = best_path(layer, other_layer);
      if (std::ranges::count(used, path) == 0) measure_against(used.emplace_back(std::move(path)));
    }
  } while (3 * live_.size() < 2 * at_start);
}

void narrow(Corridor& corridor, const Layers& layers, Search& search) {
  PathGraph& graph = corridor.graph;
  if (graph.edges.size() < 3 * tuning::kTooSmallToNarrow || !Narrowing::fits(graph, layers, search)) return;
  Narrowing narrowing(graph, layers, search);
  for (const Region& region : open_regions(corridor)) {
    if (std::cmp_less(region.edge_count(), tuning::kTooSmallToNarrow) || search.out_of_steps()) continue;
    narrowing.turn_to(region);
    narrowing.measure_against_optima();
  }
  keep_only(graph, narrowing.take_kept());
}

}  // namespace robustalign::detail
