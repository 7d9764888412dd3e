#include "digest.hpp"

#include "plain_recursion.hpp"

namespace robustalign::testing {

using Count = Digest::Count;

Digest plain_digest(const Case& given, const ScoringSet& scorings) {
  const detail::Grid grid = detail::make_grid(given.a, given.b, given.family.model.alphabet(), scorings.mode, {});
  Digest digest;
  for (const detail::PlainClass& kind : detail::plain_maximal_classes(grid, detail::MoveCurves(scorings))) {
    digest.class_counts.insert(kind.count);
    for (const auto& [pair, count] : kind.tally) digest.tally[pair] += count;
  }
  return digest;
}

void expect_agreement(const MaximalSet& set, const Digest& expected) {
  ASSERT_TRUE(set.complete());
  Count total = 0;
  for (const Count& count : expected.class_counts) total += count;
  EXPECT_EQ(set.count(), total.str());
  std::multiset<Count> class_counts;
  for (const AlignmentClass& kind : set.classes()) class_counts.emplace(kind.count);
  EXPECT_TRUE(class_counts == expected.class_counts);
  Alignment core;
  const std::vector<WeightedPair> shares = set.shares();
  EXPECT_EQ(shares.size(), expected.tally.size());
  for (const auto& [pair, count] : expected.tally) {
    if (count == total) core.push_back(pair);
    EXPECT_NEAR(weight_of(shares, pair), count.convert_to<double>() / total.convert_to<double>(), 1e-11);
  }
  EXPECT_EQ(set.core(), core);
}

void expect_classes(const Case& given, const ScoringSet& scorings, std::vector<std::vector<Alignment>> classes) {
  Digest expected;
  for (const std::vector<Alignment>& members : classes) {
    expected.class_counts.emplace(members.size());
    for (const Alignment& alignment : members) {
      for (const ResiduePair pair : alignment) ++expected.tally[pair];
    }
  }
  const Digest plain = plain_digest(given, scorings);
  EXPECT_TRUE(plain.class_counts == expected.class_counts);
  EXPECT_TRUE(plain.tally == expected.tally);

  const MaximalSet set = IntervalAligner(scorings).align(given.a, given.b);
  expect_agreement(set, expected);
  std::vector<std::vector<Alignment>> listed(set.class_count());
  for (std::size_t k = 0; k < listed.size(); ++k) listed[k] = set.alignments(k).first(10'000);
  std::ranges::sort(classes);
  std::ranges::sort(listed);
  EXPECT_EQ(listed, classes);
}

}  // namespace robustalign::testing
