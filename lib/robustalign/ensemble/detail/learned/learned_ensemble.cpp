// The learned model: the empty alignment, which weighs 1, beside a mixture of regimes.
#include <robustalign/ensemble/detail/learned/composition.hpp>
#include <robustalign/ensemble/detail/learned/five_backtracker.hpp>
#include <robustalign/ensemble/detail/learned/window_sum.hpp>
#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/pairwise/detail/grid.hpp>
#include <robustalign/support/detail/budget.hpp>

namespace robustalign::detail {
namespace {

double cells_of(const RegimePair& pair, const Alignment& cuts) {
  return cells_between(cuts, pair.a().range().size(), pair.b().range().size());
}

/// Draws from one window, which must outlive it.
class WindowSamples {
 public:
  WindowSamples(const WindowSum& window, double prior)
      : origin_(window.origin()),
        log_total_(log_total(window.log_odds, prior)),
        log_empty_(std::log((1 - prior) / prior)) {
    for (const RegimePair::Component& component : window.components) {
      chances_.push_back(std::exp(component.log_weight - log_total_));
      log_factors_.push_back(component.log_weight - component.posterior.log_z);
      backtrackers_.emplace_back(window.pair->under(component.regime), component.cuts);
    }
  }

  /// Appends its pairs to the sample, and adds to the score and the probability.
  void extend(Sample& sample, Random& random) const {
    double roll = random.uniform();
    std::size_t k = 0;
    while (k < chances_.size() && (roll -= chances_[k]) >= 0) ++k;
    if (k == chances_.size()) {
      sample.log_probability += log_empty_ - log_total_;
      return;
    }
    const Alignment alignment = backtrackers_[k].draw(random);
    // Any regime could have drawn it, so it weighs the sum over all of them.
    Wide weight;
    for (k = 0; k < backtrackers_.size(); ++k)
      weight += Wide::exp(log_factors_[k] + backtrackers_[k].problem().log_weight(alignment));
    for (const auto [i, j] : alignment) sample.alignment.push_back({origin_.i + i, origin_.j + j});
    sample.score += weight.log();
    sample.log_probability += std::min(0.0, weight.log() - log_total_);
  }

 private:
  ResiduePair origin_;
  double log_total_;
  double log_empty_;
  std::vector<PiecewiseBacktracker> backtrackers_;
  std::vector<double> chances_;
  /// By regime: ln of what turns an alignment's weight there into its weight in the mixture.
  std::vector<double> log_factors_;
};

class LearnedSamples final : public SampleSource {
 public:
  LearnedSamples(const LearnedWeights& model, Prepared a, Prepared b, double prior, const Budget& budget)
      : a_(std::move(a)), b_(std::move(b)) {
    if (a_.codes.empty() || b_.codes.empty()) return;
    const std::string job = "sampling from " + describe_job(a_.codes, b_.codes);
    auto whole = std::make_unique<RegimePair>(model, a_, b_);
    require_memory(FiveBacktracker::kBytesPerCell * cells_of(*whole, whole->cuts()), budget.limits(), job);
    const RegimeRequest request{.min_probability = 1};
    windows_ = principal_windows({std::move(whole), request, budget}, model, a_, b_, request, budget);
    double cells = 0;
    for (WindowSum& window : windows_) {
      window.drop_lighter_than(window.components[0].log_weight - tuning::kLightestSampledRegime);
      for (const RegimePair::Component& component : window.components) cells += cells_of(*window.pair, component.cuts);
    }
    require_memory(FiveBacktracker::kBytesPerCell * cells, budget.limits(), job);
    budget.spend(cells, job);
    for (const WindowSum& window : windows_) samples_.emplace_back(window, prior);
  }

  Sample draw(Random& random) const override {
    Sample sample;
    for (const WindowSamples& window : samples_) window.extend(sample, random);
    return sample;
  }

 private:
  Prepared a_;
  Prepared b_;
  std::vector<WindowSum> windows_;
  std::vector<WindowSamples> samples_;
};

class LearnedEnsemble final : public Ensemble {
 public:
  explicit LearnedEnsemble(Alphabet alphabet) : model_(LearnedWeights::builtin(alphabet)) {}
  LearnedEnsemble(Alphabet alphabet, double temperature)
      : tempered_(LearnedWeights::builtin(alphabet).at_temperature(temperature)), model_(*tempered_) {}

  Alphabet alphabet() const override { return model_.alphabet; }

  void prepare(Prepared& sequence) const override {
    const auto learned = std::make_shared<LearnedSequence>();
    learned->composition = expected_composition(sequence.codes, model_.background);
    if (model_.alphabet == Alphabet::protein) learned->informed = std::make_shared<InformedSequence>();
    sequence.learned = learned;
  }

  PairPosterior posterior(const Prepared& a, const Prepared& b, const PairOptions& options,
                          const Budget& budget) const override {
    const double least =
        options.positions ? std::min(options.min_probability, tuning::kLeastInEntropy) : options.min_probability;
    const RegimeRequest request{least, options.positions, budget.limits().memory};
    std::vector<WindowSum> windows;
    PairPosterior result{{}, -std::numeric_limits<double>::infinity()};
    if (!a.codes.empty() && !b.codes.empty()) {
      require_room(a.codes, b.codes, budget.limits());
      WindowSum whole(std::make_unique<RegimePair>(model_, a, b), request, budget,
                      options.identity ? std::optional(regime_for(*options.identity, model_)) : std::nullopt);
      result.log_odds = whole.log_odds;
      result.log_odds_by_letters = whole.log_odds_by_letters;
      result.used_coordinates = have_shapes(a, b);
      result.relatives = {relatives_used(a, budget), relatives_used(b, budget)};
      windows = principal_windows(std::move(whole), model_, a, b, request, budget);
    }
    static_cast<Posterior&>(result) = mixed_posterior(windows, static_cast<int>(a.codes.size()),
                                                      static_cast<int>(b.codes.size()), request, options.prior);
    if (!windows.empty()) result.log_z = log_total(result.log_odds.value(), options.prior);
    keep_from(result.pairs, options.min_probability);
    return result;
  }

  std::shared_ptr<const SampleSource> samples(const Prepared& a, const Prepared& b, double prior,
                                              const Budget& budget) const override {
    return std::make_shared<LearnedSamples>(model_, a, b, prior, budget);
  }

 private:
  std::optional<LearnedWeights> tempered_;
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

std::shared_ptr<const Ensemble> learned_ensemble(Alphabet alphabet, double temperature) {
  return std::make_shared<const LearnedEnsemble>(alphabet, temperature);
}

}  // namespace robustalign::detail
