#include "number_files.hpp"

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/support/detail/memo.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>
#include <filesystem>

namespace robustalign::tools {
namespace {

std::vector<std::string> number_folders;

/// As cmake/EmbedNumbers.cmake does, it skips comments and the letters that label rows and columns.
std::vector<double> read_numbers(const std::string& name) {
  std::vector<double> numbers;
  const auto folder = std::ranges::find_if(
      number_folders, [&](const std::string& each) { return std::filesystem::exists(each + '/' + name); });
  if (folder == number_folders.end()) return numbers;
  const detail::TextFile file = detail::TextFile::read(*folder + '/' + name);
  for (const std::string_view line : detail::split(file.text(), '\n')) {
    for (const std::string_view word : detail::words(line.substr(0, line.find('#')))) {
      if (const std::optional<double> number = detail::to_number(word)) numbers.push_back(*number);
    }
  }
  return numbers;
}

}  // namespace

void add_number_folder(const char* folder) {
  number_folders.emplace_back(folder);
}

}  // namespace robustalign::tools

// This definition keeps the linker from taking the one with the compiled numbers.
std::span<const double> robustalign::detail::builtin_numbers(std::string_view file) {
  static const Memo<std::string, std::vector<double>> files;
  return files.get(std::string(file), [&] { return tools::read_numbers(std::string(file)); });
}
