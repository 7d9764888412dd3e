#pragma once

#include <robustalign/model/scoring.hpp>

#include <limits>

namespace robustalign::detail {

/// The score of a pair that no alignment may have.
inline constexpr double kForbidden = -std::numeric_limits<double>::infinity();

/// Scores with a row for each residue of the first sequence.
struct PositionTable {
  /// What a column stands for: a residue of the second sequence; or in a profile, a letter's code.
  enum class Columns { positions, letters };

  /// `values` is row-major. Throws InputError, with the name, for one that is neither kForbidden nor a usable number.
  PositionTable(const std::string& name, std::vector<double> values, std::size_t row_count, Columns meaning);

  std::vector<double> scores;
  std::size_t rows;
  std::size_t columns;
  Columns kind;
  /// The greatest size of a score that is not kForbidden.
  double largest = 0;
  bool forbids = false;
};

/// Whether any of these goes by position.
bool has_positions(std::span<const ScoreMatrix> matrices);

}  // namespace robustalign::detail
