// Sequences that are related only in parts. The examples come from the product's generator.
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/ensemble/segments.hpp>
#include <robustalign/evaluate/detail/reference.hpp>

#include "support/hard_families.hpp"
#include "support/harness.hpp"

#include <algorithm>

namespace robustalign::testing {
namespace {

class HardPair {
 public:
  HardPair(Alphabet alphabet, std::string_view events, FamilyShape shape)
      : alphabet_(alphabet), family_(hard_family(alphabet, events, shape)) {}

  const Sequence& a() const { return both_[0]; }
  const Sequence& b() const { return both_[1]; }
  const detail::Origin& origin(int side, int residue) const { return family_.origins[columns_[side][residue]]; }
  bool is_true(ResiduePair pair) const { return origin(0, pair.i).site == origin(1, pair.j).site; }
  double true_share(const Alignment& pairs) const {
    return static_cast<double>(std::ranges::count_if(pairs, [&](ResiduePair pair) { return is_true(pair); })) /
           static_cast<double>(pairs.size());
  }
  std::vector<Segment> segments() const { return find_segments(a(), b(), alphabet_); }
  PairPosterior posterior() const { return model_.posterior(model_.prepare(a()), model_.prepare(b())); }
  Alignment sample() const { return model_.sampler(model_.prepare(a()), model_.prepare(b())).draw(1, 0).alignment; }

 private:
  Alphabet alphabet_;
  detail::TrueFamily family_;
  std::vector<Sequence> both_ = unaligned_sequences(family_.rows);
  std::vector<std::vector<int>> columns_ = detail::residue_columns(family_.rows);
  PairModel model_ = PairModel::learned(alphabet_);
};

TEST(Segments, EachRearrangementIsFound) {
  struct Kind {
    Alphabet alphabet;
    const char* events;
    int length;
    std::size_t segments;
    /// Pairs, over all segments.
    int pairs;
  };
  for (const Kind& kind :
       {Kind{Alphabet::protein, "none", 120, 1, 120}, Kind{Alphabet::protein, "swap:60", 120, 2, 120},
        Kind{Alphabet::protein, "repeat-gain:80", 80, 2, 160}, Kind{Alphabet::protein, "moved-tag:20", 100, 2, 120},
        Kind{Alphabet::nucleotide, "rotation:120", 300, 2, 300},
        Kind{Alphabet::nucleotide, "inversion:200", 200, 1, 200}}) {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      SCOPED_TRACE(std::string(kind.events) + ", seed " + std::to_string(seed));
      const HardPair pair(
          kind.alphabet, kind.events,
          {.length = kind.length, .distance = kind.alphabet == Alphabet::protein ? 50.0 : 15.0, .seed = seed});
      const std::vector<Segment> segments = pair.segments();
      ASSERT_EQ(segments.size(), kind.segments);
      double pairs = 0;
      for (const Segment& segment : segments) {
        EXPECT_GT(pair.true_share(segment.pairs), 0.85);
        EXPECT_GT(segment.related(), 0.99);
        EXPECT_EQ(segment.inverted, std::string_view(kind.events).starts_with("inversion"));
        EXPECT_EQ(segment.first.j, segment.inverted ? segment.pairs.back().j : segment.pairs.front().j);
        pairs += static_cast<double>(segment.pairs.size());
      }
      EXPECT_NEAR(pairs, kind.pairs, 0.12 * kind.pairs);
    }
  }
}

TEST(Segments, SlowSwappedDomainsAtFortyPercentAreFoundBetweenOtherEnds) {
  int found = 0;
  for (std::uint64_t seed = 1; seed <= 50; ++seed) {
    const HardPair pair(Alphabet::protein, "swap:80,other-ends:30", {.length = 160, .distance = 100, .seed = seed});
    for (const Segment& segment : pair.segments())
      found += segment.pairs.size() > 40 && pair.true_share(segment.pairs) > 0.6 ? 1 : 0;
  }
  EXPECT_GE(found, 93);
}

TEST(Segments, AnInvertedStretchLiesBetweenTheOthers) {
  const HardPair pair(Alphabet::nucleotide, "inversion:100,primers:60", {.length = 300, .distance = 10});
  const std::vector<Segment> segments = pair.segments();
  ASSERT_EQ(segments.size(), 3);
  EXPECT_TRUE(!segments[0].inverted && segments[1].inverted && !segments[2].inverted);
  EXPECT_NEAR(segments[1].end.i - segments[1].first.i, 100, 10);
  EXPECT_NEAR(segments[1].identity, 0.9, 0.07);
}

TEST(Segments, StrangersWithOneTagShareOnlyTheTag) {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const HardPair pair(Alphabet::protein, "stranger,tag:16", {.length = 150, .seed = seed});
    const std::vector<Segment> segments = pair.segments();
    ASSERT_EQ(segments.size(), 1) << seed;
    EXPECT_NEAR(static_cast<double>(segments[0].pairs.size()), 16, 4) << seed;
    EXPECT_GT(segments[0].identity, 0.8) << seed;
  }
  EXPECT_TRUE(find_segments({"a", ""}, {"b", "ACGT"}, Alphabet::nucleotide).empty());
}

TEST(Segments, ADomainIsAlignedThoughATagOutweighsIt) {
  for (const char* events : {"moved-tag:40", "tag:40"}) {
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
      SCOPED_TRACE(std::string(events) + ", seed " + std::to_string(seed));
      const HardPair pair(Alphabet::protein, events, {.length = 130, .distance = 120, .seed = seed});
      for (const Alignment& alignment : {expected_accuracy_alignment(pair.posterior().pairs), pair.sample()})
        EXPECT_GT(pair.true_share(alignment) * static_cast<double>(alignment.size()), 80);
    }
  }
}

TEST(Segments, UnrelatedStretchesInBothGetNoPartners) {
  for (const Alphabet alphabet : {Alphabet::protein, Alphabet::nucleotide}) {
    const bool is_protein = alphabet == Alphabet::protein;
    const int stretch = is_protein ? 40 : 120;
    constexpr int kPairs = 12;
    int partnered = 0;
    for (std::uint64_t seed = 1; seed <= kPairs; ++seed) {
      const HardPair pair(alphabet, "exons:" + std::to_string(stretch),
                          {.distance = is_protein ? 60.0 : 25.0, .seed = seed});
      for (const WeightedPair& found : pair.posterior().pairs)
        partnered += found.weight > 0.5 && pair.origin(0, found.i).event != detail::Origin::kNoEvent ? 1 : 0;
    }
    EXPECT_LT(partnered, 0.1 * kPairs * stretch);
  }
}

TEST(Segments, SlowLikenessOfPeriodOrCompositionIsNoRelation) {
  for (const std::string source : {"coiled-coil", "collagen", "membrane", "periodic", "low-complexity"}) {
    int related = 0;
    for (std::uint64_t seed = 1; seed <= 50; ++seed)
      related +=
          HardPair(Alphabet::protein, "unrelated:200:" + source, {.seed = seed}).posterior().related() > 0.99 ? 1 : 0;
    EXPECT_LE(related, 1) << source;
  }
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const HardPair relatives(Alphabet::protein, "domain:200:membrane", {.length = 5, .distance = 150, .seed = seed});
    EXPECT_GT(relatives.posterior().related(), 0.99) << seed;
  }
}

}  // namespace
}  // namespace robustalign::testing
