#pragma once

#include <robustalign/robust/maximal_set.hpp>

#include "harness.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include <map>
#include <set>

namespace robustalign::testing {

/// What the engines must agree on, of a maximal set.
struct Digest {
  using Count = boost::multiprecision::cpp_int;
  std::multiset<Count> class_counts;
  std::map<ResiduePair, Count> tally;
};

Digest plain_digest(const Case& given, const ScoringSet& scorings);
void expect_agreement(const MaximalSet& set, const Digest& expected);
/// Checks the plain recursion and the engine against the classes that enumeration found.
void expect_classes(const Case& given, const ScoringSet& scorings, std::vector<std::vector<Alignment>> classes);

}  // namespace robustalign::testing
