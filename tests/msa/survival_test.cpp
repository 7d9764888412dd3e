// Families with what users' families hold: fragments, strangers, copies, missing data and both strands.
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/msa/detail/pipeline.hpp>
#include <robustalign/sequence/detail/strand.hpp>

#include "support/families.hpp"

#include <algorithm>

namespace robustalign::testing {
namespace {

struct Kind {
  const char* model;
  std::string_view letters;
  double diameter;
  /// Residues that say as much as one amino acid.
  int scale;
};
constexpr std::array kKinds{Kind{"wag", kAminoAcids, 150, 1}, Kind{"k80", "ACGT", 45, 2}};

/// With a backbone so small that a quick test has members to place.
FamilyAlignment on_small_backbone(std::span<const MultipleAlignment> blocks, const MsaOptions& options = {}) {
  detail::Recipe recipe = detail::recipe_for(
      options, guess_alphabet(std::vector{without_gaps(blocks[0][0]), without_gaps(blocks.back()[0])}));
  recipe.most_in_backbone = 4;
  return detail::run_pipeline(detail::FamilyTask::align, recipe, blocks, options);
}

int sure_columns(const FamilyAlignment& alignment) {
  return static_cast<int>(std::ranges::count_if(alignment.column_confidence, [](double p) { return p >= 0.8; }));
}

bool lies_at(const PlacedRow& piece, const PlacedRow& whole, std::size_t start) {
  std::size_t right = 0;
  for (std::size_t k = 0; k < piece.columns.size(); ++k) right += piece.columns[k] == whole.columns[start + k] ? 1 : 0;
  return 10 * right >= 9 * piece.columns.size();
}

TEST(Survival, FragmentsLandInTheirPlaces) {
  for (const Kind& kind : kKinds) {
    for (int seed = 0; seed < 4; ++seed) {
      detail::Random random(seed, 7);
      const MultipleAlignment truth = simulated(5, 70 * kind.scale, kind.diameter, seed, kind.model);
      const bool added = seed % 2 == 1;
      std::vector<MultipleAlignment> blocks = added ? std::vector(1, truth) : loose_blocks(truth);
      std::vector<std::size_t> starts;
      for (const Sequence& row : truth) {
        const std::string whole = without_gaps(row).residues;
        const std::size_t length = 20UL * kind.scale;
        std::string piece = whole.substr(starts.emplace_back(random.below(whole.size() - length)), length);
        if (seed >= 2) piece[length / 2] = piece[length / 2] == 'A' ? 'C' : 'A';
        blocks.push_back({{"piece", piece}});
      }
      for (const FamilyAlignment& alignment : {align_compactly(blocks), on_small_backbone(blocks)}) {
        for (std::size_t k = 0; k < truth.size(); ++k)
          EXPECT_TRUE(lies_at(alignment.rows[truth.size() + k], alignment.rows[k], starts[k]))
              << kind.model << seed << k;
      }
    }
  }
}

TEST(Survival, TiledReadsLineUpWithNoWholeSequence) {
  for (const Kind& kind : kKinds) {
    detail::Random random(1, 8);
    const std::size_t shift = 16UL * kind.scale;
    const std::string whole = random_residues(random, 200 * kind.scale, kind.letters);
    std::vector<Sequence> reads;
    for (std::size_t start = 0; start + 2 * shift <= whole.size(); start += shift)
      reads.push_back({"read", whole.substr(start, 2 * shift)});
    const FamilyAlignment alignment = align_compactly(loose_blocks(reads));
    for (std::size_t k = 0; k < reads.size(); ++k) {
      EXPECT_EQ(alignment.rows[k].columns[0], k * shift) << kind.model;
      EXPECT_GT(alignment.rows[k].related, 0.99);
    }
  }
}

TEST(Survival, OddRecordsDoNoHarmToTheOthers) {
  for (const Kind& kind : kKinds) {
    detail::Random random(2, 9);
    const MultipleAlignment truth = simulated(5, 80 * kind.scale, kind.diameter, 3, kind.model);
    const FamilyAlignment alone = align_compactly(loose_blocks(truth));
    const std::string first = without_gaps(truth[0]).residues;
    const std::size_t third = first.size() / 3;
    const std::array odd{random_residues(random, 90 * kind.scale, kind.letters),
                         std::string(first.rbegin(), first.rend()), first.substr(third, 12),
                         first.substr(0, third) + first.substr(2 * third),
                         std::string(first).replace(third, third, third, kind.scale == 1 ? 'X' : 'N')};
    for (std::size_t k = 0; k < odd.size(); ++k) {
      std::vector<MultipleAlignment> blocks = loose_blocks(truth);
      blocks.push_back({{"odd", odd[k]}});
      const FamilyAlignment beside = align_compactly(blocks);
      EXPECT_GT(score_alignment(truth, beside.gapped()).sp, score_alignment(truth, alone.gapped()).sp - 0.02)
          << kind.model << k;
      EXPECT_GT(sure_columns(beside), 0.9 * sure_columns(alone)) << kind.model << k;
      EXPECT_EQ(std::ranges::count(beside.rows, true, &PlacedRow::stranger), beside.rows.back().stranger ? 1 : 0);
      if (k != 2) {
        EXPECT_EQ(beside.rows.back().stranger, k < 2) << kind.model << k;
      }
    }
  }
}

TEST(Survival, NeitherOrderNorCopiesNorThreadsChangeTheRows) {
  for (const Kind& kind : kKinds) {
    const MultipleAlignment truth = simulated(9, 40 * kind.scale, 1.5 * kind.diameter, 4, kind.model);
    std::vector<MultipleAlignment> blocks = loose_blocks(truth);
    const FamilyAlignment first = on_small_backbone(blocks);
    expect_alignment_of(first.gapped(), truth);
    std::ranges::reverse(blocks);
    const FamilyAlignment reversed = on_small_backbone(blocks, {.threads = 2});
    blocks.push_back(blocks[2]);
    const FamilyAlignment with_copy = on_small_backbone(blocks, {.confidence = false});
    for (std::size_t k = 0; k < truth.size(); ++k) {
      EXPECT_EQ(reversed.rows[truth.size() - 1 - k].columns, first.rows[k].columns);
      EXPECT_EQ(reversed.rows[truth.size() - 1 - k].confidence, first.rows[k].confidence);
      EXPECT_EQ(with_copy.rows[k].columns, reversed.rows[k].columns);
    }
    EXPECT_EQ(with_copy.rows.back().columns, with_copy.rows[2].columns);
    EXPECT_EQ(with_copy.tree.leaves().size(), blocks.size());
  }
}

TEST(Survival, BlocksKeepEveryColumnEvenEmptyOnes) {
  MultipleAlignment truth = simulated(14, 40, 100, 5);
  for (Sequence& row : truth) row.residues = "-" + row.residues.insert(9, "--") + "-";
  const MultipleAlignment large(truth.begin(), truth.begin() + 8);
  std::vector<MultipleAlignment> added = loose_blocks(std::span(truth).subspan(8));
  added.insert(added.begin(), large);
  const std::vector<MultipleAlignment> merged{large, {truth.begin() + 8, truth.end()}};
  for (const std::vector<MultipleAlignment>& blocks : {added, merged}) {
    for (const FamilyAlignment& alignment :
         {align_compactly(blocks), on_small_backbone(blocks), on_small_backbone(blocks, {.confidence = false})}) {
      expect_alignment_of(alignment.gapped(), truth, true);
      EXPECT_GT(score_alignment(truth, alignment.gapped()).sp, 0.9);
      EXPECT_EQ(alignment.tree.leaves().size(), blocks.size());
      for (std::size_t k = 0; k < large.size(); ++k) {
        const std::string row = alignment.gapped(k).residues;
        std::string kept;
        for (const int column : alignment.block_columns[0]) kept += row[column];
        EXPECT_EQ(kept, large[k].residues);
      }
    }
  }
}

TEST(Survival, RecordsOnTheOtherStrandAreFoundAndTurned) {
  for (const double diameter : {10, 55}) {  // the second is too distant for k-mers
    const MultipleAlignment truth = simulated(5, 250, diameter, 6, "k80");
    std::vector<MultipleAlignment> blocks = loose_blocks(truth);
    for (const int k : {0, 3}) blocks[k][0] = detail::reverse_complement(blocks[k][0]);
    const FamilyAlignment as_given = align_compactly(blocks);
    const FamilyAlignment turned = align_compactly(blocks, {.both_strands = true});
    EXPECT_EQ(turned.gapped(), align_compactly(loose_blocks(truth)).gapped());
    for (int k = 0; k < 5; ++k) {
      EXPECT_EQ(as_given.rows[k].strand, k % 3 == 0 ? Strand::opposite : Strand::given);
      EXPECT_EQ(turned.rows[k].strand, k % 3 == 0 ? Strand::turned : Strand::given);
    }
  }
}

}  // namespace
}  // namespace robustalign::testing
