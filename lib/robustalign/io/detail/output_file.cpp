#include <robustalign/io/detail/output_file.hpp>

#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/detail/system.hpp>
#include <robustalign/support/error.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <filesystem>
#include <utility>

namespace robustalign::detail {
namespace {

namespace fs = std::filesystem;

std::string folder_of(const std::string& path) {
  const fs::path folder = fs::path(path).parent_path();
  return folder.empty() ? "." : folder.string();
}

std::string temporary_beside(const std::string& path) {
  static std::atomic<int> serial{0};
  return fmt::format("{}/.robustalign-{}-{:x}-{}.part", folder_of(path), getpid(),
                     std::chrono::system_clock::now().time_since_epoch().count(), ++serial);
}

/// The file that a link leads to, which need not exist yet.
std::string follow_links(fs::path path) {
  std::error_code error;
  for (int links = 0; links < 40 && fs::is_symlink(path, error); ++links)
    path = path.parent_path() / fs::read_symlink(path, error);
  return path.string();
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  if (to_lower(path).ends_with(".gz")) gzip_.emplace();
  struct stat existing {};
  const bool exists = stat(path.c_str(), &existing) == 0;
  if (path == "-" || path == "/dev/stdout") {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
  } else if (exists && (!S_ISREG(existing.st_mode) || path.starts_with("/dev/fd/") || path == "/dev/stderr")) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  } else if (!exists || access(path.c_str(), W_OK) == 0) {
    target_ = follow_links(path);
    descriptor_ = open_unnamed_file(folder_of(target_));
    if (descriptor_ < 0) {
      temporary_ = temporary_beside(target_);
      descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
    }
    if (exists && descriptor_ >= 0) fchmod(descriptor_, existing.st_mode & 0777);
  }
  if (descriptor_ < 0) fail();
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::write(std::string_view bytes) {
  if (gzip_) {
    write_raw(gzip_->compress(bytes, false));
  } else {
    write_raw(bytes);
  }
}

void OutputFile::write_raw(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  heed_cancellation();  // an interrupted command replaces no file
  if (gzip_) write_raw(gzip_->compress({}, true));
  // The bytes reach the disk before the atomic rename, so even a crash leaves the old file or all of the new.
  if (!target_.empty() && fsync(descriptor_) != 0) fail();
  if (!target_.empty() && temporary_.empty()) {
    temporary_ = temporary_beside(target_);
    if (!give_name(descriptor_, temporary_)) fail();
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (!target_.empty() && rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  temporary_.clear();
}

void OutputFile::fail() const {
  throw InputError(fmt::format("cannot write {}: {}", name_, std::generic_category().message(errno)));
}

void write_file(const std::string& path, std::string_view bytes) {
  OutputFile file(path);
  file.write(bytes);
  file.commit();
}

}  // namespace robustalign::detail
