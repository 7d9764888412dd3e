#include "heap.hpp"

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace robustalign::cli {

void prepare_heap() {
#ifdef __GLIBC__
  constexpr int kMegabyte = 1 << 20;
  constexpr int kHugeStart = 24 * kMegabyte;
  mallopt(M_TRIM_THRESHOLD, 32 * kMegabyte);  // by default, freed memory goes back to the system at once
  mallopt(M_MMAP_THRESHOLD, 32 * kMegabyte);
  // The heap grows by this block and keeps it, so it starts in huge pages. Only what gets used takes memory.
  if (void* const block = std::malloc(kHugeStart)) {
    const std::size_t to_boundary = -reinterpret_cast<std::uintptr_t>(block) % (2 * kMegabyte);
    madvise(static_cast<char*>(block) + to_boundary, kHugeStart - 2 * kMegabyte, MADV_HUGEPAGE);
    // What lies before the first boundary is set aside, since its pages are small.
    [[maybe_unused]] static const void* const set_aside = std::realloc(block, to_boundary + 1);
  }
  mallopt(M_MMAP_THRESHOLD, 4 * kMegabyte);
#endif
}

}  // namespace robustalign::cli
