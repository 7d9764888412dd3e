#pragma once

#include <robustalign/robust/detail/move_curves.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <map>

namespace robustalign::detail {

/// Paths that have the same score at every distance.
struct PlainClass {
  std::vector<Piece> curve;
  Alignment example;
  boost::multiprecision::cpp_int count = 1;
  /// How many of the paths hold each pair.
  std::map<ResiduePair, boost::multiprecision::cpp_int> tally;
};

/// Troffaes's generalized Bellman equation as the paper gives it: the maximal paths to every state
/// of the grid, with no bounds. It is the readable twin of the fast engine, and checks it in the tests.
std::vector<PlainClass> plain_maximal_classes(const Grid& grid, const MoveCurves& curves);

}  // namespace robustalign::detail
