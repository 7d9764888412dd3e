#include <robustalign/msa/detail/backbone/comparisons.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/msa/detail/backbone/other_segments.hpp>
#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/error.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

using tuning::kLeastMatch;

double identity_by_words(const Codes& a, const Codes& b, Alphabet alphabet) {
  const int k = tuning::kGenomeWord[alphabet];
  const std::vector<Word> of_a = distinct_words(a, alphabet, k);
  const std::vector<Word> of_b = distinct_words(b, alphabet, k);
  const auto words = static_cast<double>(1 + std::min(of_a.size(), of_b.size()));
  return identity_from_words(static_cast<double>(shared_words(of_a, of_b)) / words, k);
}

std::vector<WeightedPair> checked(std::vector<WeightedPair> pairs, int m, int n) {
  ResiduePair last{-1, -1};
  for (const WeightedPair& pair : pairs) {
    if (pair.i < 0 || pair.i >= m || pair.j < 0 || pair.j >= n || !(std::exchange(last, pair.pair()) < pair.pair()) ||
        !(pair.weight >= 0 && pair.weight <= 1))
      throw InputError(
          "the given pairs must be in order, lie within the sequences, and have probabilities from 0 to 1");
  }
  keep_from(pairs, kLeastMatch);
  return pairs;
}

}  // namespace

// A pair is drawn with probability p and is right with probability p, so the share is sum of p^2 / sum of p.
bool is_unsure(const Posterior& posterior, double enough) {
  double pairs = 0;
  double right = 0;
  for (const WeightedPair& pair : posterior.pairs) {
    pairs += pair.weight;
    right += pair.weight * pair.weight;
  }
  return right < enough * pairs;
}

void mix_in(std::vector<WeightedPair>& pairs, double share, std::vector<WeightedPair> others) {
  for (WeightedPair& pair : pairs) pair.weight *= 1 - share;
  add_times(pairs, share, std::move(others));
  keep_from(pairs, kLeastMatch);
}

double logistic(double log_odds) {
  return 1 / (1 + std::exp(-log_odds));
}

Comparisons::Comparisons(const Recipe& recipe, const Family& family, Budget budget,
                         std::optional<FurtherEvidence> further)
    : recipe_(recipe),
      family_(family),
      budget_(std::move(budget)),
      remembered_(family.remembered()),
      further_(std::move(further)) {}

// Finding relatives takes hundreds of comparisons, which the placed members are too many for.
Evidence Comparisons::evidence_of(int x) const {
  return {family_.members[x].trace, x < family_.backbone ? recipe_.homologs : std::nullopt};
}

PreparedSequence Comparisons::prepared(int x) const {
  const auto prepare = [&] { return recipe_.model.prepare(family_.members[x].sequence, evidence_of(x)); };
  return x < remembered_ ? prepared_.get(x, prepare) : prepare();
}

Comparison Comparisons::compare(int x, int y) const {
  // The k-mers of two genomes tell their identity well, and each regime can take seconds, so only one is summed.
  const Codes& a = family_.members[x].codes;
  const Codes& b = family_.members[y].codes;
  if (recipe_.gives_odds && static_cast<double>(a.size() * b.size()) > tuning::kGenomeCells)
    return compare_near(x, prepared(x), y, identity_by_words(a, b, family_.alphabet));
  Draft draft = drafted(x, prepared(x), y, std::nullopt);
  if (recipe_.gives_odds && family_.alphabet == Alphabet::protein) add_other_segments(x, y, draft);
  if (const std::optional<PairModel>& second = recipe_.second_model;
      second && !draft.posterior.log_odds_by_letters && is_unsure(draft.posterior, tuning::kSureWithoutSecond)) {
    // The papers' ensemble takes any two to be related, so it has no say about strangers.
    const auto of_second = [&](int member) { return second->prepare(family_.members[member].sequence); };
    mix_in(draft.pairs_to_change(), recipe_.second_share * draft.posterior.related(recipe_.prior),
           second->posterior(of_second(x), of_second(y), {kLeastMatch, false}, budget_).pairs);
  }
  return summarised(x, y, std::move(draft));
}

Comparison Comparisons::compare_near(int x, const PreparedSequence& own, int y, double identity) const {
  return summarised(x, y, drafted(x, own, y, identity));
}

std::vector<WeightedPair>& Comparisons::Draft::pairs_to_change() {
  if (!unmixed) unmixed = as_matches(posterior.pairs);
  return posterior.pairs;
}

PreparedSequence Comparisons::tempered(int x) const {
  const auto prepare = [&] {
    return recipe_.tempered_model.value().prepare(family_.members[x].sequence, evidence_of(x));
  };
  return x < family_.backbone ? tempered_.get(x, prepare) : prepare();
}

Comparisons::Draft Comparisons::drafted(int x, const PreparedSequence& own, int y,
                                        std::optional<double> identity) const {
  if (recipe_.given_pairs) {
    const Member& a = family_.members[x];
    const Member& b = family_.members[y];
    Draft given;
    given.posterior.pairs = checked(recipe_.given_pairs(a.sequence, b.sequence), a.length(), b.length());
    return given;
  }
  Draft draft{recipe_.model.posterior(own, prepared(y), {kLeastMatch, false, recipe_.prior, identity}, budget_)};
  if (!recipe_.tempered_model) return draft;
  std::vector<WeightedPair>& pairs = draft.pairs_to_change();
  pairs.clear();
  mix_in(pairs, draft.posterior.related(recipe_.prior),
         recipe_.tempered_model->posterior(tempered(x), tempered(y), {kLeastMatch, false, 1, identity}, budget_).pairs);
  return draft;
}

void Comparisons::add_other_segments(int x, int y, Draft& draft) const {
  PairPosterior principal = draft.posterior;
  if (draft.unmixed) principal.pairs = as_weighted_pairs(*draft.unmixed);
  std::optional<OtherSegments> others =
      other_segments(prepared(x), prepared(y), {family_.members[x].length(), family_.members[y].length()},
                     std::move(principal), budget_);
  if (!others) return;
  draft.unmixed = as_matches(others->believed);
  std::vector<WeightedPair>& pairs = draft.posterior.pairs;
  // Each pair gets the greater of its two probabilities.
  for (WeightedPair& pair : others->offered) pair.weight = std::max(0.0, pair.weight - weight_of(pairs, pair.pair()));
  add_times(pairs, 1, std::move(others->offered));
}

Comparison Comparisons::summarised(int x, int y, Draft draft) const {
  const std::optional<double> by_letters = draft.posterior.log_odds;
  if (further_) {
    draft.pairs_to_change();
    further_->mix(x, y, draft.posterior);
  }
  const Code unknown = unknown_code(family_.alphabet);
  double known = 0;
  double identical = 0;
  for (const auto [i, j, probability] : draft.posterior.pairs) {
    const Code a = family_.members[x].codes[i];
    const Code b = family_.members[y].codes[j];
    if (a == unknown || b == unknown) continue;
    known += probability;
    identical += a == b ? probability : 0;
  }
  return {as_matches(draft.posterior.pairs), known > 0 ? identical / known : 0, draft.posterior.log_odds,
          std::move(draft.unmixed), draft.posterior.log_odds != by_letters};
}

std::vector<Matches> Comparisons::samples(int x, int y, std::size_t count, std::uint64_t seed) const {
  if (recipe_.given_pairs) throw OptionError("alignments cannot be sampled from given probabilities");
  const Sampler sampler = recipe_.tempered_model
                              ? recipe_.tempered_model->sampler(tempered(x), tempered(y), 1, budget_)
                              : recipe_.model.sampler(prepared(x), prepared(y), recipe_.prior, budget_);
  // As in drafted(), whether the two are related is judged at a temperature of 1.
  const double related =
      recipe_.tempered_model
          ? recipe_.model.posterior(prepared(x), prepared(y), {1, false, recipe_.prior}, budget_).related(recipe_.prior)
          : 1;
  Random verdicts(~seed, 0);
  std::vector<Matches> drawn(count);
  for (std::size_t k = 0; k < count; ++k) {
    if (verdicts.uniform() >= related) continue;
    for (const ResiduePair match : sampler.draw(seed, k).alignment) drawn[k].push_back({match.i, match.j, 1});
  }
  if (further_) further_->redraw(x, y, seed, drawn);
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
