#pragma once

#include <robustalign/io/detail/row_source.hpp>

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

/// `confidence` gives a row's PP line, or nothing.
void write_stockholm(const RowSource& source, const std::function<std::string(std::size_t row)>& confidence,
                     const Markup& markup, const TextSink& sink);

}  // namespace robustalign::detail
