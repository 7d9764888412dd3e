#pragma once

#include <robustalign/pairwise/detail/path_graph.hpp>

#include <functional>
#include <vector>

namespace robustalign::detail {

/// Rows of scores, each under several scorings at once. A row is whole vectors, padded with the last scoring.
class ScoreRows {
 public:
  using Two [[gnu::vector_size(16)]] = double;

  ScoreRows(std::size_t scorings, std::size_t rows, double value = 0)
      : scorings_(scorings), width_((scorings + 1) / 2), data_(rows * width_, Two{value, value}) {}
  using OfCell = std::function<double(std::size_t scoring, std::size_t cell)>;
  /// One row for each move, from [scoring][move]. If the moves are only the gaps, the pairs come from `of_cell`.
  explicit ScoreRows(const std::vector<std::vector<double>>& tables, OfCell of_cell = {});

  static double bytes(std::size_t scorings, std::size_t rows) {
    return 8.0 * static_cast<double>((scorings + 1) * rows);
  }
  static Two max(Two a, Two b) { return a > b ? a : b; }

  std::size_t scorings() const { return scorings_; }
  /// In vectors.
  std::size_t width() const { return width_; }
  Two* operator[](std::size_t row) { return &data_[row * width_]; }
  const Two* operator[](std::size_t row) const { return &data_[row * width_]; }
  double at(std::size_t row, std::size_t scoring) const { return (*this)[row][scoring / 2][scoring % 2]; }

  /// A row for each edge, from a row for each move of MoveCurves.
  ScoreRows of_edges(const Grid& grid, const PathGraph& graph) const;

 private:
  std::size_t scorings_;
  std::size_t width_;
  std::size_t codes_ = 0;
  std::vector<Two> data_;
  OfCell of_cell_;
};

}  // namespace robustalign::detail
