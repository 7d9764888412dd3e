#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct z_stream_s;  // NOLINT(readability-identifier-naming): zlib's name

namespace robustalign::detail {

/// The content of gzip, bzip2, xz or zstd data, with all its members; nothing if `bytes` is none of these.
/// Errors begin with `name`.
std::optional<std::string> decompressed(std::string_view bytes, std::string_view name, std::size_t most_bytes);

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
