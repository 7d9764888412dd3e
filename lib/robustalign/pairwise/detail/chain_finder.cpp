#include <robustalign/pairwise/detail/chain_finder.hpp>

#include <robustalign/pairwise/detail/tuning.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {
namespace {

std::vector<Word> words_of_protein(const Codes& codes) {
  return distinct_words(codes, Alphabet::protein, tuning::kVersionWord);
}

}  // namespace

Alignment as_versions(const Sequence& a, const Sequence& b) {
  static const Scoring close{ScoreMatrix::builtin("pam30"), {GapOpen{12}, GapExtend{0.1}}, Mode::free_ends};
  return optimal_alignments(a, b, close).alignments.first(1).at(0);
}

ChainFinder::ChainFinder(std::span<const Chain> chains) : chains_(chains) {
  for (const Chain& chain : chains) {
    if (chain.trace.empty() && chain.numbers.empty()) continue;
    if (!chain.trace.empty() && chain.trace.size() != chain.sequence.residues.size()) {
      throw InputError(fmt::format("chain {} has {} residues, and its trace {}", quote(chain.sequence.name),
                                   chain.sequence.residues.size(), chain.trace.size()));
    }
    const Codes codes = encode(chain.sequence, Alphabet::protein);
    known_.push_back({&chain, codes, words_of_protein(codes)});
  }
}

std::optional<ChainFinder::Match> ChainFinder::best_match(const Sequence& protein) const {
  if (known_.empty()) return std::nullopt;
  const Codes codes = encode(protein, Alphabet::protein);
  std::optional<Match> best;
  // Identical residues that have atoms; identical residues; and whether the name is the same.
  std::tuple<int, int, bool> highest;
  const auto consider = [&](const Known& known, Alignment pairs, double least_identical) {
    int identical = 0;
    int placed = 0;
    for (const auto [i, j] : pairs) {
      if (codes[i] != known.codes[j]) continue;
      ++identical;
      placed += !known.chain->trace.empty() && known.chain->trace[j] ? 1 : 0;
    }
    const std::tuple rank(placed, identical, identifier(known.chain->sequence) == identifier(protein));
    if (identical < std::max(least_identical, tuning::kVersionIdentity * static_cast<double>(pairs.size())) ||
        rank <= highest)
      return;
    highest = rank;
    best = {known.chain, std::move(pairs)};
  };
  Alignment diagonal;
  for (int i = 0; i < std::ssize(codes); ++i) diagonal.push_back({i, i});
  for (const Known& known : known_) {
    if (known.codes == codes) consider(known, diagonal, 0);
  }
  if (std::get<0>(highest) > 0) return best;

  const std::vector<Word> words = words_of_protein(codes);
  for (const Known& known : known_) {
    // Half of the shorter one must be the same, so that a shared tag is no match.
    const auto least = static_cast<double>(std::min(codes.size(), known.codes.size())) / 2;
    if (known.codes != codes && static_cast<double>(shared_words(words, known.words)) >= least / 2)
      consider(known, as_versions(protein, known.chain->sequence), least);
  }
  return best;
}

std::optional<Chain> ChainFinder::find(const Sequence& protein) const {
  const std::optional<Match> match = best_match(protein);
  return match ? std::optional(laid_on(*match->chain, protein, match->pairs)) : std::nullopt;
}

std::optional<std::size_t> ChainFinder::place_for(const Sequence& protein) const {
  const std::optional<Match> match = best_match(protein);
  return match ? std::optional<std::size_t>(match->chain - chains_.data()) : std::nullopt;
}

}  // namespace robustalign::detail
