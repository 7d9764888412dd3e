#include <robustalign/rna/detail/sankoff_problem.hpp>

#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <map>
#include <numeric>

namespace robustalign::detail {
namespace {

/// For each base, the base pairs that it ends, by their first base, falling.
std::vector<std::vector<WeightedPair>> pairs_by_end(const FoldedRna& rna, double cutoff) {
  std::vector<std::vector<WeightedPair>> ending(rna.sequence.residues.size());
  for (const WeightedPair& pair : rna.pairs) {
    if (pair.i < 0 || pair.i >= pair.j || pair.j >= std::ssize(ending) || !(pair.weight >= 0 && pair.weight <= 1)) {
      throw InputError(fmt::format("record {} cannot have a base pair {}-{} of probability {}",
                                   quote(rna.sequence.name), pair.i + 1, pair.j + 1, pair.weight));
    }
    if (pair.weight > 0 && pair.weight >= cutoff) ending[pair.j].push_back(pair);
  }
  for (std::vector<WeightedPair>& pairs : ending) std::ranges::sort(pairs, std::greater{}, &WeightedPair::i);
  return ending;
}

/// In bits; 0 where a letter is ambiguous.
double ribosum_pair_score(const Grid& grid, const PairMatch& match) {
  static const std::span<const double> table = builtin_numbers("ribosum_pairs.dat");
  const std::array<int, 4> codes{grid.a[match.left.i], grid.a[match.right.i], grid.b[match.left.j],
                                 grid.b[match.right.j]};
  return std::ranges::max(codes) > 3 ? 0 : table[codes[0] * 64 + codes[1] * 16 + codes[2] * 4 + codes[3]];
}

constexpr double kBytesPerPlace = 220;
constexpr double kBytesPerCandidate = 130;

}  // namespace

Band::Band(const Grid& grid, double threshold, const Limits& limits)
    : first_(grid.m() + 1, 0), last_(grid.m() + 1, grid.n()) {
  if (threshold > 0) {
    // By the standard scores whatever the user's are, since those may say nothing of the letters.
    const RnaScoring letters = RnaScoring::standard();
    const Weights weights({letters.unpaired, letters.gaps, grid.mode}, Beta(letters.beta));
    std::ranges::fill(first_, grid.n());
    std::ranges::fill(last_, 0);
    first_.front() = 0;
    last_.back() = grid.n();
    for (const WeightedPair& pair : posterior_of(grid, weights, {threshold, false}).pairs) {
      for (const int after : {0, 1}) {  // the points before and after the pair
        first_[pair.i + after] = std::min(first_[pair.i + after], pair.j + after);
        last_[pair.i + after] = std::max(last_[pair.i + after], pair.j + after);
      }
    }
    // For a path to get through, widen it until first(x) <= first(x + 1) <= last(x) <= last(x + 1).
    for (int x = grid.m(); x > 0; --x) first_[x - 1] = std::min(first_[x - 1], first_[x]);
    for (int x = 0; x < grid.m(); ++x) {
      last_[x + 1] = std::max(last_[x + 1], last_[x]);
      first_[x + 1] = std::min(first_[x + 1], last_[x]);
    }
  }
  double places = 0;
  for (int x = 0; x <= grid.m(); ++x) {
    row_start_.push_back(static_cast<int>(places) + 1 - first_[x]);
    places += last_[std::min(x + 1, grid.m())] - first_[x] + 3;
    if (places > 1e9) throw LimitError(describe_job(grid) + " by their structures needs a narrower band");
  }
  require_memory(kBytesPerPlace * places, limits, describe_job(grid));
  places_ = static_cast<int>(places);
}

SankoffProblem::SankoffProblem(const FoldedRna& a, const FoldedRna& b, RnaScoring given, const RnaOptions& options)
    : grid(make_grid(a.sequence, b.sequence, Alphabet::nucleotide, given.mode, options.limits)),
      scoring(std::move(given)),
      band(grid, options.band, options.limits),
      first_candidate(band.places() + 1) {
  if (scoring.unpaired.alphabet() != Alphabet::nucleotide) throw OptionError("RNAs need a table of nucleotide scores");
  const auto of_a = pairs_by_end(a, options.cutoff);
  const auto of_b = pairs_by_end(b, options.cutoff);
  const double least_product = std::pow(options.cutoff, 1.5);
  const auto for_each_candidate = [&](const auto& visit) {
    for (int i = 0; i < grid.m(); ++i) {
      heed_cancellation();
      for (int j = std::max(0, band.first(i + 1) - 1); j < band.last(i + 1) && band.holds_match({i, j}); ++j) {
        for (const WeightedPair& x : of_a[i]) {
          for (const WeightedPair& y : of_b[j]) {
            if (x.weight * y.weight >= least_product && band.holds_match({x.i, y.i}))
              visit(PairMatch{{x.i, y.i}, {i, j}}, x.weight, y.weight);
          }
        }
      }
    }
  };
  const std::string job = describe_job(grid) + " by their structures";
  const double most_candidates = std::min(2e9, static_cast<double>(options.limits.memory) / kBytesPerCandidate);
  double count = 0;
  for_each_candidate([&](const PairMatch& match, double, double) {
    if (++count <= most_candidates) return;
    require_memory(kBytesPerCandidate * count * grid.m() / (match.right.i + 1), options.limits,
                   job + ", at the least,");
    throw LimitError(job + " needs a higher cutoff");
  });

  candidates.reserve(static_cast<std::size_t>(count));
  std::map<ResiduePair, Opening> by_left;
  for_each_candidate([&](const PairMatch& match, double in_a, double in_b) {
    Opening& opening = by_left[match.left];
    opening.from = {match.left.i + 1, match.left.j + 1};
    opening.to = {std::max(opening.to.i, match.right.i), std::max(opening.to.j, match.right.j)};
    opening.candidates.push_back(static_cast<int>(candidates.size()));
    ++first_candidate[band.place(match.right.i + 1, match.right.j + 1) + 1];
    candidates.push_back(match);
    scores.push_back(scoring.pair_letters * ribosum_pair_score(grid, match) + scoring.pair_bonus +
                     scoring.structure * (std::log(grid.m() * in_a) + std::log(grid.n() * in_b)));
  });
  std::partial_sum(first_candidate.begin(), first_candidate.end(), first_candidate.begin());
  openings.push_back({{0, 0}, {grid.m(), grid.n()}});
  for (auto& [left, opening] : by_left) {
    const int first = band.place(opening.from.i, opening.from.j);
    const int last = band.place(opening.to.i, band.last(opening.to.i));
    steps += 4.0 * (last - first) + first_candidate[last] - first_candidate[first];
    openings.push_back(std::move(opening));
  }
  require_work(steps, options.limits, job);
}

double SankoffProblem::score_of(const Alignment& pairs, std::span<const PairMatch> structure) const {
  const auto unpaired_score = [&](ResiduePair pair) {
    return scoring.unpaired.scores()[grid.a[pair.i] * code_count(Alphabet::nucleotide) + grid.b[pair.j]];
  };
  double score = -grid.gaps_of(pairs).cost(scoring.gaps.open, scoring.gaps.extend);
  for (const ResiduePair pair : pairs) score += unpaired_score(pair);
  for (const PairMatch& match : structure) {
    const auto first = candidates.begin() + first_candidate[band.place(match.right.i + 1, match.right.j + 1)];
    const auto candidate = std::find(first, candidates.end(), match) - candidates.begin();
    score += scores.at(candidate) - unpaired_score(match.left) - unpaired_score(match.right);
  }
  return score;
}

}  // namespace robustalign::detail
