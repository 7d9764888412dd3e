#include <robustalign/jobs/family/row_labels.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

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

std::string listed_groups(std::vector<std::vector<std::string>> groups) {
  constexpr std::size_t kMostNamed = 5;
  std::vector<std::string> parts;
  for (std::vector<std::string>& group : groups) parts.push_back('(' + listed(std::move(group), kMostNamed) + ')');
  if (parts.size() < 2 || parts.size() > kMostNamed) return listed(std::move(parts), kMostNamed);
  return detail::join(std::span(parts).first(parts.size() - 1), ", ") + " and " + parts.back();
}

}  // namespace robustalign::jobs
