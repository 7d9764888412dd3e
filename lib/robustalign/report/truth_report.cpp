#include <robustalign/report/truth_report.hpp>

#include <robustalign/report/json.hpp>
#include <robustalign/report/msa_report.hpp>

#include <algorithm>

namespace robustalign::report {
namespace {

/// As [[first, last], ...], counted from 1.
JsonList columns_made_by(int event, std::span<const detail::Origin> origins) {
  JsonList runs;
  const auto is_own = [&](const detail::Origin& origin) { return origin.event == event; };
  for (auto first = std::ranges::find_if(origins, is_own); first != origins.end();) {
    const auto end = std::find_if_not(first, origins.end(), is_own);
    runs.add(JsonList{first - origins.begin() + 1, end - origins.begin()});
    first = std::find_if(end, origins.end(), is_own);
  }
  return runs;
}

}  // namespace

std::string truth_text(Format format, const detail::TrueFamily& family, Alphabet alphabet) {
  if (format != Format::json || family.events.empty()) return rows_text(format, family.rows, alphabet, {});
  JsonList events;
  for (int k = 0; k < std::ssize(family.events); ++k) {
    events.add(JsonObject{{"event", family.events[k].text},
                          {"rows", JsonList::of(family.events[k].rows, [](int row) { return row + 1; })},
                          {"columns", columns_made_by(k, family.origins)}});
  }
  const auto site = [](const detail::Origin& origin) { return (origin.inverted ? -1 : 1) * (origin.site + 1); };
  return rows_json(family.rows, {}).add("sites", JsonList::of(family.origins, site)).add("events", events).line();
}

bool rows_show_all(const detail::TrueFamily& family) {
  std::vector<int> sites(family.origins.size());
  std::ranges::transform(family.origins, sites.begin(), &detail::Origin::site);
  std::ranges::sort(sites);
  return std::ranges::adjacent_find(sites) == sites.end();
}

}  // namespace robustalign::report
