#include <robustalign/ensemble/detail/learned/regime_choice.hpp>

#include <robustalign/ensemble/detail/learned/seeds.hpp>

#include <numeric>
#include <tuple>

namespace robustalign::detail {
namespace {

/// Under the network, ln Z of two unrelated proteins grows with their length, since any helix is a little like any
/// other. The fit allows for that growth over the length of a domain. This is the rest of it, in nats.
double drift(double pairs) {
  return tuning::kDriftPerPair * std::max(0.0, pairs - tuning::kDomainPairs);
}

/// The expected counts of substitutions and gaps under a posterior.
struct Tally {
  Tally(std::span<const WeightedPair> all, const Codes& a, const Codes& b) {
    listed.reserve(4 * a.size());
    std::ranges::copy_if(all, std::back_inserter(listed),
                         [](const WeightedPair& pair) { return pair.weight >= tuning::kTellingPair; });
    auto diagonal = listed.begin();
    for (const auto [i, j, probability] : listed) {
      by_letters[a[i] * Regime::kStride + b[j]] += static_cast<float>(probability);
      pairs += probability;
      identical += a[i] == b[j] ? probability : 0;
      // Wherever the probability rises along a diagonal, paths have come in from a gap or have started.
      while (diagonal->pair() < ResiduePair{i - 1, j - 1}) ++diagonal;
      gaps += std::max(0.0, probability - (diagonal->pair() == ResiduePair{i - 1, j - 1} ? diagonal->weight : 0));
    }
    gaps = std::max(0.0, gaps - 1);
  }

  /// About ln Z under a regime that has no network, and nearer still in the difference between two such.
  /// It is the expected log weight: the sum of p ln(odds) over the pairs, plus gaps * ln(any_gap).
  double log_z(const Regime& regime) const {
    return std::transform_reduce(regime.log_odds.begin(), regime.log_odds.end(), by_letters.begin(), 0.0F) +
           gaps * std::log(regime.any_gap());
  }

  /// The greatest sum of log odds over runs of consecutive listed pairs of one diagonal, where each run after the first
  /// costs `turn` nats.
  double best_runs(const Regime& regime, const Codes& a, const Codes& b, float turn = HUGE_VALF) const {
    std::vector<float> ending_here;
    ending_here.reserve(listed.size());
    float best = 0;
    std::size_t diagonal = 0;
    for (const WeightedPair& pair : listed) {
      const ResiduePair before{pair.i - 1, pair.j - 1};
      while (listed[diagonal].pair() < before) ++diagonal;
      const float so_far = std::max({0.0F, best - turn, listed[diagonal].pair() == before ? ending_here[diagonal] : 0});
      best =
          std::max(best, ending_here.emplace_back(so_far + regime.log_odds[a[pair.i] * Regime::kStride + b[pair.j]]));
    }
    return best;
  }

  std::vector<WeightedPair> listed;
  std::array<float, std::size_t{Regime::kStride} * Regime::kStride> by_letters{};
  double pairs = 0;
  double identical = 0;
  double gaps = 0;
};

}  // namespace

std::size_t regime_for(double identity, const LearnedWeights& model) {
  if (model.network && identity < tuning::kTablesSuffice) return identity < tuning::kCloseRegimeBetter ? 0 : 1;
  // The table of the greatest log likelihood for each pair. A pair is identical or not, and is followed by a gap with
  // the odds any_gap().
  const double gaps = tuning::kLeastGapRate + tuning::kGapsPerMismatch * (1 - identity);  // for each pair
  std::size_t best = 0;
  double greatest = -HUGE_VAL;
  for (std::size_t k = model.network_regimes(); k < model.regimes.size(); ++k) {
    const Regime& regime = model.regimes[k];
    const double likelihood = identity * std::log(regime.identity) + (1 - identity) * std::log(1 - regime.identity) +
                              gaps * std::log(regime.any_gap()) - std::log1p(regime.any_gap());
    if (likelihood > greatest) std::tie(best, greatest) = std::pair(k, likelihood);
  }
  return best;
}

FiveStates RegimePair::under(std::size_t regime) {
  if (regime >= model_.regimes.size()) return informed_.at(regime - model_.regimes.size()).states(a_, b_);
  return {model_.regimes[regime], a_.codes(), b_.codes(), a_.side(model_, regime), b_.side(model_, regime)};
}

bool RegimePair::is_promising(const Budget& budget) {
  if (!cuts().empty()) return true;
  const FiveStates problem = under(model_.starting_regimes[0]);
  const double cells = 1.0 * problem.m() * problem.n();
  if (model_.alphabet == Alphabet::nucleotide && cells > tuning::kLargeGrid) {
    budget.spend(tuning::kSeedShare * cells, describe_job(a_.codes(), b_.codes()));
    if (!has_promising_seed(problem)) return false;
  }
  const auto is_enough = [&](const FiveStates& states) {
    budget.spend(cells, describe_job(a_.codes(), b_.codes()));
    return scaled_regime_posterior(states, {.rough_z_only = true}, Precision::floats).value().log_z >
           tuning::kPromising;
  };
  return is_enough(problem) || (have_shapes(a_, b_) && is_enough(by_separate_shapes(a_, b_).states(a_, b_)));
}

FiveSolver RegimePair::solver(const Budget& budget) const {
  return [&budget, job = describe_job(a_.codes(), b_.codes())](const FiveStates& problem, const RegimeRequest& wanted) {
    const double cells = 1.0 * problem.m() * problem.n();
    for (const Precision precision : {Precision::floats, Precision::doubles}) {
      budget.spend(cells, job);
      if (std::optional<RegimePosterior> scaled = scaled_regime_posterior(problem, wanted, precision))
        return std::move(*scaled);
    }
    budget.spend(tuning::kPlainStepsPerCell * cells, job);
    return plain_regime_posterior(problem, wanted);
  };
}

bool RegimePair::has_evidence(EvidenceKind kind, const Budget& budget) const {
  return kind == EvidenceKind::homologs ? relatives_used(a_, budget) + relatives_used(b_, budget) > 0
                                        : have_shapes(a_, b_);
}

RegimePair::Component RegimePair::informed_component(EvidenceKind kind, std::span<const WeightedPair> without,
                                                     const RegimeRequest& request, const Budget& budget) {
  const auto place = static_cast<std::size_t>(kind);
  InformedProblem& problem = informed_.at(place);
  problem = kind == EvidenceKind::homologs ? by_relatives(a_, b_, without, budget)
                                           : by_superposed_shapes(a_, b_, without, solver(budget), budget);
  RegimePosterior posterior = solver(budget)(problem.states(a_, b_), request);
  const double log_odds = problem.log_odds(posterior);
  if (model_.power != 1) {
    problem.raise(model_.power);
    posterior = solver(budget)(problem.states(a_, b_), request);
  }
  return {model_.regimes.size() + place, log_odds, std::move(posterior)};
}

RegimePair::Component RegimePair::component(std::size_t regime, const RegimeRequest& request, const Budget& budget) {
  const FiveSolver solve = solver(budget);
  auto [posterior, kept] = cuts().empty() && grid_.blocks.empty()
                               ? CutPosterior{solve(under(regime), request)}
                               : posterior_in_pieces(under(regime), model_.alphabet, grid_, request, solve);
  return {regime, log_weight(regime, posterior.log_z, posterior.expected_pairs), std::move(posterior), std::move(kept)};
}

double RegimePair::log_weight(std::size_t regime, double log_z, double pairs) const {
  const double handicap = regime < model_.network_regimes() ? drift(pairs) : model_.table_handicap * pairs;
  return model_.regimes[regime].log_prior + log_z - handicap;
}

// Unrelated proteins of helices, or of strands, look alike by their periods, and they do so read backwards too.
// So the weight of "unrelated" is partly Z with one of the two reversed.
double RegimePair::log_reversed_null(double pairs, const Budget& budget) {
  const FiveStates forward = under(0);
  const Codes codes(b_.codes().rbegin(), b_.codes().rend());
  const Side side = forward.b.reversed();
  budget.spend(1.0 * forward.m() * forward.n(), describe_job(a_.codes(), b_.codes()));
  const RegimePosterior backward = scaled_regime_posterior({forward.regime, a_.codes(), codes, forward.a, side},
                                                           {.rough_z_only = true}, Precision::floats)
                                       .value();
  return (Wide(1 - tuning::kReversedShare) +
          Wide(tuning::kReversedShare) * Wide::exp(log_weight(0, backward.log_z, pairs)))
      .log();
}

// The tables' handicap settles whose alignment to believe, and is no evidence against a relation. But it also covers
// what a table gains from long strangers of one period. So only a domain's worth of it is returned, to all components
// alike, and only if the network or another segment speaks for a relation too.
void RegimePair::return_handicap(std::vector<Component>& components) const {
  const Component& broad = *std::ranges::find(components, 0U, &Component::regime);
  if (broad.log_weight <= 0 && !a_.has_joints() && !b_.has_joints()) return;
  double gain = 0;
  for (const Component& each : components) {
    if (each.regime < model_.network_regimes()) continue;
    const double returned =
        model_.table_handicap * std::min(tuning::kPairsWithoutHandicap, each.posterior.expected_pairs);
    gain = std::max(gain, each.log_weight + returned - components[0].log_weight);
  }
  for (Component& each : components) each.log_weight += gain;
}

std::vector<RegimePair::Component> RegimePair::heavy_components(const RegimeRequest& request, const Budget& budget) {
  std::vector<Component> components = chosen_components(request, budget);
  if (model_.network) return_handicap(components);
  if (!model_.network || components[0].log_weight <= 0 || components[0].log_weight > tuning::kBeyondPeriods)
    return components;
  // The reversed null can lower the odds to even and no further, or it would speak against two palindromic proteins.
  const double log_null =
      std::clamp(log_reversed_null(components[0].posterior.expected_pairs, budget), 0.0, components[0].log_weight);
  for (Component& component : components) component.log_weight -= log_null;
  return components;
}

std::vector<RegimePair::Component> RegimePair::chosen_components(const RegimeRequest& request, const Budget& budget) {
  std::vector<Component> components;
  const auto add = [&](std::size_t regime) {
    RegimeRequest beside_best = request;
    if (!components.empty()) beside_best.rival_log_z = components[0].log_weight - model_.regimes[regime].log_prior;
    components.push_back(component(regime, beside_best, budget));
    std::ranges::stable_sort(components, std::greater{}, &Component::log_weight);
  };
  const auto estimate = [&](std::size_t regime, const Tally& tally) {
    return log_weight(regime, tally.log_z(model_.regimes[regime]), tally.pairs);
  };
  // Runs the table that promises most, of those that have not run, if it promises more than `least`.
  const auto add_best_table = [&](const Tally& tally, double least) {
    std::optional<std::size_t> best;
    for (std::size_t regime = model_.network_regimes(); regime < model_.regimes.size(); ++regime) {
      if (std::ranges::count(components, regime, &Component::regime) > 0) continue;
      if (const double weight = estimate(regime, tally); weight > least)
        std::tie(best, least) = std::pair(regime, weight);
    }
    if (best) add(*best);
    return best.has_value();
  };

  for (const std::size_t start : model_.starting_regimes) {
    if (components.empty() || (!model_.network && components[0].log_weight < tuning::kClearlyRelated)) add(start);
  }
  if (model_.network) {
    const Tally tally(components[0].posterior.pairs, a_.codes(), b_.codes());
    const bool is_close = tally.identical > tuning::kCloseIdentity * tally.pairs;
    // A table does far better on its own alignment than on the network's, if the gaps are many and anywhere.
    const double least =
        is_close ? -HUGE_VAL : std::max(0.0, components[0].log_weight) - tuning::kTableLeeway * tally.pairs;
    if (is_close && tally.identical < tuning::kTablesSuffice * tally.pairs) add(1);
    if (!add_best_table(tally, least)) {
      // The network spreads its alignment over both sequences, where a table may do better on a short, close part.
      const std::size_t close = model_.starting_regimes.back();
      // In a peptide it may miss that part wholly, and there the sum costs next to nothing.
      const bool is_peptide = std::min(a_.range().size(), b_.range().size()) < tuning::kShortestSegment.protein;
      if (!is_peptide && tally.best_runs(model_.regimes[close], a_.codes(), b_.codes()) <
                             std::max(tuning::kClearlyRelated, components[0].log_weight))
        return components;
      add(close);
    }
  }
  // A hill climb. With t the heaviest table so far, and the tally of its posterior, table r is expected to have
  //
  //   log_weight(r) = log_weight(t) + estimate(r) - estimate(t)
  //
  // The best r runs if that comes within the margin of the heaviest component.
  for (int iteration = 0; iteration < tuning::kMostClimbs; ++iteration) {
    const Component& table = *std::ranges::find_if(
        components, [&](const Component& each) { return each.regime >= model_.network_regimes(); });
    const Tally tally(table.posterior.pairs, a_.codes(), b_.codes());
    // The estimates lack the entropy that a regime with more gaps would gain, so the margin grows with the gaps.
    const double margin = tuning::kClimbMargin + tuning::kClimbMarginPerGap * tally.gaps;
    if (!add_best_table(tally, estimate(table.regime, tally) + components[0].log_weight - table.log_weight - margin))
      break;
  }
  // A distant regime can spread its alignment between two close stretches, such as primers. Its tally then hides that a
  // close regime would do better by leaving the rest out.
  if (const std::size_t close = model_.starting_regimes.at(1);
      !model_.network && std::ranges::count(components, close, &Component::regime) == 0) {
    const Tally tally(components[0].posterior.pairs, a_.codes(), b_.codes());
    const Regime& regime = model_.regimes[close];
    if (tally.best_runs(regime, a_.codes(), b_.codes(), -std::log(regime.long_open)) > components[0].log_weight)
      add(close);
  }
  return components;
}

}  // namespace robustalign::detail
