#pragma once

#include <robustalign/io/detail/compression.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace robustalign::detail {

/// A file that appears under its name whole or not at all, whatever stops the program.
/// Devices and pipes are written as they are. A failure is an InputError that names the cause.
class OutputFile {
 public:
  /// "-" is standard output. A name that ends with .gz gets gzip.
  explicit OutputFile(const std::string& path);
  /// Without commit(), what was written is thrown away.
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

 private:
  void write_raw(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::string name_;
  /// Empty if writes go straight to their place.
  std::string target_;
  /// Empty while the file has no name.
  std::string temporary_;
  int descriptor_ = -1;
  std::optional<GzipWriter> gzip_;
};

void write_file(const std::string& path, std::string_view bytes);

}  // namespace robustalign::detail
