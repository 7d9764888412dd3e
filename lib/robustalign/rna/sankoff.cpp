#include <robustalign/rna/sankoff.hpp>

#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/rna/detail/nesting.hpp>
#include <robustalign/rna/detail/sankoff_outside.hpp>
#include <robustalign/rna/detail/sankoff_walk.hpp>
#include <robustalign/support/detail/random.hpp>

#include <mutex>
#include <tuple>

namespace robustalign {
namespace {

using detail::Wide;

void mirror(PairMatch& match) {
  match = {{match.left.j, match.left.i}, {match.right.j, match.right.i}};
}

void mirror(RnaAlignment& alignment) {
  for (ResiduePair& pair : alignment.pairs) std::swap(pair.i, pair.j);
  for (PairMatch& match : alignment.structure) mirror(match);
}

void mirror(RnaPosterior& posterior) {
  for (WeightedPair& pair : posterior.matches.pairs) std::swap(pair.i, pair.j);
  std::ranges::sort(posterior.matches.pairs, {}, &WeightedPair::pair);
  std::swap(posterior.matches.a, posterior.matches.b);
  for (auto& [match, probability] : posterior.pair_matches) mirror(match);
  mirror(posterior.alignment);
}

/// The best structure among the pair matches that an alignment holds.
std::vector<PairMatch> structure_on(const Alignment& pairs, const detail::SankoffProblem& problem,
                                    std::span<const double> probabilities) {
  std::vector<WeightedPair> held;
  std::vector<PairMatch> matches;
  for (const ResiduePair right : pairs) {
    const int place = problem.band.place(right.i + 1, right.j + 1);
    for (int c = problem.first_candidate[place]; c < problem.first_candidate[place + 1]; ++c) {
      const PairMatch& match = problem.candidates[c];
      if (!std::ranges::binary_search(pairs, match.left)) continue;
      held.push_back({match.left.i, match.right.i, probabilities[c]});
      matches.push_back(match);
    }
  }
  std::vector<PairMatch> structure;
  for (const std::size_t k : detail::expected_accuracy_structure(held, problem.grid.m()))
    structure.push_back(matches[k]);
  return structure;
}

}  // namespace

RnaScoring RnaScoring::standard() {
  static const ScoreMatrix ribosum("RIBOSUM85-60", Alphabet::nucleotide, "ACGU",
                                   detail::builtin_numbers("ribosum_bases.dat"), std::numbers::log2e,
                                   std::vector<double>(4, 0.25));
  const std::span<const double> fitted = detail::builtin_numbers("rna_scoring.dat", 6);
  return {ribosum, {GapOpen{fitted[0]}, GapExtend{fitted[1]}}, fitted[2], fitted[3], fitted[4], fitted[5]};
}

RnaScoring RnaScoring::paper() {
  return {ScoreMatrix::match_mismatch(0, 0), {GapOpen{2}, GapExtend{2}}};
}

struct RnaEnsemble::Data {
  // The band treats the two kinds of gap a little differently. Taking the sequences in a fixed order
  // makes swapping them mirror every result all the same.
  Data(const FoldedRna& a, const FoldedRna& b, const RnaScoring& scoring, const RnaOptions& options)
      : swapped(detail::encode(b.sequence, Alphabet::nucleotide) < detail::encode(a.sequence, Alphabet::nucleotide)),
        problem(swapped ? b : a, swapped ? a : b, scoring, options) {}

  const detail::SankoffInside<Wide>& sums() const {
    std::call_once(summed_, [&] { sums_.emplace(problem, problem.scoring.beta); });
    return sums_.value();
  }

  bool swapped;
  detail::SankoffProblem problem;

 private:
  mutable std::once_flag summed_;
  mutable std::optional<detail::SankoffInside<Wide>> sums_;
};

RnaEnsemble::RnaEnsemble(const FoldedRna& a, const FoldedRna& b, const RnaScoring& scoring, const RnaOptions& options) {
  std::ignore = Beta(scoring.beta);  // for its check
  data_ = std::make_shared<Data>(a, b, scoring, options);
}

RnaPosterior RnaEnsemble::posterior(double min_probability, double threshold) const {
  const detail::SankoffProblem& problem = data_->problem;
  const detail::SankoffProbabilities found = detail::sankoff_probabilities(problem);

  RnaPosterior posterior{{found.log_z}};
  std::vector<WeightedPair>& pairs = posterior.matches.pairs;
  for (int x = 1; x <= problem.grid.m(); ++x) {
    for (int y = std::max(1, problem.band.first(x)); y <= problem.band.last(x); ++y) {
      pairs.push_back({x - 1, y - 1, std::min(1.0, found.by_place[problem.band.place(x, y)])});
    }
  }
  detail::summarise_positions(posterior.matches, problem.grid.m(), problem.grid.n());
  RnaAlignment& alignment = posterior.alignment;
  alignment.pairs = expected_accuracy_alignment(pairs, threshold);
  alignment.structure = structure_on(alignment.pairs, problem, found.by_candidate);
  alignment.score = problem.score_of(alignment.pairs, alignment.structure);

  std::erase_if(pairs, [&](const WeightedPair& pair) { return pair.weight < min_probability; });
  for (std::size_t c = 0; c < problem.candidates.size(); ++c) {
    if (found.by_candidate[c] >= min_probability)
      posterior.pair_matches.push_back({problem.candidates[c], found.by_candidate[c]});
  }
  if (data_->swapped) mirror(posterior);
  std::ranges::sort(posterior.pair_matches, {}, &RnaPosterior::Weighted::match);
  return posterior;
}

RnaAlignment RnaEnsemble::optimal() const {
  using detail::BestScore;
  const auto best = [](std::size_t, std::span<const BestScore> terms) {
    return std::ranges::max_element(terms, {}, &BestScore::score) - terms.begin();
  };
  RnaAlignment alignment = detail::walk_back(detail::SankoffInside<BestScore>(data_->problem, 1), 1, best).front();
  if (data_->swapped) mirror(alignment);
  return alignment;
}

std::vector<RnaAlignment> RnaEnsemble::sample(std::uint64_t seed, std::uint64_t first, std::size_t count) const {
  std::vector<detail::Random> streams;
  streams.reserve(count);
  while (streams.size() < count) streams.emplace_back(seed, first + streams.size());
  std::vector<RnaAlignment> samples =
      detail::walk_back(data_->sums(), count, [&](std::size_t walk, std::span<const Wide> terms) {
        Wide total;
        for (const Wide term : terms) total += term;
        const Wide roll = total * Wide(streams[walk].uniform() * (1 - 1e-15));
        std::size_t k = 0;
        for (Wide passed = terms[0]; !(roll < passed); passed += terms[k]) ++k;
        return k;
      });
  if (data_->swapped) std::ranges::for_each(samples, [](RnaAlignment& alignment) { mirror(alignment); });
  return samples;
}

double RnaEnsemble::log_z() const {
  return data_->sums().z.log();
}

}  // namespace robustalign
