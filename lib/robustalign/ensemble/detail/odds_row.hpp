#pragma once

// The odds of one row of pairs, where PairFeatures add to the letters. Arrays are in Stripes.
namespace robustalign::detail {

/// factors[j] = exp(sum over k of of_row[k] * of_columns[k * size + j])
struct FactorRow {
  const float* of_row;
  const float* of_columns;
  /// An even number.
  int features;
  int size;
  /// The sum is cut to this either way.
  float largest;
  float* factors;
};

void fill_factor_row(const FactorRow& row);

/// odds[j] = of_letters[j] * factors[mirrored ? size - 1 - j : j]
struct OddsRow {
  const double* of_letters;
  const float* factors;
  bool mirrored;
  int size;
  double* odds;
};

void fill_odds_row(const OddsRow& row);

}  // namespace robustalign::detail
