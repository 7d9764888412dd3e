#include <robustalign/support/error.hpp>

#include "support/families.hpp"

#include <algorithm>

namespace robustalign::testing {
namespace {

TEST(Assess, FindsAShiftedStretchAndLeavesTheRows) {
  MultipleAlignment rows = simulated(4, 80, 40, 1);
  for (Sequence& row : rows) row.residues.insert(&row == &rows[2] ? 20 : 40, "---");
  const FamilyAlignment judged = assess(rows);
  EXPECT_EQ(judged.gapped(), rows);
  EXPECT_EQ(std::ranges::min(judged.rows, {}, &PlacedRow::mean_confidence).record, 2);
  const Msa dense = judged.dense();
  EXPECT_LT(dense.residue_confidence[2][30], 0.1);
  EXPECT_GT(dense.residue_confidence[2][10], 0.9);
  EXPECT_NEAR(judged.column_confidence[30], 0.5, 0.2);
  EXPECT_EQ(judged.agreement[30], 0.5);
  EXPECT_EQ(judged.agreement[10], 1);
}

TEST(Assess, OfOurOwnAlignmentGivesItsOwnConfidences) {
  const FamilyAlignment own = align_compactly(loose_blocks(simulated(5, 50, 200, 2)));
  const FamilyAlignment judged = assess(own.gapped());
  EXPECT_EQ(judged.column_confidence, own.column_confidence);
  EXPECT_EQ(std::ranges::min(judged.agreement), 1);
}

TEST(Assess, CopiesAreSureOnlyWhereTheirRowsAgree) {
  const std::string letters = "MKVLWAAGHEDCYRSTNPQF";
  EXPECT_EQ(assess({{"a", letters}, {"b", letters}}).column_confidence, std::vector(letters.size(), 1.0));
  EXPECT_LT(std::ranges::max(assess({{"a", letters + "--"}, {"b", "--" + letters}}).column_confidence), 0.4);
}

TEST(Filter, MasksDropsAndTrimsAndMapsTheColumns) {
  FamilyAlignment alignment{.width = 5, .column_confidence = {0.9, 0.4, 0.9, 0, 0.9}, .block_columns = {{0, 2, 4}}};
  alignment.rows = {{{"a", "ACD"}, {0, 1, 2}, {0.9F, 0.4F, 0.9F}, 0.7},
                    {{"b", "EFGH"}, {0, 1, 2, 4}, {0.9F, 0.4F, 0.3F, 0}, 0.5},
                    {{"c", "IK"}, {0, 3}, {0.1F, 0}, 0.1, 0.01, true}};
  const auto rows = [&](const Filter& filter) {
    std::string all;
    for (const Sequence& row : filtered(alignment, filter).gapped()) all += row.residues + ' ';
    return all;
  };
  EXPECT_EQ(rows({}), "ACD-- EFG-H I--K- ");
  EXPECT_EQ(rows({.drop_strangers = true}), "ACD- EFGH ");
  EXPECT_EQ(rows({.least_row_confidence = 0.6}), "ACD ");
  EXPECT_EQ(rows({.least_column_confidence = 0.5}), "AD- EGH I-- ");
  EXPECT_EQ(rows({.most_gaps = 0.4}), "ACD EFG I-- ");
  EXPECT_EQ(rows({.drop_strangers = true, .most_gaps = 0}), "ACD EFG ");
  EXPECT_EQ(rows({.least_residue_confidence = 0.35}), "ACD-- EFX-H X--K- ");
  const FamilyAlignment twice = filtered(filtered(alignment, {.least_column_confidence = 0.5}), {.most_gaps = 0.4});
  EXPECT_EQ(twice.original_columns, (std::vector{0, 2}));
  EXPECT_EQ(twice.block_columns[0], (std::vector{0, 1, -1}));
  alignment.column_confidence.clear();
  EXPECT_THROW(filtered(alignment, {.least_column_confidence = 0.5}), OptionError);
}

}  // namespace
}  // namespace robustalign::testing
