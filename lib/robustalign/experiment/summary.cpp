#include <robustalign/experiment/summary.hpp>

#include <robustalign/support/detail/parallel.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::experiment {
namespace {

/// Where a case falls under one grouping: a number to order by, and a name.
std::pair<std::size_t, std::string> place_in(const Grouping& grouping, const Plan::Entry& entry, const Config& config) {
  if (!grouping.property) return {entry.data_set, config.data[entry.data_set].name};
  const std::string& name = property_names()[*grouping.property];
  const std::vector<double>& breaks = grouping.breaks;
  const double value = entry.properties[*grouping.property];
  if (std::isnan(value)) return {breaks.size() + 1, name + " unknown"};
  // Bin k is [breaks[k - 1], breaks[k]).
  const std::size_t bin = std::ranges::upper_bound(breaks, value) - breaks.begin();
  if (bin == 0) return {bin, fmt::format("{} below {}", name, breaks.front())};
  return {bin, bin == breaks.size() ? fmt::format("{} from {}", name, breaks.back())
                                    : fmt::format("{} {} to {}", name, breaks[bin - 1], breaks[bin])};
}

/// Adds the whole subset, and then each combination of the groupings that has a case.
void add_groups(const Plan& plan, const Subset& subset, std::vector<GroupSummary>& groups) {
  const Config& config = plan.config();
  GroupSummary whole{subset.name};
  std::map<std::vector<std::size_t>, GroupSummary> parts;
  for (std::size_t k = 0; k < plan.cases().size(); ++k) {
    if (!passes(plan.cases()[k].properties, subset.conditions)) continue;
    whole.cases.push_back(k);
    std::vector<std::size_t> key;
    std::string name = subset.conditions.empty() ? "" : subset.name;
    for (const Grouping& grouping : config.group_by) {
      const auto [order, label] = place_in(grouping, plan.cases()[k], config);
      key.push_back(order);
      name += (name.empty() ? "" : ", ") + label;
    }
    if (!key.empty()) parts.try_emplace(key, GroupSummary{name}).first->second.cases.push_back(k);
  }
  groups.push_back(std::move(whole));
  for (auto& part : parts) groups.push_back(std::move(part.second));
}

/// One recorded value, by case and setting. `measure` is an index into Config::recorded.
class MeasureTable {
 public:
  MeasureTable(const Plan& plan, const Outcomes& outcomes, std::span<const std::size_t> cases, std::size_t measure)
      : settings_(plan.config().settings.size()), outcomes_(outcomes), cases_(cases), measure_(measure) {}

  /// For each of the settings, its values on the cases where all of them have one.
  std::vector<std::vector<double>> complete(const std::vector<std::size_t>& settings) const {
    std::vector<std::vector<double>> values(settings.size());
    for (const std::size_t k : cases_) {
      const auto value = [&](std::size_t setting) {
        return outcomes_[k * settings_ + setting].value().values[measure_];
      };
      if (!std::ranges::all_of(settings, [&](std::size_t setting) { return std::isfinite(value(setting)); })) continue;
      for (std::size_t s = 0; s < settings.size(); ++s) values[s].push_back(value(settings[s]));
    }
    return values;
  }

  /// `weights` is the table of the measure's weights, if it has any. A case has both a value and a weight or neither,
  /// so the two lists line up.
  ///
  /// A mean is sum(w v) / sum(w) over cases. w is 1, or for a pooled measure the case's pairs, which makes it the share
  /// among all pairs. The bootstrap draws whole cases, since the pairs of one case are not independent. All settings
  /// use one seed, so those with values for the same cases get the same resamples. The tests ignore w.
  MeasureSummary summary(const Config& config, const std::optional<MeasureTable>& weights) const {
    MeasureSummary result;
    std::vector<std::size_t> giving;
    for (std::size_t setting = 0; setting < settings_; ++setting) {
      const std::vector<double> values = complete({setting})[0];
      const std::vector<double> by_case = weights ? weights->complete({setting})[0] : std::vector<double>();
      result.cells.push_back({values.size(), values.empty() ? detail::MeanEstimate{}
                                                            : detail::bootstrap_mean(values, config.seed, by_case)});
      if (!values.empty()) giving.push_back(setting);
    }
    if (giving.size() < 2) return result;
    if (const int direction = static_cast<int>(config.measures[measure_].better); direction != 0) {
      result.best = std::ranges::max(giving, {}, [&](std::size_t setting) {
        return std::pair(result.cells[setting].cases, direction * result.cells[setting].estimate.mean);
      });
    }
    result.baseline =
        config.baseline && std::ranges::count(giving, *config.baseline) > 0 ? *config.baseline : giving[0];
    for (const std::size_t setting : giving) {
      if (setting == result.baseline) continue;
      const std::vector<std::vector<double>> both = complete({setting, result.baseline});
      if (both[0].size() < 2) continue;
      double sum = 0;
      for (std::size_t k = 0; k < both[0].size(); ++k) sum += both[0][k] - both[1][k];
      result.comparisons.push_back({setting, both[0].size(), sum / static_cast<double>(both[0].size()),
                                    detail::wilcoxon_test(both[0], both[1]), detail::friedman_test(both)});
    }
    if (const std::vector<std::vector<double>> all = complete(giving); all[0].size() >= 2) {
      result.friedman_cases = all[0].size();
      result.friedman = detail::friedman_test(all);
    }
    return result;
  }

 private:
  std::size_t settings_;
  const Outcomes& outcomes_;
  std::span<const std::size_t> cases_;
  std::size_t measure_;
};

/// Holm's correction, with all of a measure's comparisons in all groups as one family.
void correct_p_values(std::span<GroupSummary> groups, std::size_t measure) {
  std::vector<double> p_values;
  for (const GroupSummary& group : groups) {
    for (const MeasureSummary::Comparison& each : group.measures[measure].comparisons)
      p_values.push_back(each.wilcoxon.p);
  }
  p_values = detail::holm_corrected(p_values);
  auto next = p_values.begin();
  for (GroupSummary& group : groups) {
    for (MeasureSummary::Comparison& each : group.measures[measure].comparisons) each.corrected_p = *next++;
  }
}

}  // namespace

std::vector<GroupSummary> summarise(const Plan& plan, const Outcomes& outcomes, int threads) {
  const Config& config = plan.config();
  std::vector<GroupSummary> groups;
  add_groups(plan, {"all"}, groups);
  for (const Subset& subset : config.subsets) add_groups(plan, subset, groups);
  const std::size_t measures = config.measures.size();
  for (GroupSummary& group : groups) group.measures.resize(measures);
  detail::parallel_for(groups.size() * measures, threads, [&](std::size_t k) {
    GroupSummary& group = groups[k / measures];
    std::optional<MeasureTable> weights;
    if (const Measure& measure = config.measures[k % measures]; measure.mean == Mean::of_pairs)
      weights.emplace(plan, outcomes, group.cases,
                      std::ranges::find(config.recorded, measure.weight()) - config.recorded.begin());
    group.measures[k % measures] = MeasureTable(plan, outcomes, group.cases, k % measures).summary(config, weights);
  });
  for (std::size_t measure = 0; measure < measures; ++measure) correct_p_values(groups, measure);
  return groups;
}

}  // namespace robustalign::experiment
