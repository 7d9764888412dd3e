#include <robustalign/msa/detail/backbone/library.hpp>

#include <robustalign/support/detail/parallel.hpp>

#include <numeric>
#include <utility>

namespace robustalign::detail {

Library::Library(std::span<const int> lengths, std::vector<SequencePair> pairs, std::span<const Matches> matches,
                 int threads)
    : pairs_(std::move(pairs)) {
  for (const int length : lengths) {
    sequence_of_.insert(sequence_of_.end(), length, sequences());
    first_residue_.push_back(first_residue_.back() + length);
  }
  // Taken in order, a sequence's pairs give each of its residues its links in order.
  std::vector<std::vector<std::size_t>> pairs_of(sequences());
  std::vector<std::size_t> first_link(sequences() + 1);
  for (std::size_t k = 0; k < pairs_.size(); ++k) {
    for (const int sequence : {pairs_[k].x, pairs_[k].y}) {
      pairs_of[sequence].push_back(k);
      first_link[sequence + 1] += matches[k].size();
    }
  }
  std::partial_sum(first_link.begin(), first_link.end(), first_link.begin());
  memory_ = std::make_unique<Scratch>(first_link.back() * sizeof(Link));
  links_.resize(residues());
  parallel_for(sequences(), threads, [&](std::size_t job) {
    const int own = static_cast<int>(job);
    const auto for_each_link = [&](auto visit) {
      for (const std::size_t k : pairs_of[own]) {
        const bool is_x = pairs_[k].x == own;
        const int other = first_residue_[is_x ? pairs_[k].y : pairs_[k].x];
        for (const Match match : matches[k])
          visit(is_x ? match.i : match.j, Link{other + (is_x ? match.j : match.i), match.probability});
      }
    };
    // A counting sort by residue: next[position] is first the number of its links, and then where the next one goes.
    std::vector<std::size_t> next(length(own));
    for_each_link([&](int position, Link) { ++next[position]; });
    Link* const all = memory_->as<Link>();
    std::size_t start = first_link[own];
    for (int position = 0; position < length(own); ++position) {
      links_[first_residue_[own] + position] = {all + start, next[position]};
      start += std::exchange(next[position], start);
    }
    for_each_link([&](int position, Link link) { all[next[position]++] = link; });
  });
}

std::vector<SequencePair> all_pairs(int sequences) {
  std::vector<SequencePair> pairs;
  for (int x = 0; x < sequences; ++x) {
    for (int y = x + 1; y < sequences; ++y) pairs.push_back({x, y});
  }
  return pairs;
}

}  // namespace robustalign::detail
