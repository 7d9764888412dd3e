#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace robustalign::detail {

/// Text as TextFile holds it, or nothing if the bytes are no text.
std::optional<std::string> to_clean_text(std::string bytes);

/// Takes any byte that is not part of a UTF-8 character as Windows-1252.
std::string to_valid_utf8(std::string_view bytes);

}  // namespace robustalign::detail
