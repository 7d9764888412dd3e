#include <robustalign/sequence/detail/genetic_code.hpp>
#include <robustalign/sequence/detail/words.hpp>

#include <gtest/gtest.h>

namespace robustalign::testing {
namespace {

TEST(GeneticCode, TranslatesWhatCanMeanOnlyOneThing) {
  const auto letter = [](int number, const char* codon) {
    return detail::GeneticCode(number).translate(detail::encode({"", codon}, Alphabet::nucleotide));
  };
  EXPECT_EQ(letter(1, "aug"), 'M');
  EXPECT_EQ(letter(1, "GCN"), 'A');
  EXPECT_EQ(letter(1, "TRA"), '*');
  EXPECT_EQ(letter(2, "TRA"), 'X');
  EXPECT_EQ(letter(2, "ATR"), 'M');
  EXPECT_EQ(letter(3, "CTN"), 'T');
  EXPECT_EQ(letter(1, "GC"), 'X');
}

TEST(Words, SkipAmbiguousLettersAndFillTheirType) {
  const auto words = [](const char* bases, int k) {
    return detail::distinct_words(detail::encode({"", bases}, Alphabet::nucleotide), Alphabet::nucleotide, k);
  };
  EXPECT_EQ(words("CANACGNTAC", 2), (std::vector<detail::Word>{1, 4, 6, 12}));
  EXPECT_EQ(words("TTTTTTTTTTTTTTTTA", 16), (std::vector<detail::Word>{0xFFFFFFFC, 0xFFFFFFFF}));
}

}  // namespace
}  // namespace robustalign::testing
