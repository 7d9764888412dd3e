#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/support/error.hpp>

#include "support/harness.hpp"

namespace robustalign::testing {
namespace {

TEST(Accuracy, CountsOnlyTheCoreAndMatchesRowsByName) {
  const MultipleAlignment reference{{"x", "MKVw"}, {"y", "MK-w"}, {"z", "-KVw"}};
  const Accuracy accuracy =
      score_alignment(reference, {{"z note", "-kvw"}, {"other", "AAAA"}, {"x", "MKVW"}, {"y", "M-KW"}});
  EXPECT_DOUBLE_EQ(accuracy.sp, 3.0 / 5);
  EXPECT_DOUBLE_EQ(accuracy.tc, 2.0 / 3);
  EXPECT_DOUBLE_EQ(accuracy.precision, 3.0 / 5);
  EXPECT_EQ(reference_pairs(reference, {"", "KVW"}, {"", "MKVW"}), (Alignment{{0, 1}, {1, 2}}));
}

TEST(Accuracy, NamesTheRowThatIsMissingOrChanged) {
  const MultipleAlignment reference{{"x", "MKV"}, {"y", "MKV"}};
  EXPECT_TRUE(contains(message_of<InputError>([&] {
                         score_alignment(reference, {{"x", "MKV"}});
                       }),
                       "row 'y' of the reference is missing"));
  EXPECT_TRUE(contains(message_of<InputError>([&] {
                         score_alignment(reference, {{"x", "MKV"}, {"y", "MRV"}});
                       }),
                       "row 'y' has other residues"));
}

TEST(Accuracy, TellsRepeatedNamesApartByTheirResidues) {
  EXPECT_EQ(detail::match_rows({{"x", "MK"}, {"x", "MW"}}, {{"x", "MW"}, {"x", "MK"}}),
            (std::vector<std::size_t>{1, 0}));
  EXPECT_EQ(detail::match_rows({{"x", "MK"}, {"x", "MW"}}, {{"x_2", "MW"}, {"x", "MK"}}),
            (std::vector<std::size_t>{1, 0}));
}

TEST(AccuracyData, BalibasesOwnFilesGiveTheSameReference) {
  SKIP_WITHOUT_DATA();
  for (const std::string family : {"BB11001", "BB11002"}) {
    const MultipleAlignment xml = read_alignment(data_path("balibase3/native/" + family + ".xml"));
    EXPECT_EQ(xml, read_alignment(data_path("balibase3/ref/" + family + ".fa")));
    EXPECT_EQ(score_alignment(xml, read_alignment(data_path("balibase3/native/" + family + ".msf"))).tc, 1);
  }
}

}  // namespace
}  // namespace robustalign::testing
