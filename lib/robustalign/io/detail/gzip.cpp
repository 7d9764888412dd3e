#include <robustalign/io/detail/gzip.hpp>

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <new>

namespace robustalign::detail {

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
