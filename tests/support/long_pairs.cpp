#include "long_pairs.hpp"

namespace robustalign::testing {

std::vector<LongPair> long_pairs(int length) {
  detail::Random random(length, 11);
  const auto bases = [&](int count) { return random_residues(random, count, "ACGT"); };
  const auto changed = [&](const std::string& letters) { return mutated(random, letters, 0.005, "ACGT"); };
  const std::string left = bases(length / 2);
  const std::string right = bases(length / 2);
  const int size = std::min(length / 20, 100);
  const std::string unit = bases(size / 2);
  std::vector<LongPair> pairs;
  const auto add = [&](const char* kind, const std::string& a, const std::string& b) {
    pairs.push_back({kind, {"a", a}, {"b", b}});
  };
  add("small gaps", left + right, changed(left + right));
  add("long deletion", left + bases(2 * size) + right, changed(left) + changed(right));
  add("exact repeat", left + unit + unit + unit + right, changed(left) + unit + unit + changed(right));
  add("rough repeat", left + unit + mutated(random, unit, 0.05, "ACGT") + right,
      changed(left) + mutated(random, unit, 0.05, "ACGT") + changed(right));
  add("run of N", left + bases(size) + right, changed(left) + std::string(size - 7, 'N') + changed(right));
  add("overhangs", bases(size) + left + right, changed(left + right) + bases(size / 2));
  return pairs;
}

}  // namespace robustalign::testing
