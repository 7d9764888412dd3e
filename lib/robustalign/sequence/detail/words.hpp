#pragma once

#include <robustalign/sequence/detail/codes.hpp>

#include <cmath>
#include <span>

namespace robustalign::detail {

/// A k-mer of plain residues, as a number in the base of their count. It holds 7 amino acids or 16 bases.
using Word = std::uint32_t;

/// Calls visit(word, start) for each k-mer that has no ambiguous letter, from left to right.
template <class Visit>
void for_each_word(const Codes& codes, Alphabet alphabet, int k, Visit visit) {
  const auto base = static_cast<Word>(residue_count(alphabet));
  Word of_first = 1;
  for (int place = 1; place < k; ++place) of_first *= base;
  Word word = 0;
  for (int end = 0, run = 0; end < std::ssize(codes); ++end) {
    if (codes[end] >= base) {
      word = run = 0;
      continue;
    }
    word = word * base + codes[end];
    if (++run < k) continue;
    visit(word, end + 1 - k);
    word -= of_first * codes[end + 1 - k];
  }
}

/// Each once, in order.
std::vector<Word> distinct_words(const Codes& codes, Alphabet alphabet, int k);

/// How many words two results of distinct_words() share.
std::size_t shared_words(std::span<const Word> a, std::span<const Word> b);

/// The identity of two sequences in which this share of the k-mers is intact: at identity p, that share is p^k.
template <class Real>
Real identity_from_words(Real intact_share, int k) {
  return intact_share > 0 ? std::pow(intact_share, 1 / static_cast<Real>(k)) : 0;
}

}  // namespace robustalign::detail
