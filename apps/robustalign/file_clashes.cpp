#include "file_clashes.hpp"

#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace robustalign::cli {
namespace {

namespace fs = std::filesystem;

/// Devices and pipes are written as they are, so they replace nothing.
bool replaces(const std::string& output, const std::string& other) {
  std::error_code failure;
  if (fs::exists(output, failure))
    return fs::is_regular_file(output, failure) && fs::equivalent(output, other, failure);
  const auto resolved = [&](const std::string& path) { return fs::weakly_canonical(fs::absolute(path), failure); };
  return resolved(output) == resolved(other) && !failure;
}

}  // namespace

void refuse_clashes(const Files& files) {
  if (std::ranges::count(files.read, "-") > 1) throw OptionError("standard input can be only one of the files");
  for (auto output = files.written.begin(); output != files.written.end(); ++output) {
    if (*output == "-") continue;
    for (const std::string& input : files.read) {
      std::error_code ignored;
      const std::string path = input == "-" ? "/dev/stdin" : input;
      if (fs::exists(path, ignored) && replaces(*output, path)) {
        throw OptionError(fmt::format("the output would replace the input {}; give another name", *output));
      }
    }
    if (std::any_of(files.written.begin(), output,
                    [&](const std::string& other) { return replaces(*output, other); })) {
      throw OptionError(fmt::format("two outputs would be written to {}; give each its own name", *output));
    }
  }
}

}  // namespace robustalign::cli
