#include <robustalign/report/set_words.hpp>

#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace robustalign::report {
namespace {

/// The values of a corner, each in words: its name, opening, extension and kappa.
using Traits = std::array<std::string, 4>;

Traits traits_of(const SetCorner& corner) {
  const auto [open, extend] = corner.gaps;
  return {detail::printable(corner.name), open ? fmt::format("gap open {:g}", open->value) : "",
          extend ? fmt::format("extend {:g}", extend->value) : "",
          corner.kappa ? fmt::format("kappa {:.3g}", *corner.kappa) : ""};
}

struct Clause {
  std::array<std::vector<std::string>, 4> values;
  std::string distances;
};

/// Joins the clauses that differ in one trait alone.
void join_along(std::vector<Clause>& clauses, std::size_t trait) {
  std::vector<Clause> joined;
  for (Clause& clause : clauses) {
    const auto like = std::ranges::find_if(joined, [&](Clause other) {
      other.values[trait] = clause.values[trait];
      return other.values == clause.values && other.distances == clause.distances;
    });
    if (like == joined.end()) {
      joined.push_back(std::move(clause));
    } else {
      like->values[trait].push_back(clause.values[trait][0]);
    }
  }
  clauses = std::move(joined);
}

/// A trait goes unsaid where it may have any of its values.
std::string clause_text(const Clause& clause, const MaximalSet& set) {
  std::array<std::vector<std::string>, 4> possible;
  for (const SetCorner& corner : set.corners()) {
    const Traits traits = traits_of(corner);
    for (std::size_t k = 0; k < traits.size(); ++k) {
      if ((k == 0 || traits[0] == clause.values[0][0]) && std::ranges::count(possible[k], traits[k]) == 0)
        possible[k].push_back(traits[k]);
    }
  }
  std::vector<std::string> conditions;
  for (std::size_t k = 1; k < possible.size(); ++k) {
    const std::vector<std::string>& values = clause.values[k];
    if (values.size() >= possible[k].size()) continue;
    conditions.push_back(values[0] + (values.size() > 1 ? " to" + values.back().substr(values.back().rfind(' ')) : ""));
  }
  const bool of_all = clause.values[0].size() == possible[0].size() && possible[0].size() > 2;
  return (of_all ? "every model" : detail::join(clause.values[0], ", ")) +
         (conditions.empty() ? "" : " with " + detail::join(conditions, " and ")) + clause.distances;
}

}  // namespace

Setting gap_open_over(const GapModel& gaps, PamRange range) {
  const double near = gaps.at(Pam{range.low}).open;
  const double far = gaps.at(Pam{range.high}).open;
  return {"gap_open_range", std::vector{near, far},
          near == far ? fmt::format("gap open {:.4g}", near) : fmt::format("gap open {:.3g} to {:.3g}", near, far)};
}

Settings settings_of(const ScoringSet& set, bool is_auto) {
  Settings settings;
  const auto add_names = [&](const char* key, const auto& sources) {
    std::vector<std::string> names(sources.size());
    std::ranges::transform(sources, names.begin(), [](const auto& source) { return source.name(); });
    if (!names.empty()) settings.push_back({key, detail::join(names, ","), detail::join(names, ", ")});
  };
  const auto add_interval = [&](const char* key, const char* words, const std::optional<Interval>& ends) {
    if (!ends) return;
    const std::string rest = ends->low < ends->high ? fmt::format(":{:g}", ends->high) : "";
    settings.push_back({key, std::vector{ends->low, ends->high}, fmt::format("{} {:g}{}", words, ends->low, rest)});
  };
  add_names("model", set.models);
  if (!set.models.empty()) {
    add_interval("pam_range", "PAM", Interval{set.range.low, set.range.high});
    settings.back().text += is_auto ? " (auto)" : "";
  }
  add_interval("kappa_range", "kappa", set.kappa);
  add_names("matrix", set.matrices);
  const SetCorner first = set.corners()[0];
  const GapCosts near = first.gaps.at(Pam{set.range.low});
  add_interval("gap_open_range", "gap open", set.gap_open);
  if (!set.gap_open) settings.push_back(gap_open_over(first.gaps, set.range));
  if (set.gap_extend && set.gap_extend->low < set.gap_extend->high) {
    add_interval("gap_extend_range", "extend", set.gap_extend);
  } else {
    settings.push_back({"gap_extend", near.extend, fmt::format("extend {:.3g}", near.extend)});
  }
  return settings;
}

bool doubts_more_than_distance(const MaximalSet& set) {
  return set.corners().size() > 1 || set.corners()[0].model() == nullptr;
}

std::string_view kind_of(const MaximalSet& set) {
  return set.criterion() == Criterion::e_admissible
             ? "E-admissible"
             : std::string_view(jobs::kCriterionNames.at(static_cast<std::size_t>(set.criterion())));
}

std::string describe(const SetCorner& corner) {
  const Traits traits = traits_of(corner);
  std::vector<std::string> parts(traits.begin(), traits.end());
  std::erase(parts, "");
  return detail::join(parts, ", ");
}

std::string describe(std::span<const PamRange> ranges) {
  std::vector<std::string> parts;
  parts.reserve(ranges.size());
  for (const PamRange range : ranges) {
    parts.push_back(range.low == range.high ? fmt::format("{:.4g}", range.low)
                                            : fmt::format("{:.4g} to {:.4g}", range.low, range.high));
  }
  return detail::join(parts, " and ");
}

std::string describe(std::span<const Win> wins, const MaximalSet& set) {
  std::map<std::size_t, std::vector<PamRange>> by_corner;
  for (const Win& win : wins) by_corner[win.corner].push_back({std::round(win.range.low), std::round(win.range.high)});
  std::vector<Clause> clauses;
  for (const auto& [corner, ranges] : by_corner) {
    const Traits traits = traits_of(set.corners()[corner]);
    const bool whole = ranges[0].low == std::round(set.range().low) && ranges[0].high == std::round(set.range().high);
    clauses.push_back(
        {{{{traits[0]}, {traits[1]}, {traits[2]}, {traits[3]}}}, whole ? "" : " at PAM " + describe(ranges)});
  }
  for (std::size_t trait = std::tuple_size_v<Traits>; trait-- > 0;) join_along(clauses, trait);
  // Those that hold at all distances say most.
  std::ranges::stable_sort(clauses, {}, [](const Clause& clause) { return !clause.distances.empty(); });
  constexpr std::size_t kMostClauses = 5;
  std::vector<std::string> parts;
  for (const Clause& clause : std::span(clauses).first(std::min(clauses.size(), kMostClauses)))
    parts.push_back(clause_text(clause, set));
  if (clauses.size() > kMostClauses)
    parts.push_back(fmt::format("and {} more, which JSON lists", clauses.size() - kMostClauses));
  return detail::join(parts, "; ");
}

std::vector<std::string> names_of(const RegionCauses& causes) {
  std::vector<std::string> names;
  if (causes.distance) names.emplace_back("distance");
  if (causes.model) names.emplace_back("model");
  if (causes.gaps) names.emplace_back("gaps");
  return names;
}

}  // namespace robustalign::report
