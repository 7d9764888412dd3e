#include <robustalign/io/detail/gzip.hpp>

#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/core.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>

namespace robustalign::detail {

std::string gunzip(std::string_view bytes, std::string_view name, std::size_t most_bytes) {
  z_stream stream{};
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  constexpr int kExpectGzipHeader = 16;
  if (inflateInit2(&stream, kExpectGzipHeader + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
  const auto failure = [&](std::string_view cause) {
    return InputError(fmt::format("{}: the gzip data {}", name, cause));
  };

  std::string text;
  std::array<char, 1 << 16> chunk;
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    const std::size_t count = chunk.size() - stream.avail_out;
    if (text.size() + count > most_bytes) {
      throw LimitError(fmt::format("{}: expands to more than {}, the most that is read; split it", name,
                                   format_bytes(static_cast<double>(most_bytes))));
    }
    text.append(chunk.data(), count);
    if (status == Z_OK) continue;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_STREAM_END) throw failure(status == Z_BUF_ERROR ? "is truncated" : "is damaged");

    const std::string_view rest = bytes.substr(bytes.size() - stream.avail_in);
    if (rest.find_first_not_of('\0') == std::string_view::npos) return text;
    if (!is_gzip(rest)) throw failure("is followed by something else");
    inflateReset(&stream);
  }
}

}  // namespace robustalign::detail
