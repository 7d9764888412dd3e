#include <robustalign/io/detail/compression.hpp>

#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <bzlib.h>
#include <fmt/format.h>
#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>

#include <array>
#include <new>
#include <vector>

namespace robustalign::detail {
namespace {

/// Gathers what a decoder puts out, up to the limit.
class Expansion {
 public:
  static constexpr unsigned kChunk = 1 << 16;

  Expansion(std::string_view name, std::string_view method, std::size_t most_bytes)
      : name_(name), method_(method), most_bytes_(most_bytes) {}

  char* chunk() { return chunk_.data(); }
  void keep(std::size_t count) {
    if (text_.size() + count > most_bytes_) throw too_large();
    text_.append(chunk_.data(), count);
  }
  std::string take() { return std::move(text_); }
  std::size_t most_bytes() const { return most_bytes_; }

  LimitError too_large() const {
    return LimitError{fmt::format("{}: expands to more than {}, the most that is read; split it", name_,
                                  format_bytes(static_cast<double>(most_bytes_)))};
  }
  InputError failure(std::string_view state) const {
    return InputError{fmt::format("{}: the {} data is {}", name_, method_, state)};
  }

 private:
  std::string_view name_;
  std::string_view method_;
  std::size_t most_bytes_;
  std::vector<char> chunk_ = std::vector<char>(kChunk);
  std::string text_;
};

bool is_gzip(std::string_view bytes) {
  return bytes.starts_with("\x1F\x8B");
}

/// All members, one after another, as bgzip and cat write them. Zeros may pad the last.
std::string from_gzip(std::string_view bytes, Expansion out) {
  z_stream stream{};
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  constexpr int kExpectGzipHeader = 16;
  if (inflateInit2(&stream, kExpectGzipHeader + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> cleanup(&stream, inflateEnd);
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(out.chunk());
    stream.avail_out = Expansion::kChunk;
    const int status = inflate(&stream, Z_NO_FLUSH);
    out.keep(Expansion::kChunk - stream.avail_out);
    if (status == Z_OK) continue;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_STREAM_END) throw out.failure(status == Z_BUF_ERROR ? "truncated" : "damaged");

    const std::string_view rest = bytes.substr(bytes.size() - stream.avail_in);
    if (rest.find_first_not_of('\0') == std::string_view::npos) return out.take();
    if (!is_gzip(rest)) throw out.failure("followed by something else");
    inflateReset(&stream);
  }
}

std::string from_bzip2(std::string_view bytes, Expansion out) {
  while (!bytes.empty()) {
    bz_stream stream{};
    if (BZ2_bzDecompressInit(&stream, 0, 0) != BZ_OK) throw std::bad_alloc();
    const std::unique_ptr<bz_stream, int (*)(bz_stream*)> cleanup(&stream, BZ2_bzDecompressEnd);
    stream.next_in = const_cast<char*>(bytes.data());  // only read
    stream.avail_in = static_cast<unsigned>(bytes.size());
    for (int status = BZ_OK; status != BZ_STREAM_END;) {
      stream.next_out = out.chunk();
      stream.avail_out = Expansion::kChunk;
      status = BZ2_bzDecompress(&stream);
      if (status != BZ_OK && status != BZ_STREAM_END) throw out.failure("damaged");
      if (status == BZ_OK && stream.avail_in == 0 && stream.avail_out > 0) throw out.failure("truncated");
      out.keep(Expansion::kChunk - stream.avail_out);
    }
    bytes.remove_prefix(bytes.size() - stream.avail_in);
  }
  return out.take();
}

std::string from_xz(std::string_view bytes, Expansion out) {
  lzma_stream stream{};
  if (lzma_stream_decoder(&stream, out.most_bytes(), LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  const std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> cleanup(&stream, lzma_end);
  stream.next_in = reinterpret_cast<const std::uint8_t*>(bytes.data());
  stream.avail_in = bytes.size();
  for (lzma_ret status = LZMA_OK; status != LZMA_STREAM_END;) {
    stream.next_out = reinterpret_cast<std::uint8_t*>(out.chunk());
    stream.avail_out = Expansion::kChunk;
    status = lzma_code(&stream, LZMA_FINISH);
    if (status == LZMA_MEMLIMIT_ERROR) throw out.too_large();
    if (status != LZMA_OK && status != LZMA_STREAM_END)
      throw out.failure(status == LZMA_BUF_ERROR ? "truncated" : "damaged");
    out.keep(Expansion::kChunk - stream.avail_out);
  }
  return out.take();
}

std::string from_zstd(std::string_view bytes, Expansion out) {
  const std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  ZSTD_inBuffer input{bytes.data(), bytes.size(), 0};
  while (true) {
    ZSTD_outBuffer output{out.chunk(), Expansion::kChunk, 0};
    const std::size_t wanted = ZSTD_decompressStream(context.get(), &output, &input);
    if (ZSTD_isError(wanted) != 0) throw out.failure("damaged");
    out.keep(output.pos);
    if (input.pos < input.size) continue;
    if (wanted == 0) return out.take();
    if (output.pos < output.size) throw out.failure("truncated");
  }
}

}  // namespace

std::optional<std::string> decompressed(std::string_view bytes, std::string_view name, std::size_t most_bytes) {
  if (is_gzip(bytes)) return from_gzip(bytes, {name, "gzip", most_bytes});
  // "BZh" alone could begin a protein; the marks of a block and of the end follow the level.
  if (bytes.size() > 7 && bytes.starts_with("BZh") && (bytes.substr(4, 4) == "1AY&" || bytes.substr(4, 3) == "\x17rE"))
    return from_bzip2(bytes, {name, "bzip2", most_bytes});
  if (bytes.starts_with("\xFD\x37zXZ")) return from_xz(bytes, {name, "xz", most_bytes});
  if (bytes.starts_with("\x28\xB5\x2F\xFD") || bytes.starts_with("P*M\x18"))  // pzstd begins with a skippable frame
    return from_zstd(bytes, {name, "zstd", most_bytes});
  return std::nullopt;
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
