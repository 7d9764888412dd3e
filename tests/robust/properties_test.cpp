#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/robust/maximal_set.hpp>

#include "support/harness.hpp"

#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace robustalign::testing {
namespace {

/// RapidCheck picks the sequences, and shrinks them on a failure; the seed is fixed.
void check_property(const std::function<void(const Case&)>& property) {
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = 120;
  parameters.maxSize = 30;
  const auto result = rc::detail::checkTestable(
      [&] {
        Case given = random_case(*rc::gen::inRange(0, 10'000), 0, 0);
        const std::string letters = given.family.model.alphabet() == Alphabet::protein ? "AWCDEILKS" : "ACGT";
        given.a.residues = *rc::gen::container<std::string>(rc::gen::elementOf(letters));
        given.b.residues = *rc::gen::container<std::string>(rc::gen::elementOf(letters));
        RC_LOG() << given.command();
        property(given);
      },
      rc::detail::TestMetadata{}, parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

constexpr std::size_t kMostListed = 2000;

std::set<Alignment> members(const AlignmentList& list) {
  const std::vector<Alignment> listed = list.first(kMostListed);
  RC_PRE(listed.size() < kMostListed);
  return {listed.begin(), listed.end()};
}

TEST(MaximalSetProperty, SwappingTheInputsMirrorsTheSet) {
  check_property([](const Case& given) {
    std::set<Alignment> mirrored;
    for (Alignment alignment : members(maximal_alignments(given.b, given.a, given.family, given.range).alignments())) {
      for (ResiduePair& pair : alignment) std::swap(pair.i, pair.j);
      mirrored.insert(alignment);
    }
    RC_ASSERT(mirrored == members(maximal_alignments(given.a, given.b, given.family, given.range).alignments()));
  });
}

TEST(MaximalSetProperty, AWiderIntervalLosesNothing) {
  check_property([](const Case& given) {
    const auto within = [&](PamRange range) {
      return members(maximal_alignments(given.a, given.b, given.family, range).alignments());
    };
    RC_ASSERT(std::ranges::includes(within({given.range.low * 0.7, given.range.high * 1.1}), within(given.range)));
  });
}

TEST(MaximalSetProperty, HoldsTheOptimaOfEveryDistanceAndAtOneNothingElse) {
  check_property([](const Case& given) {
    const double t = std::lerp(given.range.low, given.range.high, *rc::gen::inRange(0, 101) / 100.0);
    const std::set<Alignment> optima =
        members(optimal_alignments(given.a, given.b, given.family.at(Pam{t})).alignments);
    RC_ASSERT(std::ranges::includes(
        members(maximal_alignments(given.a, given.b, given.family, given.range).alignments()), optima));
    RC_ASSERT(members(maximal_alignments(given.a, given.b, given.family, {t, t}).alignments()) == optima);
  });
}

}  // namespace
}  // namespace robustalign::testing
