// The papers' ensembles, as a pair model.
#include <robustalign/ensemble/detail/ensemble.hpp>
#include <robustalign/ensemble/detail/scored/backtracker.hpp>
#include <robustalign/ensemble/detail/scored/band.hpp>
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>
#include <robustalign/pairwise/detail/exact_scores.hpp>
#include <robustalign/pairwise/detail/position_scores.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

namespace robustalign::detail {
namespace {

class ScoredSamples final : public SampleSource {
 public:
  /// `bands` has one for each scoring; a band with no rows stands for the whole grid.
  ScoredSamples(Grid grid, std::span<const ScoringToSample> scorings, Beta beta, std::span<const WeightyBand> bands)
      : grid_(std::move(grid)), beta_(beta) {
    for (const auto& [scoring, distance] : scorings) {
      choices_.push_back({{grid_, scoring}, {grid_, {scoring, beta}, bands[choices_.size()].rows}, distance});
    }
  }

  Sample draw(Random& random) const override {
    const Choice& choice = choices_[random.below(choices_.size())];
    Alignment alignment = choice.backtracker.draw(random);
    const double score = choice.scores.score(grid_, alignment);
    return {std::move(alignment), score, std::min(0.0, beta_.value * score - choice.backtracker.log_z()),
            choice.distance};
  }

 private:
  struct Choice {
    ExactScores scores;
    Backtracker backtracker;
    std::optional<double> distance;
  };

  Grid grid_;
  Beta beta_;
  std::vector<Choice> choices_;
};

class ScoredEnsemble final : public Ensemble {
 public:
  ScoredEnsemble(std::vector<Scoring> scorings, Beta beta, bool gaps_touch) : beta_(beta), gaps_touch_(gaps_touch) {
    if (scorings.empty()) throw OptionError("a pair model needs a scoring");
    for (Scoring& scoring : scorings) {
      weights_.push_back(scoring.matrix.positions() == nullptr ? std::make_shared<Weights>(scoring, beta) : nullptr);
      const Scoring& added = scorings_.emplace_back(ScoringToSample{std::move(scoring)}).scoring;
      if (added.matrix.alphabet() != first().matrix.alphabet() || added.mode != first().mode)
        throw OptionError("the scorings of a pair model need the same alphabet and the same mode");
    }
  }

  Alphabet alphabet() const override { return first().matrix.alphabet(); }
  void prepare(Prepared& /*sequence*/) const override {}

  PairPosterior posterior(const Prepared& a, const Prepared& b, const PairOptions& options,
                          const Budget& budget) const override {
    const Grid grid = grid_of(a, b, budget);
    const auto count = static_cast<double>(weights_.size());
    budget.spend(count * grid.cells(), describe_job(grid));
    if (weights_.size() == 1)
      return {posterior_of(grid, *weights_on(grid, 0, budget),
                           {options.min_probability, options.positions, budget.limits()})};
    // An entropy needs the mean of each pair first, so it comes from the list.
    const double least =
        options.positions ? std::min(options.min_probability, tuning::kLeastInMean) : options.min_probability;
    PairPosterior mean;
    for (std::size_t k = 0; k < weights_.size(); ++k) {
      Posterior one = posterior_of(grid, *weights_on(grid, k, budget), {least / count, false, budget.limits()});
      mean.log_z += one.log_z / count;
      add_times(mean.pairs, 1 / count, std::move(one.pairs));
    }
    if (options.positions) summarise_positions(mean, grid.m(), grid.n());
    keep_from(mean.pairs, options.min_probability);
    return mean;
  }

  std::shared_ptr<const SampleSource> samples(const Prepared& a, const Prepared& b, double /*prior*/,
                                              const Budget& budget) const override {
    return scored_samples(grid_of(a, b, budget), scorings_, beta_, budget);
  }

 private:
  const Scoring& first() const { return scorings_.front().scoring; }
  std::shared_ptr<const Weights> weights_on(const Grid& grid, std::size_t k, const Budget& budget) const {
    if (weights_[k]) return weights_[k];
    return std::make_shared<Weights>(on_grid(scorings_[k].scoring, grid, budget.limits()), beta_);
  }
  Grid grid_of(const Prepared& a, const Prepared& b, const Budget& budget) const {
    require_room(a.codes, b.codes, budget.limits());
    return {a.codes, b.codes, first().mode, gaps_touch_};
  }

  std::vector<ScoringToSample> scorings_;
  /// Null for scores by position, whose weights depend on the pair.
  std::vector<std::shared_ptr<const Weights>> weights_;
  Beta beta_;
  bool gaps_touch_;
};

}  // namespace

std::shared_ptr<const SampleSource> scored_samples(Grid grid, std::span<const ScoringToSample> scorings, Beta beta,
                                                   const Budget& budget) {
  const std::string job = "sampling from " + describe_job(grid);
  std::vector<WeightyBand> bands;
  double cells = 0;
  double largest = 0;
  std::vector<ScoringToSample> fitted(scorings.begin(), scorings.end());
  for (ScoringToSample& each : fitted) {
    each.scoring = on_grid(std::move(each.scoring), grid, budget.limits());
    const WeightyBand& band = bands.emplace_back(weighty_band(grid, {each.scoring, beta}).value_or(WeightyBand{}));
    const double own = band.rows.empty() ? grid.cells() : band.cells();
    cells += own;
    largest = std::max(largest, own);
  }
  // Half of a table's bytes are needed only while it is made.
  require_memory(Backtracker::kBytesPerCell * (cells + largest) / 2, budget.limits(), job);
  budget.spend(cells, job);
  return std::make_shared<ScoredSamples>(std::move(grid), fitted, beta, bands);
}

std::shared_ptr<const Ensemble> scored_ensemble(std::vector<Scoring> scorings, Beta beta, bool gaps_touch) {
  return std::make_shared<ScoredEnsemble>(std::move(scorings), beta, gaps_touch);
}

}  // namespace robustalign::detail
