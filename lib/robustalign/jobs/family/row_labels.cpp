#include <robustalign/jobs/family/row_labels.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {

std::string row_label(const PlacedRow& row) {
  const std::string_view word = detail::identifier(row.sequence);
  return word.empty() ? fmt::format("record {}", row.record + 1) : detail::quote(word);
}

std::string listed(std::vector<std::string> items, std::size_t most) {
  const std::size_t more = items.size() - std::min(items.size(), most);
  items.resize(items.size() - more);
  return detail::join(items, ", ") + (more > 0 ? fmt::format(" and {} more", more) : "");
}

std::vector<std::string> rows_where(const FamilyAlignment& alignment,
                                    const std::function<bool(const PlacedRow&)>& test) {
  std::vector<std::string> names;
  for (const PlacedRow& row : alignment.rows) {
    if (test(row)) names.push_back(row_label(row));
  }
  return names;
}

std::vector<std::vector<std::string>> rows_by_group(const FamilyAlignment& alignment) {
  std::vector<std::vector<std::string>> groups;
  for (const PlacedRow& row : alignment.rows) {
    if (row.group != 0 && row.strand == Strand::opposite) continue;
    groups.resize(std::max<std::size_t>(groups.size(), row.group + 1));
    groups[row.group].push_back(row_label(row));
  }
  std::erase_if(groups, [](const std::vector<std::string>& group) { return group.empty(); });
  return groups;
}

std::string listed_groups(std::vector<std::vector<std::string>> groups, std::size_t most) {
  std::vector<std::string> parts;
  for (std::vector<std::string>& group : groups) parts.push_back('(' + listed(std::move(group), most) + ')');
  if (parts.size() < 2 || parts.size() > most) return listed(std::move(parts), most);
  return detail::join(std::span(parts).first(parts.size() - 1), ", ") + " and " + parts.back();
}

std::vector<std::size_t> places_of_records(const FamilyAlignment& alignment) {
  std::vector<std::size_t> places;
  for (std::size_t k = 0; k < alignment.rows.size(); ++k) {
    places.resize(std::max(places.size(), alignment.rows[k].record + 1));
    places[alignment.rows[k].record] = k;
  }
  return places;
}

std::string listed_groups(const Conflict& conflict, const FamilyAlignment& alignment) {
  const std::vector<std::size_t> places = places_of_records(alignment);
  std::vector<std::vector<std::string>> groups;
  for (const std::vector<std::size_t>& records : conflict.groups) {
    groups.emplace_back();
    for (const std::size_t record : records) groups.back().push_back(row_label(alignment.rows[places[record]]));
  }
  return listed_groups(std::move(groups), 4);
}

std::vector<Conflict> greatest_conflicts(const FamilyAlignment& alignment, std::size_t most) {
  std::vector<Conflict> conflicts = alignment.conflicts;
  std::ranges::stable_sort(conflicts, std::greater{}, [](const Conflict& each) {
    return static_cast<std::size_t>(each.end - each.first) * each.groups[0].size() * each.groups[1].size();
  });
  conflicts.resize(std::min(conflicts.size(), most));
  std::ranges::sort(conflicts, {}, &Conflict::first);
  return conflicts;
}

}  // namespace robustalign::jobs
