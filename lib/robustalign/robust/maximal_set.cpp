#include <robustalign/robust/maximal_set.hpp>

#include <robustalign/pairwise/detail/path_count.hpp>
#include <robustalign/pairwise/detail/position_scores.hpp>
#include <robustalign/robust/detail/alternatives.hpp>
#include <robustalign/robust/detail/criteria.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <mutex>
#include <numeric>

namespace robustalign {
namespace detail {

/// What follows from comparing the classes' curves.
struct Ranking {
  Envelope envelope;
  /// The solution's number for each class, in order of regret.
  std::vector<std::size_t> order;
  std::vector<AlignmentClass> classes;
  std::vector<double> breakpoints;
};

}  // namespace detail

namespace {

bool ties_with(const detail::Reign& reign, std::size_t curve, const detail::Solution& solution,
               const detail::MoveCurves& moves) {
  return reign.curve == curve ||
         (moves.corners().size() > 1 && std::ranges::equal(moves.part_of(solution.curves[curve], reign.corner),
                                                           moves.part_of(solution.curves[reign.curve], reign.corner)));
}

/// Where a curve is the highest, or ties with that.
std::vector<Win> wins_of(const detail::Solution& solution, std::size_t curve, const detail::Envelope& envelope,
                         const detail::MoveCurves& moves) {
  return envelope.wins(moves, [&](std::size_t k) { return ties_with(envelope.reigns[k], curve, solution, moves); });
}

detail::Ranking rank_classes(const detail::Solution& solution, const detail::MoveCurves& curves,
                             const detail::PathCounts& counts) {
  detail::Ranking ranking{{solution, curves}, std::vector<std::size_t>(solution.curves.size())};
  const std::vector<double> regrets = detail::regrets(solution.curves, ranking.envelope.reigns, curves);
  std::iota(ranking.order.begin(), ranking.order.end(), 0);
  std::ranges::stable_sort(ranking.order, {}, [&](std::size_t k) { return regrets[k]; });
  for (const std::size_t k : ranking.order) {
    ranking.classes.push_back({counts.by_root[k], regrets[k] / curves.scale(),
                               detail::distances_of(wins_of(solution, k, ranking.envelope, curves))});
  }
  for (const detail::Reign& reign : ranking.envelope.reigns) {
    if (reign.from > 0) ranking.breakpoints.push_back(curves.distance_at(reign.from));
  }
  std::ranges::sort(ranking.breakpoints);
  return ranking;
}

/// The ranking of the classes `kept`, which are in order, under their new numbers. Its envelope has only their reigns.
detail::Ranking ranking_of_part(const detail::Ranking& whole, const detail::Solution& solution,
                                std::span<const std::size_t> kept, const detail::MoveCurves& curves) {
  detail::Ranking part{.breakpoints = whole.breakpoints};
  for (std::size_t rank = 0; rank < whole.order.size(); ++rank) {
    const auto found = std::ranges::lower_bound(kept, whole.order[rank]);
    if (found == kept.end() || *found != whole.order[rank]) continue;
    part.order.push_back(found - kept.begin());
    part.classes.push_back(whole.classes[rank]);
  }
  for (detail::Reign reign : whole.envelope.reigns) {
    const auto found = std::ranges::find_if(kept, [&](std::size_t k) { return ties_with(reign, k, solution, curves); });
    if (found == kept.end()) continue;
    reign.curve = found - kept.begin();
    part.envelope.reigns.push_back(reign);
    part.envelope.optima.push_back(solution.paths.first_path(solution.paths.labels.roots[*found]));
  }
  return part;
}

}  // namespace

struct MaximalSet::Data {
  std::shared_ptr<const detail::SetTables> tables;
  detail::Grid grid;
  detail::Solution solution;
  detail::PathCounts counts;
  Criterion criterion = Criterion::maximal;

  void set_ranking(detail::Ranking ranking) {
    std::call_once(ranked_, [&] { ranking_ = std::move(ranking); });
  }
  const detail::Ranking& ranking() const {
    std::call_once(ranked_, [&] { ranking_ = rank_classes(solution, tables->curves, counts); });
    return ranking_;
  }

 private:
  mutable std::once_flag ranked_;
  mutable detail::Ranking ranking_;
};

IntervalAligner::IntervalAligner(const ScoringFamily& scoring, PamRange range)
    : IntervalAligner(ScoringSet::of(scoring, range)) {}

IntervalAligner::IntervalAligner(const ScoringSet& scorings) {
  if (detail::has_positions(scorings.matrices)) {
    scorings.corners();  // which checks it
    by_position_ = std::make_shared<ScoringSet>(scorings);
  } else {
    tables_ = std::make_shared<detail::SetTables>(scorings);
  }
}

MaximalSet IntervalAligner::align(const Sequence& a, const Sequence& b, const Limits& limits) const {
  // A low limit asks for a partial answer sooner, and is no reason to refuse a grid.
  const Limits for_grid{std::max(limits.memory, Limits{}.memory), std::max(limits.work, Limits{}.work)};
  auto data = std::make_shared<MaximalSet::Data>();
  if (by_position_) {
    data->grid = detail::make_grid(a, b, by_position_->matrices[0].alphabet(), by_position_->mode, for_grid);
    data->tables = std::make_shared<detail::SetTables>(detail::on_grid(*by_position_, data->grid, for_grid));
  } else {
    data->grid = detail::make_grid(a, b, tables_->curves.alphabet(), tables_->curves.corners()[0].mode, for_grid);
    data->tables = tables_;
  }
  const detail::MoveCurves& curves = data->tables->curves;
  if (const auto layers = static_cast<double>(data->tables->bounds.layer_count()); curves.corners().size() > 1) {
    // make_grid() has allowed for the six layers of one model.
    const std::string job = detail::describe_job(data->grid) + " under so many scorings";
    detail::require_work(data->grid.cells() * layers / 6, for_grid, job);
    detail::require_memory(160 * layers * data->grid.n(), for_grid, job);
  }
  data->solution = detail::solve(data->grid, *data->tables, limits);
  data->counts = detail::count_paths(data->solution.paths.labels);
  return MaximalSet(std::move(data));
}

MaximalSet MaximalSet::chosen_by(Criterion criterion, const Limits& limits) const {
  if (criterion == data_->criterion) return *this;
  if (data_->criterion != Criterion::maximal) throw OptionError("a criterion chooses from the whole maximal set");
  detail::check_units(criterion, corners());
  if (!complete()) throw LimitError("the criterion needs the whole maximal set, and a limit was reached", true);
  const detail::MoveCurves& curves = data_->tables->curves;
  detail::Search search{data_->grid, curves, limits};
  const std::vector<bool> chosen =
      detail::chosen_classes(criterion, data_->solution.curves, data_->ranking().envelope.reigns, search);
  std::vector<std::size_t> kept;
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    if (chosen[k]) kept.push_back(k);
  }
  auto part = std::make_shared<Data>();
  part->tables = data_->tables;
  part->grid = data_->grid;
  part->solution = detail::with_classes(data_->solution, kept, curves);
  part->counts = detail::count_paths(part->solution.paths.labels);
  part->criterion = criterion;
  part->set_ranking(ranking_of_part(data_->ranking(), data_->solution, kept, curves));
  return MaximalSet(std::move(part));
}

Criterion MaximalSet::criterion() const {
  return data_->criterion;
}

bool MaximalSet::complete() const {
  return data_->solution.complete;
}

PamRange MaximalSet::range() const {
  return data_->tables->curves.range();
}

const std::vector<SetCorner>& MaximalSet::corners() const {
  return data_->tables->curves.corners();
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

const Alignment& MaximalSet::undecided() const {
  return data_->solution.undecided;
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
  return score_at(class_index, 0, distance);
}

double MaximalSet::score_at(std::size_t class_index, std::size_t corner, Pam distance) const {
  if (corner >= corners().size()) throw OptionError("the set of scorings has no such corner");
  if (!(distance.value >= range().low * (1 - 1e-12) && distance.value <= range().high * (1 + 1e-12))) {
    throw OptionError("a class has a score only at distances within the set's range");
  }
  const detail::MoveCurves& curves = data_->tables->curves;
  return curves.value(data_->solution.curves[data_->ranking().order.at(class_index)], corner,
                      curves.position_of(distance));
}

std::vector<Win> MaximalSet::wins(std::size_t class_index) const {
  const detail::Ranking& ranking = data_->ranking();
  return wins_of(data_->solution, ranking.order.at(class_index), ranking.envelope, data_->tables->curves);
}

std::vector<double> MaximalSet::breakpoints() const {
  return data_->ranking().breakpoints;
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

RegionCauses MaximalSet::causes(const UncertainRegion& region) const {
  return detail::causes_of(region, data_->grid, data_->tables->curves, data_->ranking().envelope);
}

}  // namespace robustalign
