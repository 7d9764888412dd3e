// Such a sequence is a walk that uses each pair of neighbours once. The pairs by which it leaves each letter for the
// last time form a tree towards its last letter. So that tree is drawn first, by Wilson's method, and the rest in any
// order.
#include <robustalign/evaluate/detail/shuffle.hpp>

#include <map>
#include <set>
#include <vector>

namespace robustalign::detail {

std::string shuffled_keeping_neighbours(const std::string& letters, Random& random) {
  if (letters.empty()) return letters;
  std::map<char, std::vector<char>> followers;
  for (std::size_t k = 0; k + 1 < letters.size(); ++k) followers[letters[k]].push_back(letters[k + 1]);
  // Followers are taken from the back, so the first of each list is the last way out.
  std::set<char> in_tree{letters.back()};
  for (const auto& [start, unused] : followers) {
    for (char at = start; !in_tree.contains(at); at = followers.at(at)[0])
      std::swap(followers.at(at)[0], followers.at(at)[random.below(followers.at(at).size())]);
    for (char at = start; in_tree.insert(at).second;) at = followers.at(at)[0];
  }
  for (auto& [letter, next] : followers) {
    const std::size_t fixed = letter == letters.back() ? 0 : 1;
    for (std::size_t size = next.size(); size > fixed + 1; --size)
      std::swap(next[size - 1], next[fixed + random.below(size - fixed)]);
  }
  std::string shuffled(1, letters[0]);
  while (shuffled.size() < letters.size()) {
    std::vector<char>& next = followers.at(shuffled.back());
    shuffled += next.back();
    next.pop_back();
  }
  return shuffled;
}

}  // namespace robustalign::detail
