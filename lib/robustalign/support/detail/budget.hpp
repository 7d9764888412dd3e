#pragma once

#include <robustalign/support/limits.hpp>

#include <string>
#include <string_view>

namespace robustalign::detail {

/// Throws LimitError, naming `job`, if an estimate passes its limit.
void require_memory(double bytes, const Limits& limits, std::string_view job);
void require_work(double steps, const Limits& limits, std::string_view job);

/// Such as "1.5 GB", with 1 GB = 2^30 bytes.
std::string format_bytes(double bytes);

}  // namespace robustalign::detail
