#include <robustalign/pairwise/detail/anchors.hpp>

#include <robustalign/pairwise/detail/tuning.hpp>
#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/sequence/detail/words.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

namespace robustalign::detail {
namespace {

/// Each with its start, in order of the words.
std::vector<std::pair<Word, int>> unique_words(const Codes& codes, Alphabet alphabet, int k) {
  std::vector<std::pair<Word, int>> all;
  all.reserve(codes.size());
  for_each_word(codes, alphabet, k, [&](Word word, int start) { all.emplace_back(word, start); });
  std::ranges::sort(all, {}, &std::pair<Word, int>::first);
  std::vector<std::pair<Word, int>> once;
  for (std::size_t at = 0; at < all.size(); ++at) {
    if ((at == 0 || all[at - 1].first != all[at].first) && (at + 1 == all.size() || all[at + 1].first != all[at].first))
      once.push_back(all[at]);
  }
  return once;
}

/// The starts of the words that each has once, in order of a.
Alignment shared_starts(const Codes& a, const Codes& b, Alphabet alphabet, int k) {
  const std::vector<std::pair<Word, int>> of_b = unique_words(b, alphabet, k);
  std::vector<int> partners(a.size(), -1);
  auto next = of_b.begin();
  for (const auto& [word, i] : unique_words(a, alphabet, k)) {
    while (next != of_b.end() && next->first < word) ++next;
    if (next != of_b.end() && next->first == word) partners[i] = next->second;
  }
  Alignment starts;
  for (int i = 0; i < std::ssize(a); ++i) {
    if (partners[i] >= 0) starts.push_back({i, partners[i]});
  }
  return starts;
}

/// The longest subsequence in which j rises too, by patience sorting: of the chains of k + 1 starts so far, tails[k]
/// ends the one with the least last j.
Alignment longest_chain(const Alignment& starts) {
  std::vector<int> tails;
  std::vector<int> previous(starts.size());
  for (int k = 0; k < std::ssize(starts); ++k) {
    const auto j_of = [&](int tail) { return starts[tail].j; };
    const auto pile = !tails.empty() && j_of(tails.back()) < starts[k].j
                          ? tails.end()
                          : std::ranges::lower_bound(tails, starts[k].j, {}, j_of);
    previous[k] = pile == tails.begin() ? -1 : pile[-1];
    *(pile == tails.end() ? tails.insert(pile, k) : pile) = k;
  }
  Alignment chain;
  for (int k = tails.empty() ? -1 : tails.back(); k >= 0; k = previous[k]) chain.push_back(starts[k]);
  std::ranges::reverse(chain);
  return chain;
}

/// Words that follow on are one anchor. One that overlaps the last on another diagonal is left out.
std::vector<Anchor> as_runs(const Alignment& chain, int k) {
  std::vector<Anchor> runs;
  for (const auto [i, j] : chain) {
    const Anchor last = runs.empty() ? Anchor{} : runs.back();
    if (!runs.empty() && i - last.i == j - last.j && i <= last.i + last.length) {
      runs.back().length = i + k - last.i;
    } else if (i >= last.i + last.length && j >= last.j + last.length) {
      runs.push_back({i, j, k});
    }
  }
  return runs;
}

int jump_between(const Anchor& first, const Anchor& second) {
  return std::abs((second.j - second.i) - (first.j - first.i));
}

using tuning::kLongGap;

/// Leaves out the short ones that lie off their neighbours' diagonals, as chance matches do.
std::vector<Anchor> without_strays(const std::vector<Anchor>& runs, int k) {
  std::vector<Anchor> kept;
  for (std::size_t at = 0; at < runs.size(); ++at) {
    if (runs[at].length >= 2 * k || (at > 0 && jump_between(runs[at - 1], runs[at]) < kLongGap) ||
        (at + 1 < runs.size() && jump_between(runs[at], runs[at + 1]) < kLongGap))
      kept.push_back(runs[at]);
  }
  return kept;
}

/// A gap that takes out one copy of a repeat can slide by its own length.
std::vector<Anchor> clear_of_long_gaps(const std::vector<Anchor>& runs) {
  const auto slide = [&](std::size_t at) {
    const int jump = jump_between(runs[at - 1], runs[at]);
    return jump < kLongGap ? 0 : std::min(jump, tuning::kFarthestSlide);
  };
  std::vector<int> firsts(runs.size());
  for (std::size_t at = 1; at < runs.size(); ++at) firsts[at] = std::max(firsts[at - 1], runs[at].i + slide(at));
  std::vector<Anchor> kept;
  int end = runs.empty() ? 0 : runs.back().i + runs.back().length;
  for (std::size_t at = runs.size(); at-- > 0;) {
    const Anchor run = runs[at];
    end = std::min(end, run.i + run.length - (at + 1 < runs.size() ? slide(at + 1) : 0));
    const int first = std::max(run.i, firsts[at]);
    if (first < end) kept.push_back({first, run.j + first - run.i, end - first});
  }
  std::ranges::reverse(kept);
  return kept;
}

/// Long enough that chance gives about one match.
int word_length(const Codes& a, const Codes& b, Alphabet alphabet) {
  const double cells = static_cast<double>(a.size() + 1) * static_cast<double>(b.size() + 1);
  return std::clamp(static_cast<int>(std::ceil(std::log(cells) / std::log(tuning::kLettersPerMatch[alphabet]))),
                    tuning::kShortestAnchorWord, tuning::kLongestAnchorWord[alphabet]);
}

/// The longest chain of all the starts that passes through the middle of the longest chain of the rest.
Alignment chain_through(const Alignment& rest, Alignment all) {
  const Alignment own = longest_chain(rest);
  const ResiduePair middle = own[own.size() / 2];
  std::erase_if(all, [&](ResiduePair start) { return (start.i < middle.i) != (start.j < middle.j); });
  return longest_chain(all);
}

/// Each start goes on with the first block that ended shortly before it, on about its diagonal.
std::vector<SharedBlock> blocks_of(const Alignment& starts, int k) {
  std::vector<SharedBlock> blocks;
  std::vector<SharedBlock> open;
  const auto close_before = [&](int i) {
    std::erase_if(open, [&](const SharedBlock& block) {
      const bool has_ended = i - block.in_a.end > tuning::kLongestGapInBlock;
      if (has_ended && block.in_a.size() >= tuning::kShortestBlock) blocks.push_back(block);
      return has_ended;
    });
  };
  for (const ResiduePair start : starts) {
    close_before(start.i);
    const auto block = std::ranges::find_if(open, [&](const SharedBlock& each) {
      return std::abs((start.j - start.i) - (each.in_b.end - each.in_a.end)) < kLongGap;
    });
    SharedBlock& own = block != open.end() ? *block : open.emplace_back(SharedBlock{{start.i}, {start.j}});
    own.in_a.end = start.i + k;
    own.in_b.end = start.j + k;
  }
  close_before(std::numeric_limits<int>::max());
  return blocks;
}

}  // namespace

std::vector<Anchor> anchors_between(const Codes& a, const Codes& b, Alphabet alphabet) {
  std::vector<std::vector<Anchor>> chains = anchor_chains(a, b, alphabet, 1);
  return chains.empty() ? std::vector<Anchor>{} : std::move(chains[0]);
}

std::vector<std::vector<Anchor>> anchor_chains(const Codes& a, const Codes& b, Alphabet alphabet, std::size_t most) {
  const int k = word_length(a, b, alphabet);
  const Alignment starts = shared_starts(a, b, alphabet, k);
  std::vector<std::vector<Anchor>> chains;
  for (Alignment rest = starts; 10 * rest.size() > (10 - tuning::kTenthsInOrder) * starts.size();) {
    if (chains.size() == most) return {};
    const Alignment chain = chains.empty() ? longest_chain(starts) : chain_through(rest, starts);
    chains.push_back(clear_of_long_gaps(without_strays(as_runs(chain, k), k)));
    const Alignment before = std::exchange(rest, {});
    std::ranges::set_difference(before, chain, std::back_inserter(rest));
  }
  return chains;
}

std::vector<SharedBlock> shared_blocks(const Codes& a, const Codes& b) {
  const int k = word_length(a, b, Alphabet::nucleotide);
  const auto n = static_cast<int>(b.size());
  std::vector<SharedBlock> blocks = blocks_of(shared_starts(a, b, Alphabet::nucleotide, k), k);
  for (const SharedBlock& block : blocks_of(shared_starts(a, reverse_complement(b), Alphabet::nucleotide, k), k))
    blocks.push_back({block.in_a, {n - block.in_b.end, n - block.in_b.first}, true});
  return blocks;
}

}  // namespace robustalign::detail
