#include <robustalign/ensemble/detail/learned/five_states.hpp>

#include <robustalign/ensemble/detail/matrix_product.hpp>
#include <robustalign/ensemble/detail/plain_driver.hpp>

namespace robustalign::detail {
namespace {

/// The weights of skipping some residues of one sequence in either kind of gap, without that of opening it.
struct SkippedRun {
  SkippedRun(const Regime& regime, const Side& side, int first, int end)
      : as_long(Wide::exp((end - first) * std::log(double{regime.long_skip}))) {
    for (int k = first; k < end; ++k) as_short *= Wide(side.terms[k].short_skip);
  }

  Wide as_short{1};
  Wide as_long;
};

/// ln of the weight of skipping the residues between two pairs; 0 if there are none.
double log_gap(const FiveStates& problem, ResiduePair from, ResiduePair to) {
  const auto& [regime, codes_a, codes_b, a, b, further] = problem;
  if (to.i == from.i + 1 && to.j == from.j + 1) return 0;
  const SkippedRun down(regime, a, from.i + 1, to.i);
  const SkippedRun right(regime, b, from.j + 1, to.j);
  const Wide short_down = Wide(regime.short_open) * down.as_short;
  const Wide long_down = Wide(regime.long_open) * down.as_long;
  const Wide short_right = Wide(regime.short_open) * right.as_short;
  const Wide long_right = Wide(regime.long_open) * right.as_long;
  const Wide runs = to.j == from.j + 1 ? short_down + long_down
                    : to.i == from.i + 1
                        ? short_right + long_right
                        : Wide(regime.touch) * (short_down * (short_right + long_right) + long_down * short_right) +
                              long_down * Wide(regime.long_turn) * right.as_long;
  return runs.log() +
         std::log(double{a.terms[from.i].after} * b.terms[from.j].after * a.terms[to.i].before * b.terms[to.j].before);
}

ResidueTerms terms_at(const Side& side, bool reversed, int k) {
  if (!reversed) return side.terms[k];
  ResidueTerms terms = side.terms[side.terms.size() - 1 - k];
  std::swap(terms.after, terms.before);
  std::swap(terms.start, terms.end);
  return terms;
}

/// The five states, as forward_backward() takes them.
struct FiveStateModel {
  using Cell = FiveSums;
  static constexpr int kBorder = 0;

  const FiveStates& problem;
  const RegimeRequest& request;
  /// The weight of the alignments that end in the row that was filled last.
  Wide endings;

  int m() const { return problem.m(); }
  int n() const { return problem.n(); }
  Wide odds(ResiduePair pair) const { return Wide(problem.odds(pair)); }
  static std::span<const ColumnSpan> band() { return {}; }
  static Wide known_z() { return {}; }
  double least(double log_z) const { return request.threshold(log_z); }
  void fill(Pass pass, int i, const Cell* above, Cell* row) {
    endings = fill_five_row(problem, pass == Pass::backward, i, above, row);
  }
  void add_endings(int /*i*/, const Cell* /*row*/, Wide& z) const { z += endings; }
};

}  // namespace

Side Side::reversed() const {
  Side other{terms, features};
  for (std::size_t k = 0; k < terms.size(); ++k) {
    other.terms[k] = terms_at(*this, true, static_cast<int>(k));
    if (!features.empty())
      std::copy_n(&features[(terms.size() - 1 - k) * kFeatures], kFeatures, &other.features[k * kFeatures]);
  }
  return other;
}

Regime Regime::raised(float power) const {
  Regime made = *this;
  made.log_prior *= power;
  for (float* weight :
       {&made.short_open, &made.short_skip, &made.long_open, &made.long_skip, &made.touch, &made.long_turn})
    *weight = std::pow(*weight, power);
  for (float& each : made.odds) each = std::pow(each, power);
  for (float& each : made.log_odds) each *= power;
  for (float& gain : made.gains) gain *= power;
  return made;
}

Side Side::raised(float power) const {
  Side made = *this;
  for (ResidueTerms& own : made.terms) {
    for (float* weight : {&own.factor, &own.after, &own.before, &own.short_skip, &own.start, &own.end})
      *weight = std::pow(*weight, power);
  }
  return made;
}

Side Side::part(ResidueRange range) const {
  Side own{{terms.begin() + range.first, terms.begin() + range.end}};
  if (features.empty()) return own;
  own.features.assign(features.begin() + 1L * range.first * kFeatures, features.begin() + 1L * range.end * kFeatures);
  own.features.resize(static_cast<std::size_t>(whole_blocks(range.size(), kBlockRows)) * kFeatures);
  return own;
}

double FiveStates::odds(ResiduePair pair) const {
  const double of_letters = regime.odds[codes_a[pair.i] * Regime::kStride + codes_b[pair.j]];
  const double plain = of_letters * a.terms[pair.i].factor * b.terms[pair.j].factor;
  if (regime.gains.empty()) return plain;
  float sum = further.empty() ? 0 : further[static_cast<std::size_t>(pair.i) * n() + pair.j];
  for (int k = 0; k < kFeatures; ++k)
    sum += regime.gains[k] * a.features[pair.i * kFeatures + k] * b.features[pair.j * kFeatures + k];
  return plain * std::exp(std::clamp(sum, -Regime::kLargestProduct, Regime::kLargestProduct));
}

double FiveStates::log_weight(const Alignment& alignment) const {
  const ResiduePair first = alignment.front();
  const ResiduePair last = alignment.back();
  double sum =
      std::log(double{a.terms[first.i].start} * b.terms[first.j].start * a.terms[last.i].end * b.terms[last.j].end);
  for (std::size_t k = 0; k < alignment.size(); ++k)
    sum += std::log(odds(alignment[k])) + (k > 0 ? log_gap(*this, alignment[k - 1], alignment[k]) : 0);
  return sum;
}

// Gotoh's recurrence, with a short and a long gap in each sequence. Cell (i, j) has read the residues i and j, counted
// from 0. Each of down and right exists once for each kind of gap, with that kind's open and skip:
//
//   match(i, j)   = odds(i, j) (match(i - 1, j - 1) + before[i] before[j] gaps(i - 1, j - 1) + start[i] start[j])
//   leaving(i, j) = after[i] after[j] match(i, j)
//   down(i, j)    = skip[i] (down(i - 1, j) + open leaving(i - 1, j))
//   right(i, j)   = skip[j] (right(i, j - 1) + open (leaving(i, j - 1) + touch * both downs(i, j - 1)))
//   Z             = sum over (i, j) of match(i, j) end[i] end[j]
//
// But long_down leads to long_right by long_turn, in place of open * touch. `gaps` is the sum of all four. Reversal
// only swaps after with before and start with end, so the same code gives the backward sums.
Wide fill_five_row(const FiveStates& problem, bool reversed, int i, const FiveSums* above, FiveSums* row) {
  const Regime& regime = problem.regime;
  const Wide short_open(regime.short_open);
  const Wide long_open(regime.long_open);
  const Wide long_skip(regime.long_skip);
  const ResidueTerms a = terms_at(problem.a, reversed, i);
  const double after_above = i > 0 ? terms_at(problem.a, reversed, i - 1).after : 0;
  Wide endings;
  FiveSums diagonal;
  FiveSums left;
  // The paths that begin each kind of run of b at the next column.
  Wide opening_short;
  Wide opening_long;
  for (int j = 0; j < problem.n(); ++j) {
    const ResidueTerms b = terms_at(problem.b, reversed, j);
    const FiveSums up = i > 0 ? above[j] : FiveSums{};
    const Wide leaving = up.match * Wide(after_above * b.after);
    const Wide before_pair =
        diagonal.match + diagonal.gaps() * Wide(double{a.before} * b.before) + Wide(double{a.start} * b.start);
    const ResiduePair pair = reversed ? ResiduePair{problem.m() - 1 - i, problem.n() - 1 - j} : ResiduePair{i, j};
    row[j] = {before_pair * Wide(problem.odds(pair)), Wide(a.short_skip) * (short_open * leaving + up.short_down),
              long_skip * (long_open * leaving + up.long_down), Wide(b.short_skip) * (opening_short + left.short_right),
              long_skip * (opening_long + left.long_right)};
    diagonal = up;
    left = row[j];
    const Wide turning = left.match * Wide(double{a.after} * b.after) + left.short_down * Wide(regime.touch);
    opening_short = short_open * (turning + left.long_down * Wide(regime.touch));
    opening_long = long_open * turning + left.long_down * Wide(regime.long_turn);
    endings += left.match * Wide(double{a.end} * b.end);
  }
  return endings;
}

RegimePosterior plain_regime_posterior(const FiveStates& problem, const RegimeRequest& request) {
  RegimePosterior posterior{0, 0, {}, std::vector<double>(problem.m()), std::vector<double>(problem.n())};
  FiveStateModel model{problem, request};
  Posterior listed = forward_backward(model, request.bytes, [&](const WeightedPair& pair) {
    posterior.expected_pairs += pair.weight;
    posterior.matched_a[pair.i] += pair.weight;
    posterior.matched_b[pair.j] += pair.weight;
  });
  posterior.log_z = listed.log_z;
  posterior.pairs = std::move(listed.pairs);
  return posterior;
}

}  // namespace robustalign::detail
