// The engines that work on a pair.
#include <robustalign/experiment/engines.hpp>

#include <robustalign/experiment/alignment_measures.hpp>
#include <robustalign/experiment/stretch_measures.hpp>
#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/jobs/rna/rna_jobs.hpp>
#include <robustalign/sequence/detail/column_marks.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <set>

namespace robustalign::experiment {
namespace {

void measure_pair(const Case& given, const jobs::Pair& pair, const Alignment& alignment,
                  std::span<const WeightedPair> probabilities, Measures& measures) {
  const Sequence& a = pair.a;
  const Sequence& b = pair.b();
  const GappedRows rows = gapped_rows(alignment, a.residues, b.residues);
  measure_alignment(
      given, {{a.name, rows.a}, {b.name, rows.b}},
      probabilities.empty() ? std::vector<double>{} : detail::column_weights(rows, alignment, probabilities), measures);
}

double mean_entropy(const Posterior& posterior) {
  double sum = 0;
  for (const auto* positions : {&posterior.a, &posterior.b}) {
    for (const PositionSummary position : *positions) sum += position.entropy;
  }
  return sum / static_cast<double>(posterior.a.size() + posterior.b.size());
}

/// Infinite past the range of a double.
double count_value(const std::string& decimal) {
  return std::strtod(decimal.c_str(), nullptr);
}

class AlignEngine final : public JobEngine<jobs::AlignJob> {
 public:
  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::choice(
        "keep", {"alignment", "core", "probability", "lower", "core-and-probability", "core-and-confidence"},
        "Which pairs the accuracy is of", [this](std::size_t k) { keep_ = static_cast<Keep>(k); }));
    options.push_back(jobs::pair_threshold(threshold_));
    options.push_back(
        jobs::count("distances", "Compare with the optima at this many distances", distances_, {2, 10'000}));
  }

  Measures run(const Case& given, std::uint64_t /*seed*/) const override {
    jobs::Pair pair = job_.pair(given.sequences[0], given.sequences[1]);
    const MaximalSet set = job_.run(pair).set;
    const auto core = static_cast<double>(set.core().size());
    Measures measures{{measure::kComplete, set.complete() ? 1 : 0}};
    const auto undecided = static_cast<double>(set.undecided().size());
    measures.insert(
        {{measure::kUndecided, undecided}, {measure::kUndecidedShare, undecided / std::max(1.0, core + undecided)}});
    // Bounds would pass for values in a mean. But few large sets of scorings are complete, and their proved core is
    // what a user gets.
    if (!set.complete() && !job_.resolved().set) return measures;
    if (set.complete())
      measures.insert({{measure::kCount, count_value(set.count())}, {measure::kClasses, set.class_count()}});
    measures.insert({{measure::kCore, core},
                     {measure::kCoreShare,
                      core / static_cast<double>(std::min(pair.a.residues.size(), pair.b().residues.size()))}});
    measure_pair(given, pair, kept_pairs(pair, set), {}, measures);
    if (distances_ > 0 && set.complete()) measure_sweep(set, measures);
    return measures;
  }

 private:
  /// In the order of the choices of "keep".
  enum class Keep { alignment, core, probability, lower, core_and_probability, core_and_confidence };

  Alignment kept_pairs(jobs::Pair& pair, const MaximalSet& set) const {
    if (keep_ == Keep::alignment && job_.shows_likeliest())
      return expected_accuracy_alignment(job_.learned(pair).pairs);
    if (keep_ == Keep::alignment) return set.alignments().first(1).at(0);
    if (keep_ == Keep::core) return set.core();
    if (keep_ == Keep::core_and_confidence) {
      Alignment likely = set.core();
      std::erase_if(likely, [&](ResiduePair at) { return weight_of(job_.learned(pair).pairs, at) < threshold_; });
      return likely;
    }
    IntervalPosterior posterior = job_.bounded_posterior(pair, set.range(), {.positions = false});
    std::vector<WeightedPair>& pairs = posterior.average.pairs;
    for (std::size_t k = 0; k < pairs.size(); ++k) {
      if (keep_ == Keep::lower) pairs[k].weight = posterior.bounds[k].lower;
      if (keep_ == Keep::core_and_probability && !std::ranges::binary_search(set.core(), pairs[k].pair()))
        pairs[k].weight = 0;
    }
    return expected_accuracy_alignment(pairs, threshold_);
  }

  /// What one optimum at each of some evenly spaced distances would have shown. The pairs that those optima share
  /// include the core; the rest of them are the false core.
  void measure_sweep(const MaximalSet& set, Measures& measures) const {
    std::set<std::size_t> found;
    for (std::size_t point = 0; point < distances_; ++point) {
      const double distance = std::lerp(set.range().low, set.range().high,
                                        static_cast<double>(point) / static_cast<double>(distances_ - 1));
      const auto holds = [&](PamRange range) { return range.low <= distance && distance <= range.high; };
      const auto optimal = std::ranges::find_if(
          set.classes(), [&](const AlignmentClass& kind) { return std::ranges::any_of(kind.optimal, holds); });
      found.insert(optimal - set.classes().begin());
    }
    Alignment shared = set.alignments(*found.begin()).first(1).at(0);
    for (const std::size_t k : found) {
      const Alignment other = set.alignments(k).first(1).at(0);
      std::erase_if(shared, [&](ResiduePair at) { return !std::ranges::binary_search(other, at); });
    }
    measures[measure::kMissedClasses] = static_cast<double>(set.class_count() - found.size());
    measures[measure::kFalseCore] = static_cast<double>(shared.size() - set.core().size());
  }

  Keep keep_ = Keep::alignment;
  double threshold_ = 0;
  std::size_t distances_ = 0;
};

class OptimalEngine final : public JobEngine<jobs::OptimalJob> {
 public:
  Measures run(const Case& given, std::uint64_t /*seed*/) const override {
    const jobs::Pair pair = job_.pair(given.sequences[0], given.sequences[1]);
    const OptimalSet set = job_.run(pair);
    Measures measures{{measure::kComplete, set.complete ? 1 : 0}, {measure::kScore, set.score}};
    if (set.complete) measures[measure::kCount] = count_value(set.count);
    measure_pair(given, pair, set.alignments.first(1).at(0), {}, measures);
    return measures;
  }
};

class PosteriorEngine final : public JobEngine<jobs::PosteriorJob> {
 public:
  Measures run(const Case& given, std::uint64_t /*seed*/) const override {
    jobs::Pair pair = job_.pair(given.sequences[0], given.sequences[1]);
    const jobs::PosteriorJob::Result result = job_.run(pair);
    const Posterior& average = result.posterior.average;
    Measures measures{{measure::kLogZ, average.log_z}, {measure::kEntropy, mean_entropy(average)}};
    if (const auto optimum = result.optimum) {
      measures.insert({{measure::kScore, optimum->score},
                       {measure::kLogOptimalProbability, optimum->log_probability},
                       {measure::kOptimalProbability, std::exp(optimum->log_probability)}});
    } else {
      const double related = job_.learned(pair).related();
      measures.insert({{measure::kRelated, related}, {measure::kCalledRelated, related > 0.99 ? 1 : 0}});
      const std::optional<jobs::Verdict> verdict = jobs::judge(job_, pair, {}).verdict;
      if (verdict && !pair.turned_b) measure_segments(given, verdict->segments, measures);
    }
    if (!pair.turned_b) measure_unrelated(given, average.pairs, measures);
    measure_pair(given, pair, result.alignment, average.pairs, measures);
    if (!result.range) return measures;
    const DistanceEstimate& estimate = result.posterior.estimate;
    measures[measure::kDistance] = estimate.distance;
    if (const std::optional<double> truth = given.distance) {
      measures[measure::kDistanceError] = estimate.distance / *truth - 1;
      measures[measure::kDistanceCovered] = estimate.interval.low <= *truth && *truth <= estimate.interval.high ? 1 : 0;
    }
    return measures;
  }
};

class SampleEngine final : public JobEngine<jobs::SampleJob> {
 public:
  Measures run(const Case& given, std::uint64_t seed) const override {
    jobs::Pair pair = job_.pair(given.sequences[0], given.sequences[1]);
    const jobs::SampleJob::Summary summary =
        job_.summarise(pair, job_.run(pair), given.reference, job_.seed + seed - 1, 1);
    Measures measures{{measure::kScore, summary.mean_score}, {measure::kDistinct, summary.distinct}};
    if (const auto& right = summary.correctness) {
      measures.insert({{measure::kSp, right->mean},
                       {measure::kOptimalSp, right->of_optimum},
                       {measure::kAtLeastOptimal, right->at_least_optimum}});
    }
    return measures;
  }
};

class RnaEngine final : public JobEngine<jobs::RnaJob> {
 public:
  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::count("samples", "How many to draw for the share of cloverleaves", samples_, {1, 1e9}));
  }

  Measures run(const Case& given, std::uint64_t seed) const override {
    const FoldedRna a = job_.folded(given.sequences[0]);
    const FoldedRna b = job_.folded(given.sequences[1]);
    const RnaEnsemble ensemble = job_.ensemble(a, b);
    const RnaPosterior posterior = ensemble.posterior(1e-9, job_.threshold);
    const RnaAlignment alignment = job_.optimal ? ensemble.optimal() : posterior.alignment;
    Measures measures{{measure::kScore, alignment.score},
                      {measure::kLogZ, posterior.matches.log_z},
                      {measure::kEntropy, mean_entropy(posterior.matches)},
                      {measure::kBasePairs, alignment.structure.size()}};
    measure_pair(given, {given.sequences[0], given.sequences[1]}, alignment.pairs, posterior.matches.pairs, measures);
    measure_positions(posterior, measures);
    if (const std::optional<double> related = job_.related(a, b))
      measures.insert({{measure::kRelated, *related}, {measure::kCalledRelated, *related > 0.99 ? 1 : 0}});
    if (samples_ == 0) return measures;
    const StructureSurvey survey = survey_structures(ensemble, samples_, seed);
    double& cloverleaves = measures[measure::kCloverleaf];
    for (const auto& [shape, count] : survey.shapes)
      cloverleaves += shape == "[[][][]]" ? static_cast<double>(count) / static_cast<double>(samples_) : 0;
    return measures;
  }

 private:
  /// The entropies are means over the positions of a. With p a position's probability of being in a pair match, its
  /// weight is p in the paired mean and 1 - p in the unpaired.
  static void measure_positions(const RnaPosterior& posterior, Measures& measures) {
    const std::vector<PositionSummary>& positions = posterior.matches.a;
    std::vector<double> paired(positions.size());
    for (const auto& [match, probability] : posterior.pair_matches) {
      paired[match.left.i] += probability;
      paired[match.right.i] += probability;
    }
    for (const bool of_paired : {true, false}) {
      double sum = 0;
      double total = 0;
      for (std::size_t k = 0; k < positions.size(); ++k) {
        const double weight = of_paired ? paired[k] : 1 - paired[k];
        sum += weight * positions[k].entropy;
        total += weight;
      }
      if (total > 0) measures[of_paired ? measure::kPairedEntropy : measure::kUnpairedEntropy] = sum / total;
    }
    for (const auto* side : {&posterior.matches.a, &posterior.matches.b}) {
      for (const PositionSummary position : *side) measures[measure::kExpectedGaps] += position.gap;
    }
  }

  std::uint64_t samples_ = 0;
};

}  // namespace

std::unique_ptr<Engine> align_engine() {
  return std::make_unique<AlignEngine>();
}
std::unique_ptr<Engine> optimal_engine() {
  return std::make_unique<OptimalEngine>();
}
std::unique_ptr<Engine> posterior_engine() {
  return std::make_unique<PosteriorEngine>();
}
std::unique_ptr<Engine> sample_engine() {
  return std::make_unique<SampleEngine>();
}
std::unique_ptr<Engine> rna_engine() {
  return std::make_unique<RnaEngine>();
}

}  // namespace robustalign::experiment
