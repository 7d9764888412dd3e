#pragma once

#include <robustalign/io/write.hpp>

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

std::string stockholm_text(const MultipleAlignment& rows, const Markup& markup);

}  // namespace robustalign::detail
