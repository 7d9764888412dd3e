#include <robustalign/model/detail/position_table.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign {

detail::PositionTable::PositionTable(const std::string& name, std::vector<double> values, std::size_t row_count,
                                     Columns meaning)
    : scores(std::move(values)), rows(row_count), columns(rows > 0 ? scores.size() / rows : 0), kind(meaning) {
  if (scores.empty() || rows * columns != scores.size())
    throw InputError(fmt::format("{}: {} scores make no table of {} rows", name, scores.size(), rows));
  double greatest = 0;
  for (const double& score : scores) {
    if (std::abs(score) <= kLargestScore) {
      greatest = std::max(greatest, std::abs(score));
    } else if (score == kForbidden) {
      forbids = true;
    } else {
      const auto place = static_cast<std::size_t>(&score - scores.data());
      throw InputError(
          fmt::format("{0}: the score in row {1}, column {2} is {3}; a score lies between -{4} and {4}, or is -inf to "
                      "forbid the pair",
                      name, place / columns + 1, place % columns + 1, std::isnan(score) ? "NaN" : fmt::to_string(score),
                      kLargestScore));
    }
  }
  largest = greatest;
}

bool detail::has_positions(std::span<const ScoreMatrix> matrices) {
  return std::ranges::any_of(matrices, [](const ScoreMatrix& matrix) { return matrix.positions() != nullptr; });
}

ScoreMatrix::ScoreMatrix(std::string name, Alphabet alphabet, detail::PositionTable table, double units_per_nat)
    : name_(std::move(name)),
      alphabet_(alphabet),
      units_per_nat_(units_per_nat),
      scores_(letters().size() * letters().size()),
      positions_(std::make_shared<const detail::PositionTable>(std::move(table))) {
  if (!(units_per_nat > 0)) throw InputError("a table of scores needs a positive scale");
}

ScoreMatrix ScoreMatrix::by_position(std::string name, Alphabet alphabet, std::span<const double> scores,
                                     std::size_t rows, double units_per_nat) {
  detail::PositionTable table(name, {scores.begin(), scores.end()}, rows, detail::PositionTable::Columns::positions);
  return {std::move(name), alphabet, std::move(table), units_per_nat};
}

}  // namespace robustalign
