#include <robustalign/sequence/alignment.hpp>
#include <robustalign/support/error.hpp>

#include "support/enumeration.hpp"

namespace robustalign::testing {
namespace {

TEST(GappedRows, GiveBackTheirPairsAndResidues) {
  for (const Mode mode : {Mode::global, Mode::free_ends}) {
    for (const Alignment& alignment : all_alignments(4, 3)) {
      const GappedRows rows = gapped_rows(alignment, "mKVW", "ACD", mode);
      EXPECT_EQ(matched_pairs(rows.a, rows.b), alignment);
      EXPECT_EQ(without_gaps({"", rows.a}).residues, "mKVW");
      EXPECT_EQ(without_gaps({"", rows.b}).residues, "ACD");
    }
  }
}

TEST(GappedRows, KeepTheFreeOverhangOutermost) {
  EXPECT_EQ(gapped_rows({{2, 1}}, "AAWC", "DWEE"), (GappedRows{"-AAW--C", "D--WEE-"}));
  EXPECT_EQ(gapped_rows({{2, 1}}, "AAWC", "DWEE", Mode::free_ends), (GappedRows{"AA-WC--", "--DW-EE"}));
  EXPECT_EQ(gapped_rows({{2, 1}}, "AAWC", "DWEE", Mode::local), (GappedRows{"W", "W"}));
}

TEST(GappedRows, HaveACigarAndAnIdentity) {
  const GappedRows rows{"acGU--A", "ACCTGG-"};
  EXPECT_EQ(cigar(rows), "4M2I1D");
  EXPECT_DOUBLE_EQ(identity(rows, Alphabet::nucleotide), 3.0 / 7);
}

TEST(AlphabetGuess, LetsShortRecordsFollowTheOthers) {
  const auto guess = [](const char* a, const char* b) {
    return guess_alphabet(std::vector<Sequence>{{"one", a}, {"two", b}});
  };
  EXPECT_EQ(guess("ACGT", "acgun"), Alphabet::nucleotide);
  EXPECT_EQ(guess("GCCGAT", "SAYSASK"), Alphabet::protein);
  EXPECT_EQ(guess("AAAWW", "WW"), Alphabet::protein);
  EXPECT_EQ(guess("ACGUACGUAGCUAGCUAGCUAGCAU", "RYKM"), Alphabet::nucleotide);
  EXPECT_TRUE(contains(message_of<InputError>([&] { guess("MKVLFE", "ACGUACGUAGCUAGCUAGCUAGCAU"); }),
                       "'two' looks like DNA or RNA"));
}

}  // namespace
}  // namespace robustalign::testing
