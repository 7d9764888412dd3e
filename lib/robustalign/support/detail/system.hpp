#pragma once

#include <cstddef>
#include <optional>
#include <string>

// All calls that only Linux or glibc has. On other systems each does nothing, or says that it cannot.
namespace robustalign::detail {

/// `start` is at the boundary of a page.
void ask_for_huge_pages(void* start, std::size_t bytes);

/// Makes malloc keep what is freed, for the next job of a batch: a fifth of the page faults on distant pairs, and 7%
/// less time. It affects the whole process, so it is for main().
void prepare_heap();

/// For a child, between fork and exec. It allocates nothing.
void die_with_parent();

/// A descriptor to write a file that has no name yet, and so leaves nothing behind after a kill; or -1.
int open_unnamed_file(const std::string& folder);
bool give_name(int unnamed_file, const std::string& path);

/// The least CPU quota of this process's control groups and their parents, in cores, rounded up. `root` stands
/// before /proc and /sys.
std::optional<int> cpu_quota(const std::string& root = "");

}  // namespace robustalign::detail
