#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <cstddef>
#include <iterator>
#include <memory>
#include <vector>

namespace robustalign {

namespace detail {
struct PathSet;
}

/// Alignments that are made one at a time, as a loop asks for them, so there may be any number.
/// They come class by class, and within a class in lexicographic order of their pairs.
class AlignmentList {
 public:
  class Iterator {
   public:
    using value_type = Alignment;
    using difference_type = std::ptrdiff_t;

    const Alignment& operator*() const { return alignment_; }
    Iterator& operator++();
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t) const { return choices_.empty(); }
    /// The place of the current alignment's class in the list.
    std::size_t class_index() const { return class_index_; }

   private:
    friend AlignmentList;
    struct Choice {
      int label;
      std::size_t arc;
      std::size_t pairs_before;
    };
    void start_class();
    void descend();

    const AlignmentList* list_ = nullptr;
    std::size_t class_index_ = 0;
    std::vector<Choice> choices_;
    Alignment alignment_;
  };

  AlignmentList() = default;
  AlignmentList(std::shared_ptr<const detail::PathSet> paths, std::vector<int> roots)
      : paths_(std::move(paths)), roots_(std::move(roots)) {}

  /// The list must outlive its iterators.
  Iterator begin() const;
  static std::default_sentinel_t end() { return {}; }
  /// The first `count` alignments, or all if there are fewer.
  std::vector<Alignment> first(std::size_t count) const;

 private:
  std::shared_ptr<const detail::PathSet> paths_;
  std::vector<int> roots_;
};

}  // namespace robustalign
