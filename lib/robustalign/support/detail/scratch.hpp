#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

namespace robustalign::detail {

/// Uninitialised memory, aligned for any vector. Each thread keeps a few blocks for its next job,
/// because the first touch of a fresh page costs more than filling it with a grid's rows: a tenth of
/// the time of a batch of ordinary pairs.
class Scratch {
 public:
  /// A kernel that streams through it may prefetch this many bytes ahead, even at its end.
  static constexpr std::size_t kLookAhead = 2048;

  explicit Scratch(std::size_t bytes);
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  template <class T>
  T* as() const {
    return static_cast<T*>(block_.memory.get());
  }

  struct Block {
    std::unique_ptr<void, void (*)(void*)> memory{nullptr, std::free};
    std::size_t bytes = 0;
  };

 private:
  Block block_;
};

}  // namespace robustalign::detail
