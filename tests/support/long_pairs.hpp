#pragma once

#include "harness.hpp"

namespace robustalign::testing {

struct LongPair {
  std::string kind;
  Sequence a;
  Sequence b;
};

/// Close DNAs of about this length: with small gaps alone, and then with a long deletion, repeats that are exact or
/// not, runs of N, or overhangs.
std::vector<LongPair> long_pairs(int length);

}  // namespace robustalign::testing
