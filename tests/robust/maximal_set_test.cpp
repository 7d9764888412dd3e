#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/robust/detail/near_ties.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/detail/strings.hpp>

#include "support/digest.hpp"
#include "support/enumeration.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>
#include <tuple>

namespace robustalign::testing {
namespace {

MaximalSet solved(const Case& given, const Limits& limits = {}) {
  return maximal_alignments(given.a, given.b, given.family, given.range, limits);
}

TEST(MaximalSet, EnumerationChecksThePlainRecursionAndTheList) {
  for_each_case(250, 0, 6, [](const Case& given) {
    expect_classes(given, ScoringSet::of(given.family, given.range), maximal_by_enumeration(given));
  });
}

TEST(MaximalSet, ThePlainRecursionChecksEveryVectorTarget) {
  for_each_case(60, 12, 35, [](const Case& given) {
    const Digest plain = plain_digest(given, ScoringSet::of(given.family, given.range));
    const IntervalAligner aligner(given.family, given.range);
    for_each_target([&] { expect_agreement(aligner.align(given.a, given.b), plain); });
  });
}

TEST(MaximalSet, CurvesBreakpointsAndRegretsMatchTheOptimum) {
  for_each_case(40, 20, 60, [](const Case& given) {
    const MaximalSet set = solved(given);
    std::vector<double> regrets(set.class_count());
    for (int point = 0; point <= 24; ++point) {
      const Pam t{std::lerp(given.range.low, given.range.high, point / 24.0)};
      const double best = optimal_alignments(given.a, given.b, given.family.at(t)).score;
      int claims = 0;
      for (std::size_t k = 0; k < set.class_count(); ++k) {
        const double shortfall = best - set.score(k, t);
        regrets[k] = std::max(regrets[k], shortfall);
        for (const PamRange range : set.classes()[k].optimal) {
          if (t.value < range.low * (1 - 1e-12) || t.value > range.high * (1 + 1e-12)) continue;
          ++claims;
          EXPECT_NEAR(shortfall, 0, 1e-5);
          EXPECT_NEAR(alignment_score(set.alignments(k).first(1)[0], given.a, given.b, given.family.at(t)), best, 1e-5);
        }
      }
      EXPECT_GE(claims, 1);
    }
    for (std::size_t k = 0; k < set.class_count(); ++k)
      EXPECT_NEAR(set.classes()[k].regret, regrets[k], 1e-5 + 0.05 * regrets[k]);
    EXPECT_TRUE(std::ranges::is_sorted(set.classes(), {}, &AlignmentClass::regret));
  });
}

TEST(MaximalSet, RegionsListTheAlternativesWithTheirShares) {
  for_each_case(150, 5, 30, [](const Case& given) {
    const MaximalSet set = solved(given);
    if (set.count().size() > 3) return;
    const std::vector<Alignment> all = set.alignments().first(1000);
    std::set<ResiduePair> covered(set.core().begin(), set.core().end());
    for (const UncertainRegion& region : set.uncertain_regions(1000)) {
      std::map<Alignment, double> shares;
      for (Alignment part : all) {
        std::erase_if(part, [&](ResiduePair pair) { return pair.i < region.first.i || pair.i >= region.end.i; });
        shares[part] += 1 / static_cast<double>(all.size());
        covered.insert(part.begin(), part.end());
      }
      EXPECT_FALSE(region.more);
      EXPECT_EQ(region.alternatives.size(), shares.size());
      for (const Alternative& way : region.alternatives) EXPECT_NEAR(way.share, shares[way.pairs], 1e-9);
    }
    EXPECT_EQ(covered.size(), set.shares().size());
  });
}

TEST(MaximalSet, APartialResultClaimsOnlyWhatHolds) {
  int partial = 0;
  for_each_case(60, 60, 150, [&](const Case& given) {
    if (given.range.high / given.range.low > 10) return;
    const MaximalSet whole = solved(given);
    for (const Limits limits : {Limits{.work = 300}, Limits{.memory = 30'000}}) {
      const MaximalSet part = solved(given, limits);
      partial += part.complete() ? 0 : 1;
      EXPECT_TRUE(std::ranges::includes(whole.core(), part.core()));
      Alignment at_most;
      std::ranges::merge(part.core(), part.undecided(), std::back_inserter(at_most));
      EXPECT_TRUE(std::ranges::includes(at_most, whole.core()));
      EXPECT_GE(part.class_count(), 1);
      for (std::size_t k = 0; k < part.class_count() && !part.complete(); ++k) {
        const auto same_class = [&](std::size_t other) {
          return std::abs(whole.score(other, Pam{given.range.low}) - part.score(k, Pam{given.range.low})) < 1e-7 &&
                 std::abs(whole.score(other, Pam{given.range.high}) - part.score(k, Pam{given.range.high})) < 1e-7;
        };
        std::size_t other = 0;
        while (other < whole.class_count() && !same_class(other)) ++other;
        EXPECT_LT(other, whole.class_count());
      }
    }
  });
  EXPECT_GT(partial, 30);
}

TEST(MaximalSet, OneHardRegionLeavesTheCoreOfTheRest) {
  detail::Random random(1, 1);
  const auto residues = [&](int length) { return random_residues(random, length, kAminoAcids); };
  const std::string before = residues(200);
  const std::string after = residues(200);
  const Case given{{"a", before + residues(250) + after},
                   {"b", before + residues(250) + after},
                   {RateModel::builtin("dayhoff")},
                   {60, 350}};
  for (const Limits limits : {Limits{.work = 100'000}, Limits{.memory = 1 << 20}}) {
    const MaximalSet part = solved(given, limits);
    EXPECT_FALSE(part.complete());
    for (int k = 0; k < 150; ++k) {  // a detour around the middle may borrow the flanks' inner ends
      EXPECT_TRUE(std::ranges::binary_search(part.core(), ResiduePair{k, k}));
      EXPECT_TRUE(std::ranges::binary_search(part.core(), ResiduePair{649 - k, 649 - k}));
    }
  }
}

TEST(MaximalSet, NearTiesAreSettledInHighPrecision) {
  // Matching A with S ties with two gaps when a gap costs half its score; move that cost by less
  // than the fixed point can hold.
  const RateModel model = RateModel::builtin("dayhoff");
  const double tie = -model.scores(Pam{20}).score('A', 'S') / 2;
  for (const double high : {20.0, 25.0}) {
    const auto count = [&](double shift) {
      return maximal_alignments({"a", "A"}, {"b", "S"}, {model, {GapOpen{tie + shift}, GapExtend{1}}}, {20, high})
          .count();
    };
    EXPECT_EQ(count(2e-13), "1");
    EXPECT_EQ(count(0), "2");
    EXPECT_EQ(count(-2e-13), high > 20 ? "2" : "1");
  }
}

TEST(MaximalSet, TiesBetweenDifferentMovesMakeOneClass) {
  // Under JC69 at this distance the odds are 2 for A-A, 4/3 for A-R, 1 for A-N, 8/9 for B-R and 2/3 for A-C.
  // So b scores the same against either half of a: 2/3 * 2 = 4/3 * 1 for CARN, and 2/3 * 4/3 = 1 * 8/9 for CANB.
  // In fixed point CARN's two sums are equal. CANB's are a unit apart, and must be joined as a near tie.
  const double t = std::log(1.0 / 3) / std::log(1 - 0.04 / 3);
  const ScoringFamily family{RateModel::builtin("jc69")};
  const detail::MoveCurves curves(ScoringSet::of(family, {t, t}));
  const std::vector<Alignment> tied{{{0, 0}, {1, 1}}, {{2, 0}, {3, 1}}};
  for (const auto& [a, b, same_curve] : {std::tuple("CARN", "AA", true), std::tuple("CANB", "AR", false)}) {
    const Case given{{"a", a}, {"b", b}, family, {t, t}};
    SCOPED_TRACE(given.command());
    const detail::Grid grid = detail::make_grid(given.a, given.b, Alphabet::nucleotide, Mode::global, {});
    EXPECT_EQ(curves.of(grid, tied[0]) == curves.of(grid, tied[1]), same_curve);
    EXPECT_EQ(detail::NearTies(curves).compare(grid, tied[0], tied[1]), detail::Lead::tied);

    const MaximalSet set = solved(given);
    ASSERT_EQ(set.class_count(), 1);
    EXPECT_EQ(set.classes()[0].count, "2");
    EXPECT_EQ(set.alignments(0).first(3), tied);
  }
}

void expect_table(const std::string& folder, std::size_t rows,
                  const std::function<std::pair<Sequence, Sequence>(const std::string&)>& pair) {
  const detail::TextFile table = detail::TextFile::read(data_path(folder + "/expected.tsv"));
  detail::LineReader lines(table);
  lines.next();
  while (const auto line = lines.next_filled()) {
    const std::vector<std::string_view> fields = detail::words(*line, ":");
    const auto [a, b] = pair(std::string(fields[2]));
    const MaximalSet set = maximal_alignments(a, b, RateModel::builtin("dayhoff"),
                                              {*detail::to_number(fields[0]), *detail::to_number(fields[1])});
    std::int64_t checksum = 0;
    for (const ResiduePair core : set.core()) checksum += (core.i + 1L) * (core.j + 1);
    EXPECT_EQ(fmt::format("{}:{}\t{}\t{}\t{}\t{}\t{}", fields[0], fields[1], fields[2], set.count(), set.class_count(),
                          set.core().size(), checksum),
              *line);
  }
  EXPECT_EQ(lines.number(), rows + 1);
}

TEST(MaximalSetData, AgreesWithThePapersTable) {
  SKIP_WITHOUT_DATA();
  expect_table("papers", 12, [](const std::string& names) {
    const auto read = [](std::string_view name) {
      return read_sequences(data_path(fmt::format("papers/{}.fa", name))).sequences[0];
    };
    return std::pair(read(detail::split(names, '/')[0]), read(detail::split(names, '/')[1]));
  });
}

TEST(MaximalSetData, AgreesWithThePairsTable) {
  SKIP_WITHOUT_DATA();
  const std::vector<Sequence> a = read_sequences(data_path("pairs/a.fa")).sequences;
  const std::vector<Sequence> b = read_sequences(data_path("pairs/b.fa")).sequences;
  expect_table("pairs", 300, [&](const std::string& name) {
    const std::size_t k = std::ranges::find(a, name + "_a", &Sequence::name) - a.begin();
    return std::pair(a.at(k), b.at(k));
  });
}

}  // namespace
}  // namespace robustalign::testing
