#pragma once

#include <robustalign/io/write.hpp>

#include <functional>

namespace robustalign::detail {

/// The annotation lines of one Stockholm alignment.
struct Markup {
  struct Line {
    static constexpr int kOfAll = -1;
    /// From 0.
    int row = kOfAll;
    std::string tag;
    std::string text;
  };
  /// #=GF and #=GS, apart from the descriptions that join the names.
  std::vector<Line> free_text;
  /// #=GC and #=GR, with a character for each column.
  std::vector<Line> by_column;

  bool empty() const { return free_text.empty() && by_column.empty(); }
};

/// An alignment that is asked for a row at a time, so that a large one need not be held with its gaps.
struct RowSource {
  /// Only their names are read.
  std::span<const Sequence> names;
  std::function<std::string(std::size_t row)> residues;
  /// Its PP line, or nothing.
  std::function<std::string(std::size_t row)> confidence;
};

void write_stockholm(const RowSource& source, const Markup& markup, const std::function<void(std::string_view)>& sink);

}  // namespace robustalign::detail
