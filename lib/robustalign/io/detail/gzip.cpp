#include <robustalign/io/detail/gzip.hpp>

#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>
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

GzipWriter::GzipWriter()
    : stream_(new z_stream{}, [](z_stream* stream) {
        deflateEnd(stream);
        delete stream;
      }) {
  constexpr int kWriteGzipHeader = 16;
  constexpr int kMemoryLevel = 8;  // zlib's default
  if (deflateInit2(stream_.get(), Z_DEFAULT_COMPRESSION, Z_DEFLATED, kWriteGzipHeader + MAX_WBITS, kMemoryLevel,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
}

std::string GzipWriter::compress(std::string_view text, bool last) {
  std::string bytes;
  std::array<char, 1 << 16> chunk;
  do {
    const std::string_view piece = text.substr(0, chunk.size());  // zlib counts in 32 bits
    text.remove_prefix(piece.size());
    stream_->next_in = reinterpret_cast<const Bytef*>(piece.data());
    stream_->avail_in = static_cast<uInt>(piece.size());
    do {
      stream_->next_out = reinterpret_cast<Bytef*>(chunk.data());
      stream_->avail_out = chunk.size();
      deflate(stream_.get(), last && text.empty() ? Z_FINISH : Z_NO_FLUSH);
      bytes.append(chunk.data(), chunk.size() - stream_->avail_out);
    } while (stream_->avail_out == 0);
  } while (!text.empty());
  return bytes;
}

}  // namespace robustalign::detail
