#include <robustalign/robust/maximal_set.hpp>

#include <robustalign/pairwise/detail/path_count.hpp>
#include <robustalign/robust/detail/alternatives.hpp>
#include <robustalign/support/error.hpp>

#include <mutex>
#include <numeric>

namespace robustalign {
namespace detail {

/// What follows from comparing the classes' curves.
struct Ranking {
  std::vector<Reign> envelope;
  /// The solution's number for each class, in order of regret.
  std::vector<std::size_t> order;
  std::vector<AlignmentClass> classes;
};

}  // namespace detail

namespace {

detail::Ranking rank_classes(const detail::Solution& solution, const detail::MoveCurves& curves,
                             const detail::PathCounts& counts) {
  detail::Ranking ranking{detail::upper_envelope(solution.curves), std::vector<std::size_t>(solution.curves.size())};
  const std::vector<double> regrets = detail::regrets(solution.curves, ranking.envelope);
  std::iota(ranking.order.begin(), ranking.order.end(), 0);
  std::ranges::stable_sort(ranking.order, {}, [&](std::size_t k) { return regrets[k]; });
  std::vector<std::vector<PamRange>> optimal(regrets.size());
  for (const detail::Reign& reign : ranking.envelope) {
    optimal[reign.curve].push_back({curves.distance_at(reign.from), curves.distance_at(reign.to)});
  }
  for (const std::size_t k : ranking.order) {
    ranking.classes.push_back({counts.by_root[k], regrets[k] / curves.scale(), std::move(optimal[k])});
  }
  return ranking;
}

}  // namespace

struct MaximalSet::Data {
  std::shared_ptr<const detail::IntervalTables> tables;
  detail::Grid grid;
  detail::Solution solution;
  detail::PathCounts counts;

  const detail::Ranking& ranking() const {
    std::call_once(ranked_, [&] { ranking_ = rank_classes(solution, tables->curves, counts); });
    return ranking_;
  }

 private:
  mutable std::once_flag ranked_;
  mutable detail::Ranking ranking_;
};

IntervalAligner::IntervalAligner(const ScoringFamily& scoring, PamRange range)
    : tables_(std::make_shared<detail::IntervalTables>(scoring, range)) {}

MaximalSet IntervalAligner::align(const Sequence& a, const Sequence& b, const Limits& limits) const {
  const ScoringFamily& family = tables_->curves.family();
  // A low limit asks for a partial answer sooner, and is no reason to refuse a grid.
  const Limits for_grid{std::max(limits.memory, Limits{}.memory), std::max(limits.work, Limits{}.work)};
  auto data = std::make_shared<MaximalSet::Data>();
  data->tables = tables_;
  data->grid = detail::make_grid(a, b, family.model.alphabet(), family.mode, for_grid);
  data->solution = detail::solve(data->grid, *tables_, limits);
  data->counts = detail::count_paths(data->solution.paths.labels);
  return MaximalSet(std::move(data));
}

bool MaximalSet::complete() const {
  return data_->solution.complete;
}

PamRange MaximalSet::range() const {
  return data_->tables->curves.range();
}

const std::string& MaximalSet::count() const {
  return data_->counts.total;
}

std::size_t MaximalSet::class_count() const {
  return data_->solution.curves.size();
}

const Alignment& MaximalSet::core() const {
  return data_->solution.core;
}

std::vector<WeightedPair> MaximalSet::shares() const {
  std::vector<WeightedPair> shares = detail::pair_shares(data_->solution.paths);
  for (WeightedPair& pair : shares) {
    if (std::ranges::binary_search(core(), pair.pair())) pair.weight = 1;
  }
  return shares;
}

const std::vector<AlignmentClass>& MaximalSet::classes() const {
  return data_->ranking().classes;
}

double MaximalSet::score(std::size_t class_index, Pam distance) const {
  if (!(distance.value >= range().low * (1 - 1e-12) && distance.value <= range().high * (1 + 1e-12))) {
    throw OptionError("a class has a score only at distances within the set's range");
  }
  const detail::MoveCurves& curves = data_->tables->curves;
  return curves.value(data_->solution.curves[data_->ranking().order.at(class_index)], curves.position_of(distance));
}

std::vector<double> MaximalSet::breakpoints() const {
  std::vector<double> distances;
  for (const detail::Reign& reign : data_->ranking().envelope) {
    if (reign.from > 0) distances.push_back(data_->tables->curves.distance_at(reign.from));
  }
  return distances;
}

AlignmentList MaximalSet::alignments() const {
  std::vector<int> roots;
  for (const std::size_t k : data_->ranking().order) roots.push_back(data_->solution.paths.labels.roots[k]);
  return {{data_, &data_->solution.paths}, std::move(roots)};
}

AlignmentList MaximalSet::alignments(std::size_t class_index) const {
  return {{data_, &data_->solution.paths},
          {data_->solution.paths.labels.roots[data_->ranking().order.at(class_index)]}};
}

std::vector<UncertainRegion> MaximalSet::uncertain_regions(std::size_t listed) const {
  return detail::find_uncertain_regions(data_->grid, data_->tables->curves, data_->solution, data_->ranking().envelope,
                                        listed);
}

}  // namespace robustalign
