#include <robustalign/jobs/family/given_pairs.hpp>

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/io/detail/position_files.hpp>
#include <robustalign/model/detail/checks.hpp>
#include <robustalign/msa/detail/tuning.hpp>

namespace robustalign::jobs {
namespace {

std::vector<WeightedPair> likely_pairs(const detail::PositionTable& probabilities) {
  std::vector<WeightedPair> pairs;
  for (std::size_t k = 0; k < probabilities.scores.size(); ++k) {
    if (probabilities.scores[k] < detail::tuning::kLeastMatch) continue;
    pairs.push_back({static_cast<int>(k / probabilities.columns), static_cast<int>(k % probabilities.columns),
                     probabilities.scores[k]});
  }
  return pairs;
}

}  // namespace

void compare_by(PairFunction function, bool gives_scores, MsaOptions& options) {
  const GapCosts gaps{options.gaps.open.value_or(GapOpen{detail::kTableOpen}),
                      options.gaps.extend.value_or(GapExtend{detail::kTableExtend})};
  const Alphabet alphabet = options.genetic_code ? Alphabet::protein : options.alphabet.value();
  options.pair_probabilities = [function = std::move(function), gives_scores, gaps, alphabet,
                                mode = options.mode.value_or(Mode::free_ends), beta = Beta(options.beta.value_or(1)),
                                limits = options.limits](const Sequence& a, const Sequence& b) {
    detail::PositionTable table = detail::parse_npy({"the function's result", function(a, b)}).value();
    if (!gives_scores) return likely_pairs(table);
    const Scoring scoring{{"the function's result", alphabet, std::move(table), 1}, gaps, mode};
    std::vector<WeightedPair> pairs =
        match_probabilities(a, b, scoring, beta, {detail::tuning::kLeastMatch, false, limits}).pairs;
    for (WeightedPair& pair : pairs) pair.weight = std::min(pair.weight, 1.0);  // rounding may pass 1
    return pairs;
  };
}

}  // namespace robustalign::jobs
