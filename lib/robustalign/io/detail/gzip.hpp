#pragma once

#include <memory>
#include <string>
#include <string_view>

struct z_stream_s;  // NOLINT(readability-identifier-naming): zlib's name

namespace robustalign::detail {

inline bool is_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B");
}

/// All members, one after another, as bgzip and cat write them. Errors begin with `name`.
std::string gunzip(std::string_view bytes, std::string_view name, std::size_t most_bytes);

/// Compresses piece by piece. The result has no date in it, so it is repeatable.
class GzipWriter {
 public:
  GzipWriter();
  /// The bytes that are ready. The `last` call ends the data.
  std::string compress(std::string_view text, bool last);

 private:
  std::unique_ptr<z_stream_s, void (*)(z_stream_s*)> stream_;
};

}  // namespace robustalign::detail
