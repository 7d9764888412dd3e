#pragma once

#include <robustalign/io/detail/text_file.hpp>

#include <functional>
#include <map>
#include <vector>

namespace robustalign::detail {

/// One data block of a CIF file.
struct CifBlock {
  std::string name;
  /// By tag in lower case: the values in the order of their rows, without quotes. Those for "unknown" are empty.
  std::map<std::string, std::vector<std::string>, std::less<>> columns;
};

/// Only the columns whose tags are wanted. Throws InputError if the syntax is wrong.
std::vector<CifBlock> parse_cif(const TextFile& file, const std::function<bool(std::string_view tag)>& is_wanted);

}  // namespace robustalign::detail
