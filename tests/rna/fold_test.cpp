#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/rna/detail/consensus_energies.hpp>
#include <robustalign/rna/detail/mccaskill.hpp>
#include <robustalign/rna/detail/mean_loops.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/detail/wide.hpp>

#include "support/harness.hpp"
#include "support/structures.hpp"

#include <cmath>
#include <map>
#include <memory>

namespace robustalign::testing {
namespace {

using detail::EnergyTables;

/// Small energies that all differ, so that every kind of loop is common and a swapped index shows.
std::unique_ptr<EnergyTables> random_tables(detail::Random& random) {
  auto t = std::make_unique<EnergyTables>();
  const auto fill = [&](double middle, auto&... tables) {
    (detail::for_each_entry(tables, [&](double& energy) { energy = middle + 80 * (random.uniform() - 0.5); }), ...);
  };
  fill(0, t->stack, t->mismatch_hairpin, t->mismatch_interior, t->mismatch_interior_1n, t->mismatch_interior_23,
       t->int11, t->int21, t->int22, t->hairpin, t->bulge, t->interior, t->multi_unpaired, t->multi_closing,
       t->multi_branch, t->terminal_au);
  fill(-50, t->mismatch_multi, t->mismatch_exterior, t->dangle5,
       t->dangle3);  // low enough to pass the smoothing unchanged
  t->asymmetry = 15;
  t->most_asymmetry = 40;
  t->special_hairpins = {{"GAAAC", -70}, {"GGCGCC", 90}};
  return t;
}

/// The rules of docs/methods.md, loop by loop.
struct LoopByLoop {
  int base(int k) const { return static_cast<int>(std::string_view("NACGU").find(rna[k])); }
  int type(int i, int j) const { return detail::kPairType[base(i)][base(j)]; }
  double au(int pair) const { return pair > 1 ? t.terminal_au : 0; }

  double two_pairs(int i, int j, int p, int q) const {
    const int o = type(i, j);
    const int r = type(q, p);
    const int u = p - i - 1;
    const int v = j - q - 1;
    const auto [a, b, c, d] = std::array{base(i + 1), base(j - 1), base(p - 1), base(q + 1)};
    if (u + v == 0) return t.stack[o][r];
    if (u == 0 || v == 0) return t.bulge[u + v] + (u + v == 1 ? t.stack[o][r] : au(o) + au(r));
    if (u + v <= 3) return u == v ? t.int11[o][r][a][b] : u == 1 ? t.int21[o][r][a][d][b] : t.int21[r][o][d][a][c];
    if (u == 2 && v == 2) return t.int22[o][r][a][c][d][b];
    const auto& mismatch = std::min(u, v) == 1 ? t.mismatch_interior_1n
                           : u * v == 6        ? t.mismatch_interior_23
                                               : t.mismatch_interior;
    return t.interior[u + v] + std::min(t.most_asymmetry, t.asymmetry * std::abs(u - v)) + mismatch[o][a][b] +
           mismatch[r][d][c];
  }

  double loop(int i, int j, const Alignment& branches) const {
    if (branches.size() == 1) return two_pairs(i, j, branches[0].i, branches[0].j);
    const int size = j - i - 1;
    if (branches.empty()) {
      if (const auto special = t.special_hairpins.find(rna.substr(i, size + 2)); special != t.special_hairpins.end())
        return special->second;
      return t.hairpin[size] + (size == 3 ? au(type(i, j)) : t.mismatch_hairpin[type(i, j)][base(i + 1)][base(j - 1)]);
    }
    const auto stem = [&](int x, int y) {
      return t.multi_branch + au(type(x, y)) + t.mismatch_multi[type(x, y)][base(x - 1)][base(y + 1)];
    };
    double energy = t.multi_closing + stem(j, i) + size * t.multi_unpaired;
    for (const auto [p, q] : branches) energy += stem(p, q) - (q - p + 1) * t.multi_unpaired;
    return energy;
  }

  double energy(const Alignment& structure) const {
    const auto within = [&](int first, int end) {
      Alignment branches;
      for (const ResiduePair pair : structure) {
        if (pair.i >= (branches.empty() ? first : branches.back().j) && pair.j < end) branches.push_back(pair);
      }
      return branches;
    };
    double sum = 0;
    for (const auto [i, j] : structure) sum += loop(i, j, within(i + 1, j));
    const int last = static_cast<int>(rna.size()) - 1;
    for (const auto [i, j] : within(0, last + 1)) {
      const int pair = type(i, j);
      sum += au(pair) + (i > 0 && j < last ? t.mismatch_exterior[pair][base(i - 1)][base(j + 1)]
                         : i > 0           ? t.dangle5[pair][base(i - 1)]
                         : j < last        ? t.dangle3[pair][base(j + 1)]
                                           : 0);
    }
    return sum;
  }

  const EnergyTables& t;
  std::string rna;
};

void expect_pairs(std::span<const WeightedPair> got, const std::map<ResiduePair, double>& expected, double tolerance) {
  EXPECT_EQ(got.size(), expected.size());
  for (const auto& [pair, probability] : expected) ASSERT_NEAR(weight_of(got, pair), probability, tolerance);
}

TEST(Fold, EqualsEnumerationOfStructures) {
  for (int seed = 0; seed < 40; ++seed) {
    detail::Random random(seed, 6);
    const auto tables = random_tables(random);
    const LoopByLoop rules{*tables,
                           random_residues(random, seed < 8 ? seed : 14 + seed % 8, seed % 3 == 0 ? "GC" : "ACGGUUCN")};
    SCOPED_TRACE(rules.rna);
    const int n = static_cast<int>(rules.rna.size());
    const std::vector<Alignment> structures =
        all_structures(0, n, [&](int i, int j) { return j - i > 3 && rules.type(i, j) >= 0; });
    double z = 0;
    std::map<ResiduePair, double> expected;
    for (const Alignment& structure : structures) {
      const double weight = std::exp(-rules.energy(structure) / detail::kThermalEnergy);
      z += weight;
      for (const ResiduePair pair : structure) expected[pair] += weight;
    }
    std::vector<double> unpaired(n, 1);
    for (auto& [pair, weight] : expected) {
      unpaired[pair.i] -= weight /= z;
      unpaired[pair.j] -= weight;
    }
    const EnergyModel model("random", *tables);
    expect_pairs(detail::mccaskill<detail::Wide>({{"", rules.rna}, model.weights()}, 0).value().pairs, expected, 1e-12);
    const Folding folding = fold({"", rules.rna}, model, 0);
    EXPECT_NEAR(folding.free_energy, -std::log(z) * detail::kThermalEnergy / 100, 1e-12);
    expect_pairs(folding.pairs, expected, 1e-12);

    const auto gain = [&](const Alignment& structure) {
      double sum = 0;
      for (const ResiduePair pair : structure) sum += 2 * expected[pair] - unpaired[pair.i] - unpaired[pair.j];
      return sum;
    };
    EXPECT_NEAR(gain(bracket_pairs(folding.structure)), gain(std::ranges::max(structures, {}, gain)), 1e-12);
  }
}

TEST(Fold, WithinAGivenStructureEqualsEnumeration) {
  for (int seed = 0; seed < 30; ++seed) {
    detail::Random random(seed, 16);
    const auto tables = random_tables(random);
    const LoopByLoop rules{*tables, random_residues(random, 16 + seed % 5, "ACGGUUC")};
    SCOPED_TRACE(rules.rna);
    const std::vector<Alignment> structures = all_structures(
        0, static_cast<int>(rules.rna.size()), [&](int i, int j) { return j - i > 3 && rules.type(i, j) >= 0; });
    GivenStructure given{{"", rules.rna}, structures[random.below(structures.size())]};
    if (!given.pairs.empty() && seed % 2 == 0) {
      given.unpaired = {given.pairs.back().j};
      given.pairs.pop_back();
    }
    const auto is_banned = [&](ResiduePair pair) {
      return std::ranges::count(given.unpaired, pair.i) + std::ranges::count(given.unpaired, pair.j) > 0;
    };
    double z = 0;
    std::map<ResiduePair, double> expected;
    for (const Alignment& structure : structures) {
      if (!std::ranges::includes(structure, given.pairs) || std::ranges::any_of(structure, is_banned)) continue;
      const double weight = std::exp(-rules.energy(structure) / detail::kThermalEnergy);
      z += weight;
      for (const ResiduePair pair : structure) expected[pair] += weight;
    }
    for (auto& [pair, weight] : expected) weight /= z;
    const Folding folding = fold_within(given, EnergyModel("random", *tables), 1e-9);
    EXPECT_NEAR(folding.free_energy, -std::log(z) * detail::kThermalEnergy / 100, 1e-9);
    expect_pairs(folding.pairs, expected, 1e-9);
  }
}

TEST(Fold, EveryVectorTargetEqualsWideNumbers) {
  detail::Random random(1, 7);
  for (const EnergyModel& model : {EnergyModel::builtin(), EnergyModel("random", *random_tables(random))}) {
    const detail::Loops loops({"", random_residues(random, 130, "ACGGCU")}, model.weights());
    const detail::PairProbabilities wide = detail::mccaskill<detail::Wide>(loops, 1e-9).value();
    for_each_target([&] {
      const detail::PairProbabilities scaled = detail::mccaskill<double>(loops, 0).value();
      EXPECT_NEAR(scaled.log_z, wide.log_z, 1e-10);
      for (const WeightedPair& pair : wide.pairs)
        ASSERT_NEAR(weight_of(scaled.pairs, {pair.i, pair.j}), pair.weight, 1e-11);
    });
  }
}

TEST(Fold, SlowAWeakHairpinBesideAStrongOneIsNotLost) {
  // At one span their sums are more than a double's range apart.
  const auto hairpin = [](char left, char right) { return std::string(260, left) + "NNNN" + std::string(260, right); };
  const Sequence both{"", hairpin('G', 'C') + std::string(40, 'N') + hairpin('A', 'U')};
  const EnergyModel model = EnergyModel::builtin();
  EXPECT_FALSE(detail::mccaskill<double>({both, model.weights()}, 1e-5));
  const Folding folding = fold(both, model);
  EXPECT_GT(std::count(folding.structure.begin() + 564, folding.structure.end(), '('), 250);
}

TEST(Fold, SlowThreeThousandGAndCStayFinite) {
  const Folding folding = fold({"", std::string(1500, 'G') + std::string(1500, 'C')}, EnergyModel::builtin());
  EXPECT_NEAR(folding.free_energy, -3.32 * 1497, 10);  // a stack for each pair, but for the loop
  EXPECT_GT(std::ranges::count(folding.structure, '('), 1490);
}

TEST(Fold, TakesTAndLowerCaseAsU) {
  EXPECT_EQ(fold({"", "gggTtcgAAccc"}, EnergyModel::builtin()).free_energy,
            fold({"", "GGGUUCGAACCC"}, EnergyModel::builtin()).free_energy);
}

TEST(FoldData, AgreesWithRnafold) {
  SKIP_WITHOUT_DATA();
  const EnergyModel turner = read_energies(data_path("rna/rna_turner2004.par"));
  const detail::TextFile table = detail::TextFile::read(data_path("rna/energies.tsv"));
  detail::LineReader lines(table);
  lines.next();
  while (const auto line = lines.next_filled()) {
    const std::vector<std::string_view> fields = detail::words(*line);
    const Sequence rna{std::string(fields[0]), std::string(fields[5])};
    const Folding folding = fold(rna, turner, 0);
    EXPECT_NEAR(folding.free_energy, *detail::to_number(fields[2]), 1e-8) << rna.name;
    const std::vector<WeightedPair> expected =
        detail::parse_base_pairs(detail::TextFile::read(data_path("rna/bpp/" + rna.name + ".tsv")), rna);
    for (const WeightedPair& pair : expected)
      ASSERT_NEAR(weight_of(folding.pairs, {pair.i, pair.j}), pair.weight, 1e-8) << rna.name;
    EXPECT_EQ(std::ranges::count_if(folding.pairs, [](const WeightedPair& pair) { return pair.weight > 1e-5; }),
              expected.size());
  }
  EXPECT_EQ(lines.number(), 30);
}

TEST(Fold, CorrectionsOfZeroLeaveTheBuiltInEnergies) {
  const Sequence rna{"", "GCGGAUUUAGCUCAGUUGGGAGAGCGCCAGACUGAAGAUCUGGAGGUCCUGUGUUCGAUCCACAGAAUUCGCACCA"};
  const EnergyModel same = detail::corrected_energies(std::vector<double>(detail::kEnergyCorrections));
  EXPECT_NEAR(fold(rna, same).free_energy, fold(rna, EnergyModel::builtin()).free_energy, 1e-9);
}

TEST(Fold, AnAlignmentHasTheMeanOfItsRowsEnergies) {
  // The bias leaves four structures: the open chain, each of two stacked pairs alone, and both.
  const std::array<Sequence, 2> rows{{{"", "AGGCGAAAGCCA"}, {"", "UCAGUUCGCUGC"}}};
  const EnergyModel energies = EnergyModel::builtin();
  const std::array loops{detail::Loops(rows[0], energies.weights()), detail::Loops(rows[1], energies.weights())};
  detail::PairBias bias(12);
  for (int k = 0; k < 12 * 12; ++k) bias(k / 12, k % 12) = k == 12 * 2 + 9 || k == 12 * 3 + 8 ? 1 : 0;
  const auto mean = [&](auto weight) { return std::pow(weight(loops[0]), 0.75) * std::pow(weight(loops[1]), 0.25); };
  const double inner = mean([](const auto& row) { return row.exterior_stem(3, 8) * row.hairpin(3, 8); });
  const double outer = mean([](const auto& row) { return row.exterior_stem(2, 9) * row.hairpin(2, 9); });
  const double both =
      mean([](const auto& row) { return row.exterior_stem(2, 9) * row.small_loop(2, 9, 3, 8) * row.hairpin(3, 8); });
  const detail::PairProbabilities found =
      detail::mccaskill<double>(detail::MeanLoops({{loops[0], 3}, {loops[1], 1}}, bias), 0).value();
  EXPECT_NEAR(found.log_z, std::log(1 + inner + outer + both), 1e-9);
  EXPECT_NEAR(weight_of(found.pairs, {2, 9}), (outer + both) / (1 + inner + outer + both), 1e-9);
}

}  // namespace
}  // namespace robustalign::testing
