#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace robustalign::detail {

/// The content of gzip, bzip2, xz or zstd data, with all its members; nothing if `bytes` is none of these.
/// Errors begin with `name`.
std::optional<std::string> decompressed(std::string_view bytes, std::string_view name, std::size_t most_bytes);

}  // namespace robustalign::detail
