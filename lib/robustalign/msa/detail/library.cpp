#include <robustalign/msa/detail/library.hpp>

#include <numeric>

namespace robustalign::detail {

Library::Library(std::span<const int> lengths, std::vector<SequencePair> pairs, std::vector<Matches> matches)
    : pairs_(std::move(pairs)) {
  for (const int length : lengths) {
    sequence_of_.insert(sequence_of_.end(), length, sequences());
    first_residue_.push_back(first_residue_.back() + length);
  }
  // Counted two places on, so that filling leaves each residue's start in its own place.
  first_link_.resize(residues() + 2);
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    for (const Match match : matches[k]) {
      ++first_link_[first_residue_[pairs_[k].x] + match.i + 2];
      ++first_link_[first_residue_[pairs_[k].y] + match.j + 2];
    }
  }
  std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
  links_.resize(first_link_.back());
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    for (const Match match : matches[k]) {
      const int in_x = first_residue_[pairs_[k].x] + match.i;
      const int in_y = first_residue_[pairs_[k].y] + match.j;
      links_[first_link_[in_x + 1]++] = {in_y, match.probability};
      links_[first_link_[in_y + 1]++] = {in_x, match.probability};
    }
  }
}

std::vector<int> Library::lengths() const {
  std::vector<int> all(sequences());
  for (int x = 0; x < sequences(); ++x) all[x] = length(x);
  return all;
}

std::vector<SequencePair> all_pairs(int sequences) {
  std::vector<SequencePair> pairs;
  for (int x = 0; x < sequences; ++x) {
    for (int y = x + 1; y < sequences; ++y) pairs.push_back({x, y});
  }
  return pairs;
}

}  // namespace robustalign::detail
