#include <robustalign/pairwise/detail/position_scores.hpp>

#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign::detail {
namespace {

void require_room_for_tables(std::size_t count, const Grid& grid, const Limits& limits) {
  constexpr double kBytesPerScore = 24;  // it, and an engine's forms of it
  require_memory(kBytesPerScore * static_cast<double>(count) * grid.cells(), limits,
                 describe_job(grid) + " with scores by position");
}

ScoreMatrix with_scores(const ScoreMatrix& matrix, std::vector<double> scores, const Grid& grid) {
  return {matrix.name(), matrix.alphabet(),
          PositionTable(matrix.name(), std::move(scores), grid.a.size(), PositionTable::Columns::positions),
          matrix.units_per_nat()};
}

ScoreMatrix for_each_cell(const ScoreMatrix& matrix, const Grid& grid) {
  const PositionTable* const table = matrix.positions();
  if (table != nullptr && table->kind == PositionTable::Columns::positions) {
    if (table->rows == grid.a.size() && table->columns == grid.b.size()) return matrix;
    const bool is_turned = table->rows == grid.b.size() && table->columns == grid.a.size();
    throw InputError(fmt::format("{} has {} rows and {} columns, and the sequences have {} and {} residues; {}",
                                 matrix.name(), table->rows, table->columns, grid.m(), grid.n(),
                                 is_turned
                                     ? "transpose it, or swap the sequences"
                                     : "it needs a row for each of the first, and a column for each of the second"));
  }
  if (table != nullptr && table->rows != grid.a.size()) {
    throw InputError(fmt::format("the profile {} has {} positions, and the first sequence has {} residues",
                                 matrix.name(), table->rows, grid.m()));
  }
  const std::span<const double> by_letter = table != nullptr ? std::span<const double>(table->scores) : matrix.scores();
  std::vector<double> scores;
  scores.reserve(grid.a.size() * grid.b.size());
  for (std::size_t i = 0; i < grid.a.size(); ++i) {
    const double* const row = &by_letter[(table != nullptr ? i : grid.a[i]) * matrix.letters().size()];
    for (const Code code : grid.b) scores.push_back(row[code]);
  }
  return with_scores(matrix, std::move(scores), grid);
}

}  // namespace

Scoring on_grid(Scoring scoring, const Grid& grid, const Limits& limits) {
  if (scoring.matrix.positions() == nullptr) return scoring;
  require_room_for_tables(1, grid, limits);
  scoring.matrix = for_each_cell(scoring.matrix, grid);
  return scoring;
}

ScoringSet on_grid(ScoringSet set, const Grid& grid, const Limits& limits) {
  if (!has_positions(set.matrices)) return set;
  require_room_for_tables(set.corners().size(), grid, limits);
  std::vector<ScoreMatrix> forbidding;
  for (ScoreMatrix& matrix : set.matrices) {
    matrix = for_each_cell(matrix, grid);
    if (matrix.positions()->forbids) forbidding.push_back(matrix);
  }
  if (forbidding.empty() || set.matrices.size() == 1) return set;
  for (ScoreMatrix& matrix : set.matrices) {
    std::vector<double> scores = matrix.positions()->scores;
    for (const ScoreMatrix& other : forbidding) {
      std::ranges::transform(scores, other.positions()->scores, scores.begin(),
                             [](double own, double theirs) { return theirs == kForbidden ? theirs : own; });
    }
    matrix = with_scores(matrix, std::move(scores), grid);
  }
  return set;
}

}  // namespace robustalign::detail
