// Runs one part of the fit, and prints its numbers. fit.py calls it:
//
//   fit_numbers PART DATA_FOLDER SHARE FOLDER...
//
// The library takes each file of numbers from the first FOLDER that has it. So a part sees what the parts before it
// made, with no build between them.
#include "native_parts.hpp"

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/support/detail/memo.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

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

std::vector<double> fit_part(const std::string& part, const FitInput& input) {
  if (part == "rna_loops") return fit_rna_loops(input);
  if (part == "rna_scoring") return fit_rna_scoring(input);
  if (part == "rna_corrections") return fit_rna_corrections(input);
  if (part == "rna_related") return fit_rna_related(input);
  if (part == "rna_consensus") return fit_rna_consensus(input);
  return fit_confidence(input, part.substr(part.find('_') + 1));
}

}  // namespace
}  // namespace robustalign::tools

// This definition keeps the linker from taking the one with the compiled numbers.
std::span<const double> robustalign::detail::builtin_numbers(std::string_view file) {
  static const Memo<std::string, std::vector<double>> files;
  return files.get(std::string(file), [&] { return tools::read_numbers(std::string(file)); });
}

int main(int count, char** values) try {
  if (count < 5) throw std::invalid_argument("usage: fit_numbers PART DATA_FOLDER SHARE FOLDER...");
  robustalign::tools::number_folders.assign(values + 4, values + count);
  for (const double number : robustalign::tools::fit_part(values[1], {values[2], std::stod(values[3])}))
    fmt::print("{}\n", number);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());  // NOLINT(modernize-use-std-print): fmt could throw
  return 1;
}
