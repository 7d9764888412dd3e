#include <robustalign/jobs/pair/pair_jobs.hpp>

#include <robustalign/ensemble/detail/learned/segment_search.hpp>
#include <robustalign/ensemble/detail/ranges/over_distances.hpp>
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/jobs/options/set_options.hpp>
#include <robustalign/jobs/pair/tuning.hpp>
#include <robustalign/robust/detail/criteria.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::jobs {

Option min_probability(double& target) {
  return number("min-probability", "P", fmt::format("List pairs down to this probability [{}]", target), target,
                {0, 1});
}

Option pair_threshold(double& target) {
  return number("threshold", "P", "Match only pairs more likely than this, which trades recall for precision [0]",
                target, {0, 1});
}

void AlignJob::declare(Options& options) {
  given_.offers_sets = true;
  given_.declare_range(options,
                       "The evolutionary distances to allow for, in PAM; auto takes the 95% interval of each pair's "
                       "likelihood [120:250; "
                       "auto for nucleotides]");
  given_.declare_pairwise(options);
  options.push_back(choice("criterion", kCriterionNames,
                           "Which alignments to give: those that no other always beats; those that are optimal under "
                           "some scoring; or those with the best worst score, best score, or worst regret [maximal]",
                           [this](std::size_t k) { criterion_ = static_cast<Criterion>(k); }));
  options.push_back(flag("probabilities", "Also show the match probabilities of this scoring", with_probabilities_));
  options.push_back(flag("likeliest",
                         "Show the learned model's alignment, with the core marked on it, and not a maximal one",
                         shows_likeliest_));
  given_.declare_temperature(options);
  declare_strand(options);
  evidence_options_.declare(options);
  declare_limits(options, limits_);
  Option& work = *std::ranges::find(options, "max-work", &Option::name);
  work.help.insert(work.help.size() - 1, "; for the search over a set of scorings, a few million for each");
  work.apply = [this, apply = work.apply](std::string_view typed) {
    apply(typed);
    has_given_work_ = true;
  };
}

void AlignJob::prepare(std::span<const Sequence> sequences, const Notes& notes) {
  const bool has_distance = given_.has_range() || given_.pam;
  if (!given_.has_range() && !names_only_tables(given_)) {
    given_.range = given_.pam ? PamRange{*given_.pam, *given_.pam} : PamRange{};
    given_.pam.reset();
  }
  PairJob::prepare(sequences, notes);
  takes_range_from_data_ = !has_distance && resolved().family && resolved().alphabet() == Alphabet::nucleotide;
  has_given_work_ |= limits_.work != Limits{}.work;
  if (takes_range_from_data_) resolved_.value().range.reset();
  if (resolved().range || !resolved().family)
    aligner_.emplace(set_over(resolved(), resolved().range.value_or(PamRange{})));
  if (const std::optional<ScoringSet>& set = resolved().set) detail::check_units(criterion_, set->corners());
  if ((given_.temperature || given_.beta) && !with_probabilities_ && !given_.auto_range)
    notes(no_effect(given_.beta ? "--beta" : "--temperature", "without --probabilities"));
}

PamRange AlignJob::range_from_data(Pair& pair) const {
  PamRange range;
  if (tuning::kSumsForDistance * grid_of(pair).cells() <= static_cast<double>(limits_.work)) {
    range = range_for(pair);
  } else {
    // Sequences too long for the likelihood are long enough for one alignment to tell the distance.
    const double distance = rough_distance(pair);
    range = {std::max(1.0, std::floor(distance / tuning::kRoughRange)), std::ceil(distance * tuning::kRoughRange)};
  }
  // Past the default range bases have next to no memory, and a wider one would only make the set explode.
  return range.high > PamRange{}.high ? PamRange{std::min(range.low, PamRange{}.low), PamRange{}.high} : range;
}

// The whole set over several scorings is often too large for any budget, while its core is mostly settled early.
Limits AlignJob::limits_of_search(const Pair& pair, const ScoringSet& set) const {
  if (!searches_briefly()) return limits_;

  const auto ends = [](const std::optional<Interval>& interval) {
    return interval && interval->low < interval->high ? 2 : 1;
  };
  const double scorings =
      static_cast<double>(set.models.size() * (set.kappa ? tuning::kScoringsPerKappa : 1) + set.matrices.size()) *
      ends(set.gap_open) * ends(set.gap_extend);
  const double cells = static_cast<double>(pair.a.residues.size()) * static_cast<double>(pair.b().residues.size());
  const double steps = tuning::kStepsPerScoring * std::max(scorings, tuning::kLeastScorings) *
                       std::max(1.0, cells / tuning::kUsualCells);
  return {limits_.memory, std::min(limits_.work, static_cast<std::uint64_t>(steps))};
}

AlignJob::Result AlignJob::run(Pair& pair) const {
  const PamRange range = !resolved().family       ? PamRange{}
                         : takes_range_from_data_ ? range_from_data(pair)
                                                  : range_for(pair);
  const std::optional<ScoringSet>& set = resolved().set;
  const IntervalAligner aligner = aligner_ ? *aligner_ : IntervalAligner(set_over(resolved(), range));
  Result result{
      aligner.align(pair.a, pair.b(), set ? limits_of_search(pair, *set) : limits_).chosen_by(criterion_, limits_)};
  if (with_probabilities_) result.probabilities = bounded_posterior(pair, range, {});
  if (shows_likeliest_) result.likeliest = likeliest_of(pair);
  return result;
}

Alignment AlignJob::likeliest_of(Pair& pair) const {
  const PairPosterior& posterior = learned(pair);
  if (resolved().scoring.mode != Mode::local) return expected_accuracy_alignment(posterior.pairs);
  const detail::SegmentSearch search(pair.prepared.value().first, pair.prepared.value().second, posterior);
  Alignment alignment = search.likeliest();
  if (const std::optional<Segment>& part = search.principal())
    std::erase_if(alignment, [&](ResiduePair at) { return at.i < part->first.i || at.i >= part->end.i; });
  return alignment;
}

Judgement AlignJob::judgement_of(Pair& pair, const Result& result) const {
  Judgement judgement = judge(*this, pair, range_of(result.set));
  const std::optional<Verdict>& verdict = judgement.verdict;
  if (shows_likeliest_ || !verdict || verdict->related < kLikely || result.set.class_count() == 0) return judgement;
  // Outside the segments the learned model's pairs are too often guesses to count.
  const auto counts = [&](ResiduePair at) {
    return verdict->segments.empty() || std::ranges::any_of(verdict->segments, [&](const Segment& segment) {
             return segment.first.i <= at.i && at.i < segment.end.i;
           });
  };
  const auto expected_right = [&](const Alignment& alignment) {
    double sum = 0;
    for (const ResiduePair at : alignment) sum += counts(at) ? weight_of(verdict->posterior.pairs, at) : 0;
    return sum;
  };
  const double of_shown = expected_right(*result.set.alignments().begin());
  const double of_likeliest = expected_right(verdict->likeliest);
  if (of_shown < std::min(tuning::kMuchLessLikely * of_likeliest, of_likeliest - tuning::kLeastPairsLost)) {
    std::erase_if(judgement.notes,
                  [](const std::string& note) { return note.find("; --likeliest") != std::string::npos; });
    judgement.notes.push_back(
        fmt::format("about {:.0f} pairs are right in the first maximal alignment, and about {:.0f} in the learned "
                    "model's own; --likeliest shows that one, with the core marked on it",
                    of_shown, of_likeliest));
  }
  return judgement;
}

std::string AlignJob::shortfall(const MaximalSet& set) const {
  if (set.complete()) return "";
  const std::string message = set.undecided().empty()
                                  ? "a limit was reached; the core is exact, but the counts are lower bounds"
                                  : "a limit was reached, so the result holds only what is proved";
  return searches_briefly() ? message + "; --max-work 1e9 searches for some seconds"
                            : with_remedy(LimitError(message, true));
}

std::string OptimalJob::shortfall(const OptimalSet& set) {
  if (set.complete) return "";
  return "the score and the first alignment are exact, but the ties were too many to count; --no-limits counts them";
}

void OptimalJob::declare(Options& options) {
  given_.declare_pairwise(options);
  declare_strand(options);
  evidence_options_.declare_chain(options);
  declare_limits(options, limits_);
}

void PosteriorJob::declare(Options& options) {
  given_.offers_learned = given_.offers_sets = true;
  given_.declare_pairwise(options);
  given_.declare_range(options,
                       "Give lower, upper and averaged probabilities over these distances, and estimate the distance");
  given_.declare_temperature(options);
  options.push_back(jobs::min_probability(min_probability_));
  options.push_back(pair_threshold(threshold_));
  declare_strand(options);
  evidence_options_.declare(options);
  declare_limits(options, limits_);
}

PosteriorJob::Result PosteriorJob::run(Pair& pair) const {
  // The alignment must not depend on how many pairs the user wants listed.
  const double enough = PosteriorOptions{}.min_probability;
  const double least = std::min(min_probability_, enough);
  Result result{.is_of_set = resolved().set.has_value()};
  Posterior& average = result.posterior.average;
  Scoring scoring = resolved().scoring;
  if (resolved().has_range()) {
    const ScoringFamily& family = resolved().family.value();
    const PamRange range = result.range.emplace(range_for(pair));
    result.posterior = bounded_posterior(pair, range, {least});
    scoring = family.at(Pam{result.posterior.estimate.distance});
  } else if (const std::optional<ScoringSet>& set = resolved().set) {
    result.posterior = bounded_posterior(pair, set->range, {least});
  } else if (resolved().learned && least == enough) {
    average = learned(pair);
  } else {
    const auto [a, b] = prepared(pair);
    average = model().posterior(a, b, {least}, pair.budget);
  }
  std::vector<WeightedPair> likely;
  std::ranges::copy_if(average.pairs, std::back_inserter(likely),
                       [&](const WeightedPair& listed) { return listed.weight >= enough; });
  result.alignment = expected_accuracy_alignment(likely, threshold_);
  if (resolved().learned) return result;
  const double score = optimal_alignments(pair.a, pair.b(), scoring, limits_).score;
  result.optimum = {score, std::min(0.0, resolved().beta.value * score - average.log_z)};
  return result;
}

void SampleJob::declare(Options& options) {
  given_.offers_learned = true;
  options.push_back(with_letter('n', count("samples", "How many to draw [10]", samples, {1, 1e15})));
  options.push_back(jobs::seed(seed));
  given_.declare_pairwise(options);
  given_.declare_range(options, "Draw a distance from these, by its likelihood, before each alignment");
  given_.declare_temperature(options);
  declare_strand(options);
  evidence_options_.declare(options);
  declare_limits(options, limits_);
}

SampleJob::Result SampleJob::run(Pair& pair) const {
  const ResolvedScoring& given = resolved();
  const detail::Grid grid = grid_of(pair);
  if (!given.has_range()) {
    const auto [a, b] = prepared(pair);
    return {model().sampler(a, b, PairOptions{}.prior, pair.budget), {}, given.scoring};
  }
  const ScoringFamily& family = given.family.value();
  const PamRange range = range_for(pair);
  const DistanceEstimate estimate = detail::estimate_distance(grid, family, given.beta, range, pair.budget);
  return {detail::sampler_over_distances(grid, family, estimate, given.beta, pair.budget), range,
          family.at(Pam{estimate.distance})};
}

SampleJob::Summary SampleJob::summarise(Pair& pair, const Result& result, const MultipleAlignment& reference,
                                        std::uint64_t series, int threads) const {
  SummaryOptions wanted{.samples = samples, .seed = series, .threads = threads};
  if (!reference.empty()) wanted.reference = reference_pairs(reference, pair.a, pair.b());
  Summary summary{summarise_samples(result.sampler, wanted)};
  if (!wanted.reference) return summary;

  const Alignment optimum =
      resolved().learned ? expected_accuracy_alignment(learned(pair).pairs)
                         : optimal_alignments(pair.a, pair.b(), result.scoring, limits_).alignments.first(1).at(0);
  const std::size_t in_optimum = common_pairs(optimum, *wanted.reference);
  const auto pairs = static_cast<double>(std::max<std::size_t>(wanted.reference->size(), 1));
  Correctness& correctness = summary.correctness.emplace(Correctness{0, static_cast<double>(in_optimum) / pairs});
  for (std::size_t k = 0; k < summary.by_right_pairs.size(); ++k) {
    const double share = static_cast<double>(summary.by_right_pairs[k]) / static_cast<double>(samples);
    correctness.mean += share * static_cast<double>(k) / pairs;
    correctness.at_least_optimum += k >= in_optimum ? share : 0;
  }
  return summary;
}

}  // namespace robustalign::jobs
