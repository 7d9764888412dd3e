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

ChainFinder::ChainFinder(std::span<const Chain> chains) {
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

std::optional<Chain> ChainFinder::find(const Sequence& protein) const {
  if (known_.empty()) return std::nullopt;
  const Codes codes = encode(protein, Alphabet::protein);
  const Chain* same = nullptr;
  for (const Known& known : known_) {
    if (known.codes == codes && (same == nullptr || identifier(known.chain->sequence) == identifier(protein)))
      same = known.chain;
  }
  if (same != nullptr) return Chain{protein, same->trace, same->numbers, same->atoms};

  const std::vector<Word> words = words_of_protein(codes);
  std::optional<Chain> best;
  std::ptrdiff_t most = 0;
  for (const Known& known : known_) {
    // Half of the shorter one must be the same, so that a shared tag is no match.
    const auto least = static_cast<double>(std::min(codes.size(), known.codes.size())) / 2;
    if (static_cast<double>(shared_words(words, known.words)) < least / 2) continue;
    const Alignment pairs = as_versions(protein, known.chain->sequence);
    const auto identical =
        std::ranges::count_if(pairs, [&](ResiduePair at) { return codes[at.i] == known.codes[at.j]; });
    if (identical <= most ||
        static_cast<double>(identical) < std::max(least, tuning::kVersionIdentity * static_cast<double>(pairs.size())))
      continue;
    most = identical;
    best = laid_on(*known.chain, protein, pairs);
  }
  return best;
}

}  // namespace robustalign::detail
