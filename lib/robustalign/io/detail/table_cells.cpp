#include <robustalign/io/detail/model_files.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign::detail {

std::vector<std::string> table_cells(std::string_view line) {
  line = line.substr(0, line.find('#'));
  // Where something else parts the cells, a comma between digits is a decimal comma.
  const bool parted_otherwise = line.find(';') != std::string_view::npos || words(line).size() > 1;
  std::vector<std::string> cells;
  for (const std::string_view word : words(line, ";\"")) {
    const std::vector<std::string_view> parts = words(word, ",");
    const bool decimal = parted_otherwise && parts.size() == 2 && std::ranges::count(word, ',') == 1 &&
                         to_integer(parts[0]) && is_digit(parts[1][0]) && parts[1].find('.') == std::string_view::npos;
    if (decimal) {
      std::ranges::replace(cells.emplace_back(word), ',', '.');
    } else {
      cells.insert(cells.end(), parts.begin(), parts.end());
    }
  }
  return cells;
}

}  // namespace robustalign::detail
