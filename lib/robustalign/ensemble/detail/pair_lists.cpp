#include <robustalign/ensemble/detail/pair_lists.hpp>

#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {

void check_least_probability(double least) {
  if (!(least >= 0 && least <= 1))
    throw OptionError("the least probability to list must lie between 0 and 1, such as 0.01");
}

void add_times(std::vector<WeightedPair>& sum, double factor, std::vector<WeightedPair> more) {
  for (WeightedPair& pair : more) pair.weight *= factor;
  if (sum.empty()) return sum.swap(more);
  // Most pairs of a later list are there already; the others move to its front.
  auto next = sum.begin();
  auto absent = more.begin();
  for (const WeightedPair& pair : more) {
    while (next != sum.end() && next->pair() < pair.pair()) ++next;
    if (next != sum.end() && next->pair() == pair.pair()) {
      next->weight += pair.weight;
    } else {
      *absent++ = pair;
    }
  }
  more.erase(absent, more.end());
  const auto middle = sum.insert(sum.end(), more.begin(), more.end());
  std::ranges::inplace_merge(sum, middle, {}, &WeightedPair::pair);
}

void keep_from(std::vector<WeightedPair>& pairs, double least) {
  auto next = pairs.begin();
  for (const WeightedPair pair : pairs) {
    *next = {pair.i, pair.j, std::min(pair.weight, 1.0)};
    next += pair.weight >= least ? 1 : 0;  // a branch would be taken at random
  }
  pairs.erase(next, pairs.end());
}

void require_room_for_pairs(std::size_t pairs, std::uint64_t bytes) {
  constexpr std::size_t kCopies = 2;  // while a list moves to more room
  if (kCopies * sizeof(WeightedPair) * pairs <= bytes) return;
  throw LimitError(fmt::format("so many pairs reach the least probability that their list passes the limit of {}",
                               format_bytes(static_cast<double>(bytes))),
                   true);
}

}  // namespace robustalign::detail
