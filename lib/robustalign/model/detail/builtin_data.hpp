#pragma once

#include <span>
#include <string_view>

namespace robustalign::detail {

/// The numbers in a file of matrices/, in order; empty if there is no such file.
/// cmake/EmbedNumbers.cmake writes the definition.
std::span<const double> builtin_numbers(std::string_view file);

}  // namespace robustalign::detail
