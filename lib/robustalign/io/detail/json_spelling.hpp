#pragma once

#include <string>
#include <string_view>

// What the reports take from nlohmann/json. It is slow to compile, so they see only these.
namespace robustalign::detail {

/// With quotes and escapes. Bytes that are no UTF-8 become the replacement character.
std::string json_string(std::string_view text);
/// With an exponent only below 0.0001 and from 1e15.
std::string json_decimal(double number);

}  // namespace robustalign::detail
