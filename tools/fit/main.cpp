// Runs one part of the fit, and prints its numbers. fit.py calls it:
//
//   fit_numbers PART DATA_FOLDER SHARE FOLDER...
//
// The folders are as for add_number_folder().
#include "native_parts.hpp"
#include "number_files.hpp"

#include <fmt/format.h>

#include <span>
#include <stdexcept>

namespace robustalign::tools {
namespace {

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

int main(int count, char** values) try {
  if (count < 5) throw std::invalid_argument("usage: fit_numbers PART DATA_FOLDER SHARE FOLDER...");
  for (const char* folder : std::span(values + 4, values + count)) robustalign::tools::add_number_folder(folder);
  for (const double number : robustalign::tools::fit_part(values[1], {values[2], std::stod(values[3])}))
    fmt::print("{}\n", number);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());  // NOLINT(modernize-use-std-print): fmt could throw
  return 1;
}
