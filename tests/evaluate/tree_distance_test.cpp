#include <robustalign/evaluate/detail/tree_distance.hpp>
#include <robustalign/io/detail/newick.hpp>

#include <gtest/gtest.h>

namespace robustalign::testing {
namespace {

TEST(TreeDistance, CountsTheBranchesThatDifferWhateverTheRoot) {
  const auto from_first = [](const char* other) {
    return detail::tree_distance(detail::parse_tree({"a", "((a,b),(c,(d,e)));"}), detail::parse_tree({"b", other}));
  };
  EXPECT_EQ(from_first("(e,d,(c,(b,a)));"), 0);
  EXPECT_EQ(from_first("((a,c),b,(d,e));"), 0.5);
  EXPECT_EQ(from_first("((a,d),c,(b,e));"), 1);
  EXPECT_EQ(from_first("((a,b),((d,x),e));"), 0);
}

}  // namespace
}  // namespace robustalign::testing
