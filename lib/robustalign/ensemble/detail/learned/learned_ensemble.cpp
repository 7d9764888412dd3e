// The learned model: the empty alignment, which weighs 1, beside a mixture of regimes.
#include <robustalign/ensemble/detail/learned/composition.hpp>
#include <robustalign/ensemble/detail/learned/five_backtracker.hpp>
#include <robustalign/ensemble/detail/learned/regime_choice.hpp>
#include <robustalign/ensemble/detail/positions.hpp>
#include <robustalign/support/detail/budget.hpp>

#include <bit>

namespace robustalign::detail {
namespace {

using Components = std::vector<RegimePair::Component>;

/// The log odds of being related: ln of the weight of all alignments that have a pair.
double log_odds_of(const Components& components) {
  Wide sum;
  for (const RegimePair::Component& component : components) sum += Wide::exp(component.log_weight);
  return sum.log();
}

/// ln Z with the empty alignment too, at the weight that the prior gives it.
double log_total(double log_odds, double prior) {
  return (Wide::exp(log_odds) + Wide((1 - prior) / prior)).log();
}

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

class LearnedSamples final : public SampleSource {
 public:
  LearnedSamples(const LearnedWeights& model, Prepared a, Prepared b, double prior, const Budget& budget)
      : a_(std::move(a)), b_(std::move(b)), pair_(model, a_, b_) {
    if (a_.codes.empty() || b_.codes.empty()) return;
    const auto cells_for = [&](const Alignment& cuts) {
      return cells_between(cuts, static_cast<int>(a_.codes.size()), static_cast<int>(b_.codes.size()));
    };
    const std::string job = "sampling from " + describe_job(a_.codes, b_.codes);
    require_memory(FiveBacktracker::kBytesPerCell * cells_for(pair_.cuts()), budget.limits(), job);
    Components components = pair_.heavy_components({.min_probability = 1}, budget);
    const double least = components[0].log_weight - tuning::kLightestSampledRegime;
    std::erase_if(components, [&](const RegimePair::Component& component) { return component.log_weight < least; });
    double cells = 0;
    for (const RegimePair::Component& component : components) cells += cells_for(component.cuts);
    require_memory(FiveBacktracker::kBytesPerCell * cells, budget.limits(), job);
    budget.spend(cells, job);
    log_total_ = log_total(log_odds_of(components), prior);
    log_empty_ = std::log((1 - prior) / prior);
    for (const RegimePair::Component& component : components) {
      chances_.push_back(std::exp(component.log_weight - log_total_));
      log_factors_.push_back(component.log_weight - component.posterior.log_z);
      backtrackers_.emplace_back(pair_.under(component.regime), component.cuts);
    }
  }

  Sample draw(Random& random) const override {
    double roll = random.uniform();
    std::size_t k = 0;
    while (k < chances_.size() && (roll -= chances_[k]) >= 0) ++k;
    if (k == chances_.size()) return {{}, 0, log_empty_ - log_total_};
    Alignment alignment = backtrackers_[k].draw(random);
    // Any regime could have drawn it, so it weighs the sum over all of them.
    Wide weight;
    for (k = 0; k < backtrackers_.size(); ++k)
      weight += Wide::exp(log_factors_[k] + backtrackers_[k].problem().log_weight(alignment));
    return {std::move(alignment), weight.log(), std::min(0.0, weight.log() - log_total_)};
  }

 private:
  Prepared a_;
  Prepared b_;
  RegimePair pair_;
  std::vector<PiecewiseBacktracker> backtrackers_;
  std::vector<double> chances_;
  /// By regime: ln of what turns an alignment's weight there into its weight in the mixture.
  std::vector<double> log_factors_;
  double log_total_ = 0;
  double log_empty_ = 0;
};

class LearnedEnsemble final : public Ensemble {
 public:
  explicit LearnedEnsemble(Alphabet alphabet) : model_(LearnedWeights::builtin(alphabet)) {}

  Alphabet alphabet() const override { return model_.alphabet; }

  void prepare(Prepared& sequence) const override {
    const auto learned = std::make_shared<LearnedSequence>();
    learned->composition = expected_composition(sequence.codes, model_.background);
    sequence.learned = learned;
  }

  PairPosterior posterior(const Prepared& a, const Prepared& b, const PairOptions& options,
                          const Budget& budget) const override {
    PairPosterior result{{}, -std::numeric_limits<double>::infinity()};
    std::vector<double> matched_a(options.positions ? a.codes.size() : 0);
    std::vector<double> matched_b(options.positions ? b.codes.size() : 0);
    const double least =
        options.positions ? std::min(options.min_probability, tuning::kLeastInEntropy) : options.min_probability;
    if (!a.codes.empty() && !b.codes.empty()) {
      require_room(a.codes, b.codes, budget.limits());
      RegimePair pair(model_, a, b);
      const RegimeRequest request{least, options.positions, budget.limits().memory};
      Components components;
      if (options.identity) {
        components.push_back(pair.component(regime_for(*options.identity, model_), request, budget));
      } else {
        components = pair.heavy_components(request, budget);
      }
      result.log_odds = log_odds_of(components);
      result.log_z = log_total(*result.log_odds, options.prior);
      for (auto& [regime, log_weight, posterior, cuts] : components) {
        const double share = std::exp(log_weight - result.log_z);
        if (share < least * tuning::kLeastRegimeShare) break;
        add_times(result.pairs, share, std::move(posterior.pairs));
        for (std::size_t i = 0; i < matched_a.size(); ++i) matched_a[i] += share * posterior.matched_a[i];
        for (std::size_t j = 0; j < matched_b.size(); ++j) matched_b[j] += share * posterior.matched_b[j];
      }
    }
    if (options.positions) summarise_residues(result, matched_a, matched_b, least);
    keep_from(result.pairs, options.min_probability);
    return result;
  }

  std::shared_ptr<const SampleSource> samples(const Prepared& a, const Prepared& b, double prior,
                                              const Budget& budget) const override {
    return std::make_shared<LearnedSamples>(model_, a, b, prior, budget);
  }

 private:
  const LearnedWeights& model_;
};

}  // namespace

std::shared_ptr<const Ensemble> learned_ensemble(Alphabet alphabet) {
  if (alphabet == Alphabet::protein) {
    static const auto proteins = std::make_shared<const LearnedEnsemble>(Alphabet::protein);
    return proteins;
  }
  static const auto nucleotides = std::make_shared<const LearnedEnsemble>(Alphabet::nucleotide);
  return nucleotides;
}

}  // namespace robustalign::detail
