#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/msa/msa.hpp>
#include <robustalign/support/error.hpp>

#include "support/families.hpp"

#include <algorithm>
#include <filesystem>

namespace robustalign::testing {
namespace {

TEST(Msa, EveryRowIsItsInputOnAnyThreadCount) {
  for (int seed = 0; seed < 60; ++seed) {
    detail::Random random(seed, 5);
    const std::string_view letters = seed % 3 == 0 ? "ACGTUNacgt" : "ARNDCQEGHILKMFPSTWYVxbzu*";
    const std::string root = random_residues(random, 1 + static_cast<int>(random.below(40)), letters);
    std::vector<Sequence> sequences(1 + random.below(7), {"same name", root});
    for (Sequence& sequence : sequences) {
      const double kind = random.uniform();
      if (kind < 0.75) sequence.residues = kind < 0.15 ? root.substr(0, 1) : mutated(random, root, 0.5, letters);
    }
    MsaOptions options{.preset = static_cast<MsaPreset>(seed % 2),
                       .alphabet = seed % 3 == 0 ? Alphabet::nucleotide : Alphabet::protein};
    const Msa msa = align_family(sequences, options);
    expect_alignment_of(msa.rows, sequences);
    options.threads = 2;
    EXPECT_EQ(align_family(sequences, options).residue_confidence, msa.residue_confidence);
    sample_family(sequences, options, 2, [&](const MultipleAlignment& rows) { expect_alignment_of(rows, sequences); });
  }
}

TEST(Msa, SlowRecoversSimulatedFamiliesSmallAndLarge) {
  for (const auto& [sequences, model] : {std::pair(8, "wag"), std::pair(8, "k80"), std::pair(130, "wag")}) {
    const MultipleAlignment truth = simulated(sequences, 60, std::string_view(model) == "wag" ? 70 : 25, 1, model);
    const Msa msa = align_family(unaligned_sequences(truth), {.threads = 2});
    expect_alignment_of(msa.rows, truth);
    EXPECT_GT(score_alignment(truth, msa.rows).sp, 0.95) << sequences << model;
  }
}

TEST(Msa, SlowBlocksKeepTheirColumns) {
  for (const int sequences : {9, 170}) {
    MultipleAlignment truth = simulated(sequences, 40, 150, 2);
    const MultipleAlignment first(truth.begin(), truth.begin() + 4);
    const MultipleAlignment second(truth.begin() + 4, truth.end() - 1);
    const Msa msa = align_blocks(std::vector<MultipleAlignment>{first, second, {without_gaps(truth.back())}});
    expect_alignment_of(msa.rows, truth, true);
    for (const MultipleAlignment& block : {first, second}) {
      const Accuracy kept = score_alignment(block, msa.rows);
      EXPECT_EQ(kept.tc, 1);
      EXPECT_EQ(kept.precision, 1);
    }
  }
}

TEST(Msa, AUsersTreeIsFollowedAndChecked) {
  const std::vector<Sequence> sequences{{"a", "MKVLW"}, {"b extra", "MKVLW"}, {"c", "MRILW"}};
  MsaOptions options;
  options.tree = Tree{{{"c"}, {"a"}, {"", 0, {0, 1}}, {"b"}, {"", 0, {2, 3}}}};
  EXPECT_EQ(align_family(sequences, options).tree.leaves(), (std::vector{2, 0, 1}));
  std::vector<Sequence> described = sequences;
  described[1].name = "Homo sapiens";
  options.tree->nodes[3].name = "Homo_sapiens";
  EXPECT_EQ(align_family(described, options).tree.leaves(), (std::vector{2, 0, 1}));
  options.tree->nodes[3].name = "d";
  EXPECT_TRUE(contains(message_of<InputError>([&] { align_family(sequences, options); }), "'d'"));
}

TEST(Msa, StableColumnsAreInTheAlignmentAtEitherEnd) {
  const std::vector<Sequence> sequences = unaligned_sequences(simulated(2, 150, 260, 3));
  const Msa msa = align_family(sequences, {.range = PamRange{40, 400}});
  Alignment stable;
  ResiduePair at;
  for (std::size_t column = 0; column < msa.stable.size(); ++column) {
    const ResiduePair advance{msa.rows[0].residues[column] != '-' ? 1 : 0, msa.rows[1].residues[column] != '-' ? 1 : 0};
    if (msa.stable[column] && advance == ResiduePair{1, 1}) stable.push_back(at);
    at = {at.i + advance.i, at.j + advance.j};
  }
  EXPECT_GT(std::count(msa.stable.begin(), msa.stable.end(), false), 0);
  for (const double distance : {40, 400}) {
    const Msa at_one = align_family(sequences, {.range = PamRange{distance, distance}});
    EXPECT_TRUE(std::ranges::includes(matched_pairs(at_one.rows[0].residues, at_one.rows[1].residues), stable));
  }
  EXPECT_THROW(trimmed(Msa{.rows = msa.rows}, 0.3), OptionError);
  const Msa kept = trimmed(msa, 0.3);
  EXPECT_EQ(kept.rows[1].residues.size(),
            std::ranges::count_if(msa.column_confidence, [](double sure) { return sure >= 0.3; }));
  EXPECT_EQ(kept.stable.size(), kept.rows[1].residues.size());
  EXPECT_GT(kept.stable.size(), 0);
}

TEST(Msa, AJobThatWouldNotFitIsRefused) {
  const std::vector<Sequence> sequences(3000, {"x", std::string(300, 'W')});
  EXPECT_TRUE(contains(message_of<LimitError>([&] { align_family(sequences, {.preset = MsaPreset::probalign}); }),
                       "needs about"));
}

TEST(MsaData, SlowTheProbalignPresetIsAsAccurateAsProbalign) {
  SKIP_WITHOUT_DATA();
  for (const auto& [set, sp, tc] : {std::tuple("BB11", 69.5, 45.7), std::tuple("BB12", 94.6, 86.7)}) {
    Accuracy sum;
    double families = 0;
    for (const auto& entry : std::filesystem::directory_iterator(data_path("balibase3/in"))) {
      if (!entry.path().filename().string().starts_with(set)) continue;
      const Msa msa = align_family(read_sequences(entry.path()).sequences, {.preset = MsaPreset::probalign});
      const Accuracy accuracy =
          score_alignment(read_alignment(data_path("balibase3/ref/" + entry.path().filename().string())), msa.rows);
      sum = {sum.sp + 100 * accuracy.sp, sum.tc + 100 * accuracy.tc};
      ++families;
    }
    EXPECT_NEAR(sum.sp / families, sp, 0.5);
    EXPECT_NEAR(sum.tc / families, tc, 1.5);
  }
}

// The floors lie between our figures and those of the best peer, in docs/benchmarks.md.
TEST(MsaData, SlowTheDefaultBeatsItsPeersOnRealFamilies) {
  SKIP_WITHOUT_DATA();
  for (const auto& [folder, prefix, sp, tc] :
       {std::tuple("balibase3", "BB11", 73.0, 49.0), std::tuple("bralibase-k10", "", 92.0, 78.0)}) {
    Accuracy sum;
    double families = 0;
    for (const auto& entry : std::filesystem::directory_iterator(data_path(std::string(folder) + "/ref"))) {
      if (!entry.path().filename().string().starts_with(prefix)) continue;
      const MultipleAlignment reference = read_alignment(entry.path());
      const Accuracy accuracy = score_alignment(reference, align_family(unaligned_sequences(reference)).rows);
      sum = {sum.sp + 100 * accuracy.sp, sum.tc + 100 * accuracy.tc};
      ++families;
    }
    EXPECT_GT(sum.sp / families, sp) << folder;
    EXPECT_GT(sum.tc / families, tc) << folder;
  }
}

}  // namespace
}  // namespace robustalign::testing
