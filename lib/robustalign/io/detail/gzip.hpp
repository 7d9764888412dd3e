#pragma once

#include <string>
#include <string_view>

namespace robustalign::detail {

inline bool is_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B");
}

/// All members, one after another, as bgzip and cat write them. Errors begin with `name`.
std::string gunzip(std::string_view bytes, std::string_view name, std::size_t most_bytes);

}  // namespace robustalign::detail
