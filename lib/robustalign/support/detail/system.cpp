#include <robustalign/support/detail/system.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <algorithm>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <fstream>

#ifdef __linux__
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace robustalign::detail {
namespace {

/// Version 2 has both numbers in one file, and "max" for no quota. Version 1 has two files, and -1.
std::optional<int> quota_of_group(const std::string& folder) {
  std::int64_t quota = 0;
  std::int64_t period = 0;
  if (!(std::ifstream(folder + "/cpu.max") >> quota >> period)) {
    std::ifstream(folder + "/cpu.cfs_quota_us") >> quota;
    std::ifstream(folder + "/cpu.cfs_period_us") >> period;
  }
  if (quota <= 0 || period <= 0) return std::nullopt;
  return static_cast<int>(std::min<std::int64_t>((quota - 1) / period + 1, 1'000'000));
}

}  // namespace

std::optional<int> cpu_quota(const std::string& root) {
  std::optional<int> least;
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    // Such as "0::/a/b" or "3:cpu,cpuacct:/a/b".
    const std::vector<std::string_view> fields = split(line, ':');
    if (fields.size() < 3 || !(fields[1].empty() || std::ranges::count(split(fields[1], ','), "cpu") > 0)) continue;
    const std::string mount = root + (fields[1].empty() ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu");
    // In a container the path may be the host's, and then only the top of the mount exists.
    std::string path = line.substr(fields[0].size() + fields[1].size() + 2) + '/';
    for (std::size_t end = 0; (end = path.rfind('/')) != std::string::npos;) {
      path.resize(end);
      if (const auto quota = quota_of_group(mount + path)) least = std::min(least.value_or(*quota), *quota);
    }
  }
  return least;
}

#ifdef __linux__

void ask_for_huge_pages(void* start, std::size_t bytes) {
  madvise(start, bytes, MADV_HUGEPAGE);
}

void die_with_parent() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

int open_unnamed_file(const std::string& folder) {
  return access("/proc/self/fd", F_OK) == 0 ? open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666) : -1;
}

bool give_name(int unnamed_file, const std::string& path) {
  const std::string link = "/proc/self/fd/" + std::to_string(unnamed_file);
  return linkat(AT_FDCWD, link.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

#else

void ask_for_huge_pages(void* /*start*/, std::size_t /*bytes*/) {}

void die_with_parent() {}

int open_unnamed_file(const std::string& /*folder*/) {
  return -1;
}

bool give_name(int /*unnamed_file*/, const std::string& /*path*/) {
  return false;
}

#endif

void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kMegabyte = 1 << 20;
  constexpr int kHugeStart = 24 * kMegabyte;
  mallopt(M_TRIM_THRESHOLD, 32 * kMegabyte);  // by default, freed memory goes back to the system at once
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  // The heap grows by this block and keeps it, so it starts in huge pages. Only what gets used takes memory.
  if (void* const block = std::malloc(kHugeStart)) {
    const std::size_t to_boundary = -reinterpret_cast<std::uintptr_t>(block) % (2 * kMegabyte);
    ask_for_huge_pages(static_cast<char*>(block) + to_boundary, kHugeStart - 2 * kMegabyte);
    // What lies before the first boundary is set aside, since its pages are small.
    [[maybe_unused]] static const void* const set_aside = std::realloc(block, to_boundary + 1);
  }
  mallopt(M_MMAP_THRESHOLD, 4 * kMegabyte);
#endif
}

}  // namespace robustalign::detail
