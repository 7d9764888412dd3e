#include "families.hpp"

#include <robustalign/evaluate/simulate.hpp>

#include <algorithm>

namespace robustalign::testing {

MultipleAlignment simulated(int sequences, int length, double diameter, std::uint64_t seed, const char* model) {
  return simulate_family(balanced_tree(sequences, Pam{diameter}), RateModel::builtin(model),
                         {.length = length, .insertion_rate = 2e-4, .deletion_rate = 2e-4, .seed = seed});
}

std::vector<MultipleAlignment> loose_blocks(std::span<const Sequence> sequences) {
  std::vector<MultipleAlignment> blocks;
  for (const Sequence& sequence : sequences) blocks.push_back({without_gaps(sequence)});
  return blocks;
}

void expect_alignment_of(const MultipleAlignment& rows, std::span<const Sequence> sequences, bool with_empty_columns) {
  ASSERT_EQ(rows.size(), sequences.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    EXPECT_EQ(without_gaps(rows[k]), without_gaps(sequences[k]));
    EXPECT_EQ(rows[k].residues.size(), rows[0].residues.size());
  }
  for (std::size_t column = 0; column < rows[0].residues.size() && !with_empty_columns; ++column) {
    EXPECT_TRUE(std::ranges::any_of(rows, [&](const Sequence& row) { return row.residues[column] != '-'; }));
  }
}

}  // namespace robustalign::testing
