#include <robustalign/msa/detail/backbone/comparisons.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/msa/detail/rna/rna_comparisons.hpp>
#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>

namespace robustalign::detail {
namespace {

constexpr double kLeastMatch = 0.01;

/// Whether less than this share of the pairs of a sampled alignment would be right. A pair is drawn with probability p
/// and right with probability p, so the share is sum of p^2 / sum of p.
bool is_unsure(const Posterior& posterior, double enough) {
  double pairs = 0;
  double right = 0;
  for (const WeightedPair& pair : posterior.pairs) {
    pairs += pair.weight;
    right += pair.weight * pair.weight;
  }
  return right < enough * pairs;
}

double identity_by_words(const Codes& a, const Codes& b, Alphabet alphabet) {
  const int k = alphabet == Alphabet::protein ? 5 : 13;
  const std::vector<Word> of_a = distinct_words(a, alphabet, k);
  const std::vector<Word> of_b = distinct_words(b, alphabet, k);
  const auto words = static_cast<double>(1 + std::min(of_a.size(), of_b.size()));
  return identity_from_words(static_cast<double>(shared_words(of_a, of_b)) / words, k);
}

}  // namespace

Comparisons::Comparisons(const Recipe& recipe, const Family& family, Budget budget)
    : recipe_(recipe), family_(family), budget_(std::move(budget)), remembered_(remembered(family)) {
  if (recipe.structure)
    folds_ = std::make_unique<RnaFolds>(family, *recipe.structure, budget_.limits(), remembered(family));
}

int Comparisons::remembered(const Family& family) {
  constexpr int kMostMembers = 2048;
  constexpr int kMostResidues = 600'000;  // a protein's take 400 bytes each
  int count = 0;
  for (int residues = 0; count < std::min(family.size(), kMostMembers) && residues < kMostResidues; ++count)
    residues += family.members[count].length();
  return std::max(count, family.backbone);
}

PreparedSequence Comparisons::prepared(int x) const {
  const auto prepare = [&] { return recipe_.model.prepare(family_.members[x].sequence); };
  return x < remembered_ ? prepared_.get(x, prepare) : prepare();
}

Comparison Comparisons::compare(int x, int y) const {
  // Such long sequences say precisely how far apart they are; and if they are not close, each regime takes seconds.
  constexpr double kGenomeCells = 2e7;
  const Codes& a = family_.members[x].codes;
  const Codes& b = family_.members[y].codes;
  if (recipe_.gives_odds && static_cast<double>(a.size() * b.size()) > kGenomeCells)
    return compare_near(x, prepared(x), y, identity_by_words(a, b, family_.alphabet));
  PairPosterior posterior =
      recipe_.model.posterior(prepared(x), prepared(y), {kLeastMatch, false, recipe_.prior}, budget_);
  if (const std::optional<PairModel>& second = recipe_.second_model; second && is_unsure(posterior, 0.9)) {
    // The papers' ensemble takes any two to be related, so it has no say about strangers.
    const double share = recipe_.second_share * posterior.related(recipe_.prior);
    for (WeightedPair& listed : posterior.pairs) listed.weight *= 1 - share;
    add_times(posterior.pairs, share,
              second
                  ->posterior(second->prepare(family_.members[x].sequence),
                              second->prepare(family_.members[y].sequence), {kLeastMatch, false}, budget_)
                  .pairs);
    keep_from(posterior.pairs, kLeastMatch);
  }
  return with_structure(x, y, std::move(posterior));
}

Comparison Comparisons::with_structure(int x, int y, PairPosterior posterior) const {
  if (folds_ && is_unsure(posterior, 0.97)) {
    // Like the second model, Sankoff's has no say about strangers.
    add_structure(posterior.pairs, posterior.related(recipe_.prior), family_.members[x], folds_->of(x),
                  family_.members[y], folds_->of(y), budget_);
    keep_from(posterior.pairs, kLeastMatch);
  }
  return summarised(x, y, posterior);
}

void Comparisons::prepare_backbone(const MsaOptions& options) const {
  std::atomic<std::size_t> done = 0;
  parallel_for(family_.backbone, options.threads, [&](std::size_t x) {
    prepared(static_cast<int>(x));
    if (!folds_) return;
    folds_->of(static_cast<int>(x));
    if (options.progress) options.progress("folding", ++done, family_.backbone);
  });
}

Comparison Comparisons::compare_near(int x, const PreparedSequence& own, int y, double identity) const {
  return with_structure(
      x, y, recipe_.model.posterior(own, prepared(y), {kLeastMatch, false, recipe_.prior, identity}, budget_));
}

Comparison Comparisons::summarised(int x, int y, const PairPosterior& posterior) const {
  const Code unknown = unknown_code(family_.alphabet);
  double known = 0;
  double identical = 0;
  for (const auto [i, j, probability] : posterior.pairs) {
    const Code a = family_.members[x].codes[i];
    const Code b = family_.members[y].codes[j];
    if (a == unknown || b == unknown) continue;
    known += probability;
    identical += a == b ? probability : 0;
  }
  return {as_matches(posterior.pairs), known > 0 ? identical / known : 0, posterior.log_odds};
}

std::vector<Matches> Comparisons::samples(int x, int y, std::size_t count, std::uint64_t seed) const {
  const Sampler sampler = recipe_.model.sampler(prepared(x), prepared(y), recipe_.prior, budget_);
  std::vector<Matches> drawn(count);
  for (std::size_t k = 0; k < count; ++k) {
    for (const ResiduePair match : sampler.draw(seed, k).alignment) drawn[k].push_back({match.i, match.j, 1});
  }
  return drawn;
}

std::vector<WeightedPair> as_weighted_pairs(const Matches& matches) {
  std::vector<WeightedPair> pairs;
  pairs.reserve(matches.size());
  for (const Match match : matches) pairs.push_back({match.i, match.j, match.probability});
  return pairs;
}

Matches as_matches(std::span<const WeightedPair> pairs) {
  Matches matches;
  matches.reserve(pairs.size());
  for (const auto [i, j, probability] : pairs) matches.push_back({i, j, static_cast<float>(probability)});
  return matches;
}

double expected_accuracy(const Matches& matches, std::size_t shorter_length) {
  const std::vector<WeightedPair> pairs = as_weighted_pairs(matches);
  double sum = 0;
  auto next = pairs.begin();
  for (const ResiduePair chosen : expected_accuracy_alignment(pairs)) {
    while (next->i != chosen.i || next->j != chosen.j) ++next;
    sum += next->weight;
  }
  return sum / static_cast<double>(shorter_length);
}

}  // namespace robustalign::detail
