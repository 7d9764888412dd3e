#pragma once

#include <robustalign/sequence/alignment.hpp>

namespace robustalign::detail {

/// For each column of an alignment's rows, the weight of its pair in the list; 0 at gaps.
std::vector<double> column_weights(const GappedRows& rows, const Alignment& alignment,
                                   std::span<const WeightedPair> pairs);

/// 0 to 9 for the nearest tenth, and * from 0.95, as in Stockholm's PP lines.
char probability_digit(double probability);

}  // namespace robustalign::detail
