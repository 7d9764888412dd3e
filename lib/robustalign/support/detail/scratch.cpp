#include <robustalign/support/detail/scratch.hpp>

#include <robustalign/support/detail/system.hpp>

#include <algorithm>
#include <array>
#include <new>

namespace robustalign::detail {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;
constexpr std::size_t kLargestKept = std::size_t{48} << 20;

thread_local std::array<Scratch::Block, 8> spare_blocks;

}  // namespace

Scratch::Scratch(std::size_t bytes) {
  bytes += kLookAhead;
  Block* fit = nullptr;
  for (Block& spare : spare_blocks) {
    if (spare.memory && spare.bytes >= bytes && (fit == nullptr || spare.bytes < fit->bytes)) fit = &spare;
  }
  if (fit != nullptr) {
    std::swap(block_, *fit);
    return;
  }
  const std::size_t alignment = bytes >= kHugePage ? kHugePage : 4096;
  block_.bytes = (bytes / alignment + 1) * alignment;
  block_.memory.reset(std::aligned_alloc(alignment, block_.bytes));
  if (!block_.memory) throw std::bad_alloc();
  if (alignment == kHugePage) ask_for_huge_pages(block_.memory.get(), block_.bytes);
}

Scratch::~Scratch() {
  Block& smallest = *std::ranges::min_element(spare_blocks, {}, &Block::bytes);
  if (block_.bytes <= kLargestKept && block_.bytes > smallest.bytes) std::swap(block_, smallest);
}

}  // namespace robustalign::detail
