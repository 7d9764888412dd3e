#include <robustalign/ensemble/detail/learned/window_sum.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/positions.hpp>

#include <bit>

namespace robustalign::detail {
namespace {

/// ln x to 2e-4, for x above 0. std::log would take a third of the time of a whole distant pair.
float rough_log(float x) {
  const auto bits = std::bit_cast<std::uint32_t>(x);
  const auto fraction = std::bit_cast<float>((bits & 0x7FFFFFU) | 0x3F800000U);
  // Least squares for ln(fraction), between 1 and 2.
  const float low = -1.7306818F + 2.79237665F * fraction;
  const float high = -1.44258773F + (0.43590198F - 0.05486826F * fraction) * fraction;
  return (static_cast<float>(bits >> 23) - 127) * std::numbers::ln2_v<float> + low + high * fraction * fraction;
}

/// A residue's pairs that are too unlikely to be listed count as if each were at the threshold, which is the least
/// entropy that they can have.
void summarise_residues(Posterior& posterior, std::span<const double> matched_a, std::span<const double> matched_b,
                        double threshold) {
  // -sum of p ln p = matched * surprise - sum over the listed pairs of p (ln p + surprise), in nats.
  const double surprise = threshold > 0 ? -std::log(threshold) : 0;
  std::vector<double> of_a(matched_a.size());
  std::vector<double> of_b(matched_b.size());
  for (auto pair = posterior.pairs.begin(); pair != posterior.pairs.end();) {
    double of_row = 0;  // a sum in memory would wait for each store
    const int i = pair->i;
    for (; pair != posterior.pairs.end() && pair->i == i; ++pair) {
      const double correction = -pair->weight * (rough_log(static_cast<float>(pair->weight)) + surprise);
      of_row += correction;
      of_b[pair->j] += correction;
    }
    of_a[i] = of_row;
  }
  for (std::size_t i = 0; i < of_a.size(); ++i)
    posterior.a.push_back(summarise_position(matched_a[i], matched_a[i] * surprise + of_a[i]));
  for (std::size_t j = 0; j < of_b.size(); ++j)
    posterior.b.push_back(summarise_position(matched_b[j], matched_b[j] * surprise + of_b[j]));
}

/// Those over 1/2 under the heaviest regime. They lie in one order.
Alignment sure_pairs(const WindowSum& sum) {
  Alignment sure;
  for (const auto [i, j, probability] : sum.components[0].posterior.pairs) {
    if (probability > 0.5 && (sure.empty() || (i > sure.back().i && j > sure.back().j))) sure.push_back({i, j});
  }
  return sure;
}

/// How many of those are right. Where two domains in another order weigh about the same, it is only half of one.
double expected_right(const WindowSum& sum) {
  double right = 0;
  for (const WeightedPair& pair : sum.components[0].posterior.pairs) right += pair.weight > 0.5 ? pair.weight : 0;
  return right;
}

/// The residues between two sure pairs, or beyond the first or the last. `place` is the number of pairs before them.
struct Opening {
  ResidueRange range;
  std::size_t place;
};

std::vector<Opening> openings_over(double least, const Alignment& sure, int ResiduePair::*position, int length) {
  std::vector<Opening> openings;
  for (std::size_t k = 0; k <= sure.size(); ++k) {
    const ResidueRange range{k > 0 ? sure[k - 1].*position + 1 : 0, k < sure.size() ? sure[k].*position : length};
    if (range.size() > least) openings.push_back({range, k});
  }
  return openings;
}

}  // namespace

WindowSum::WindowSum(std::unique_ptr<RegimePair> window, const RegimeRequest& request, const Budget& budget,
                     std::optional<std::size_t> only_regime)
    : pair(std::move(window)) {
  if (only_regime) {
    components.push_back(pair->component(*only_regime, request, budget));
  } else {
    components = pair->heavy_components(request, budget);
  }
  drop_lighter_than(-HUGE_VAL);
  for (const auto kind : {RegimePair::EvidenceKind::homologs, RegimePair::EvidenceKind::coordinates}) {
    if (pair->has_evidence(kind, budget)) add_evidence(kind, request, budget);
  }
}

// A relation may show with the evidence or without it, so the odds are the mean of the two. But where the evidence
// shows one, its alignment is the better, however high the other odds are: it has read that other alignment too. So
// with odds E and W, its share of the mean is E / (E + min(W, 1)).
void WindowSum::add_evidence(RegimePair::EvidenceKind kind, const RegimeRequest& request, const Budget& budget) {
  std::vector<WeightedPair> without;
  for (const RegimePair::Component& component : components) {
    std::vector<WeightedPair> telling = component.posterior.pairs;
    keep_from(telling, tuning::kTellingPair);
    add_times(without, std::exp(component.log_weight - log_total(log_odds, PairOptions{}.prior)), std::move(telling));
  }
  keep_from(without, tuning::kTellingPair);
  RegimePair::Component informed = pair->informed_component(kind, without, request, budget);
  const Wide with = Wide::exp(informed.log_weight);
  const double log_rest = std::min(log_odds, 0.0);
  const double log_factor = ((with + Wide::exp(log_odds)) / (with + Wide::exp(log_rest))).log() - std::numbers::ln2;
  for (RegimePair::Component& component : components) component.log_weight += log_rest - log_odds + log_factor;
  informed.log_weight += log_factor;
  components.push_back(std::move(informed));
  std::ranges::stable_sort(components, std::greater{}, &RegimePair::Component::log_weight);
  log_odds_by_letters = log_odds_by_letters.value_or(log_odds);
  drop_lighter_than(-HUGE_VAL);
}

void WindowSum::drop_lighter_than(double log_weight) {
  std::erase_if(components, [&](const RegimePair::Component& component) { return component.log_weight < log_weight; });
  Wide sum;
  for (const RegimePair::Component& component : components) sum += Wide::exp(component.log_weight);
  log_odds = sum.log();
}

double log_total(double log_odds, double prior) {
  return (Wide::exp(log_odds) + Wide((1 - prior) / prior)).log();
}

Posterior mixed_posterior(std::span<WindowSum> windows, int m, int n, const RegimeRequest& request, double prior) {
  Posterior mixed;
  std::vector<double> matched_a(request.positions ? m : 0);
  std::vector<double> matched_b(request.positions ? n : 0);
  for (WindowSum& window : windows) {
    const ResiduePair origin = window.origin();
    const double log_z = log_total(window.log_odds, prior);
    for (auto& [regime, log_weight, posterior, cuts] : window.components) {
      const double share = std::exp(log_weight - log_z);
      if (share < request.min_probability * tuning::kLeastRegimeShare) break;
      if (origin != ResiduePair{}) {
        for (WeightedPair& pair : posterior.pairs) pair = {origin.i + pair.i, origin.j + pair.j, pair.weight};
      }
      add_times(mixed.pairs, share, std::move(posterior.pairs));
      if (!request.positions) continue;
      for (std::size_t i = 0; i < posterior.matched_a.size(); ++i)
        matched_a[origin.i + i] += share * posterior.matched_a[i];
      for (std::size_t j = 0; j < posterior.matched_b.size(); ++j)
        matched_b[origin.j + j] += share * posterior.matched_b[j];
    }
  }
  if (request.positions) summarise_residues(mixed, matched_a, matched_b, request.min_probability);
  return mixed;
}

std::vector<WindowSum> principal_windows(WindowSum whole, const LearnedWeights& model, const Prepared& a,
                                         const Prepared& b, const RegimeRequest& request, const Budget& budget) {
  const int m = static_cast<int>(a.codes.size());
  const int n = static_cast<int>(b.codes.size());
  const auto window = [&](ResidueRange of_a, ResidueRange of_b) {
    return std::make_unique<RegimePair>(model, Excerpt(a, of_a, {of_a.first, of_a.end}),
                                        Excerpt(b, of_b, {of_b.first, of_b.end}));
  };
  const Alignment sure = whole.log_odds > tuning::kSegmentOdds ? sure_pairs(whole) : Alignment{};
  std::vector<WindowSum> windows;
  const bool by_network = whole.pair->is_broad(whole.components[0].regime);
  double most = expected_right(whole);
  const double least = std::max(most, whole.components[0].posterior.expected_pairs / 2);
  windows.push_back(std::move(whole));
  if (sure.empty()) return windows;

  std::optional<std::size_t> place;
  for (const Opening& in_a : openings_over(least, sure, &ResiduePair::i, m)) {
    for (const Opening& in_b : openings_over(least, sure, &ResiduePair::j, n)) {
      // The network's regimes hold relatives at any distance, so they have already summed what lies in their order.
      if (in_a.place == in_b.place && by_network) continue;
      std::unique_ptr<RegimePair> other = window(in_a.range, in_b.range);
      if (!other->is_promising(budget)) continue;
      WindowSum sum(std::move(other), request, budget);
      if (sum.log_odds < tuning::kSegmentOdds || expected_right(sum) <= most) continue;
      most = expected_right(sum);
      place = in_a.place == in_b.place ? std::optional(in_a.place) : std::nullopt;
      windows[0] = std::move(sum);
    }
  }
  if (!place) return windows;
  const ResidueRange of_a = windows[0].pair->a().range();
  const ResidueRange of_b = windows[0].pair->b().range();
  if (*place > 0) windows.emplace(windows.begin(), window({0, of_a.first}, {0, of_b.first}), request, budget);
  if (*place < sure.size()) windows.emplace_back(window({of_a.end, m}, {of_b.end, n}), request, budget);
  return windows;
}

}  // namespace robustalign::detail
