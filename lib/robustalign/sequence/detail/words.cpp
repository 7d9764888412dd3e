#include <robustalign/sequence/detail/words.hpp>

#include <algorithm>

namespace robustalign::detail {

std::vector<Word> distinct_words(const Codes& codes, Alphabet alphabet, int k) {
  std::vector<Word> words;
  words.reserve(codes.size());
  for_each_word(codes, alphabet, k, [&](Word word, int) { words.push_back(word); });
  std::ranges::sort(words);
  words.erase(std::unique(words.begin(), words.end()), words.end());
  return words;
}

std::size_t shared_words(std::span<const Word> a, std::span<const Word> b) {
  std::vector<Word> shared;
  std::ranges::set_intersection(a, b, std::back_inserter(shared));
  return shared.size();
}

}  // namespace robustalign::detail
