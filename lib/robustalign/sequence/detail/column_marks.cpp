#include <robustalign/sequence/detail/column_marks.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {

std::vector<double> column_weights(const GappedRows& rows, const Alignment& alignment,
                                   std::span<const WeightedPair> pairs) {
  std::vector<double> values(rows.a.size());
  auto pair = alignment.begin();
  for (std::size_t column = 0; column < values.size(); ++column) {
    if (rows.a[column] != '-' && rows.b[column] != '-') values[column] = weight_of(pairs, *pair++);
  }
  return values;
}

char probability_digit(double probability) {
  return "0123456789*"[std::clamp(std::lround(probability * 10), 0L, 10L)];
}

}  // namespace robustalign::detail
