#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace robustalign::detail {

/// The numbers in a file of matrices/, in order; empty if there is no such file.
/// cmake/EmbedNumbers.cmake writes the definition.
std::span<const double> builtin_numbers(std::string_view file);

/// For a file that must have so many numbers.
inline std::span<const double> builtin_numbers(std::string_view file, std::size_t count) {
  const std::span<const double> numbers = builtin_numbers(file);
  if (numbers.size() != count)
    throw std::logic_error("matrices/" + std::string(file) + " has too few or too many numbers");
  return numbers;
}

}  // namespace robustalign::detail
