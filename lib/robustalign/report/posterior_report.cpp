#include <robustalign/report/blocks.hpp>
#include <robustalign/report/figures.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/verdict_report.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign::report {
namespace {

using Result = jobs::PosteriorJob::Result;

double expected_right_pairs(const Result& result) {
  double sum = 0;
  for (const ResiduePair pair : result.alignment) sum += weight_of(result.posterior.average.pairs, pair);
  return sum;
}

std::string outcome_text(const Result& result) {
  std::string text = result.is_of_set ? "Under the first model or matrix, with the middle gap penalties:\n" : "";
  if (result.range) {
    const DistanceEstimate& estimate = result.posterior.estimate;
    const bool cut = result.range->low < result.range->high &&
                     (estimate.interval.low == result.range->low || estimate.interval.high == result.range->high);
    text +=
        fmt::format("The likeliest distance is PAM {:.4g}, with a 95% interval of {:.4g} to {:.4g}{}.\nThere, ",
                    estimate.distance, estimate.interval.low, estimate.interval.high, cut ? " (cut by the range)" : "");
  }
  text += fmt::format("ln Z = {:.4f}.", result.posterior.average.log_z);
  if (const auto optimum = result.optimum) {
    text += fmt::format(" An optimal alignment scores {:.6g} and has probability {}.", optimum->score,
                        exp_text(optimum->log_probability));
  }
  return text + fmt::format("\nOf the {} pairs of greatest expected accuracy, {:.1f} are expected to be right.\n",
                            result.alignment.size(), expected_right_pairs(result));
}

std::string alignment_text(const PairView& view, const Result& result) {
  const std::vector<WeightedPair>& pairs = result.posterior.average.pairs;
  Blocks blocks{
      view.rows(result.alignment), view.start(result.alignment), {confidence_track(view, result.alignment, pairs)}};
  for (const char mark : blocks.tracks[0].marks) blocks.doubtful.push_back(is_doubtful(mark));
  std::string key = std::string(kMatchKey).append(kConfidenceKey);
  if (result.has_bounds()) {
    for (const auto& [label, bound] :
         {std::pair("lower", &ProbabilityBounds::lower), std::pair("upper", &ProbabilityBounds::upper)}) {
      std::vector<WeightedPair> bounded = pairs;
      for (std::size_t k = 0; k < pairs.size(); ++k) bounded[k].weight = result.posterior.bounds[k].*bound;
      blocks.tracks.push_back(confidence_track(view, result.alignment, bounded, label));
    }
    key += fmt::format("It is averaged over the {}; lower and upper are its bounds there, to within {:.3f}.\n",
                       result.is_of_set ? "scorings" : "range", std::max(0.001, result.posterior.error));
  }
  return to_text(view, blocks) + '\n' + key + '\n';
}

JsonObject posterior_json(const PairView& view, const Result& result, double min_probability, bool summary) {
  const Posterior& average = result.posterior.average;
  JsonObject json = pair_json(view);
  json.add("log_z", average.log_z);
  const auto& optimum = result.optimum;
  json.add("optimal_score", optimum ? Json(optimum->score) : Json());
  json.add("optimal_probability", optimum ? Json(std::exp(optimum->log_probability)) : Json());
  json.add("log_optimal_probability", optimum ? Json(optimum->log_probability) : Json());
  if (result.range) json.add("distance", to_json(result.posterior.estimate));
  if (summary) return json;
  json.add("pairs", JsonList::of_pairs(average.pairs, min_probability));
  if (result.has_bounds()) {
    JsonList bounds;
    for (std::size_t k = 0; k < average.pairs.size(); ++k) {
      const auto [lower, upper] = result.posterior.bounds[k];
      if (result.lists(k, min_probability))
        bounds.add(JsonList{average.pairs[k].i + 1, average.pairs[k].j + 1, lower, upper});
    }
    json.add("bounds", bounds);
    json.add("bounds_error", result.posterior.error);
  }
  json.add("positions_a", to_json(average.a));
  json.add("positions_b", to_json(average.b));
  JsonObject entry = alignment_json(view, result.alignment);
  entry.add("expected_right_pairs", expected_right_pairs(result));
  entry.add("confidence", JsonList::of_numbers(view.column_weights(result.alignment, average.pairs)));
  return json.add("alignments", JsonList{entry});
}

std::string tsv_rows(const PairView& view, const Result& result, double min_probability, bool summary) {
  const std::string names = view.tsv_names();
  const IntervalPosterior& posterior = result.posterior;
  std::string text;
  if (summary) {
    const auto& optimum = result.optimum;
    text = fmt::format("{}\t{:.10g}\t{}\t{:.6g}", names, posterior.average.log_z,
                       optimum ? fmt::format("{:.10g}\t{:.10g}", optimum->score, optimum->log_probability) : "NA\tNA",
                       expected_right_pairs(result));
    const DistanceEstimate& estimate = posterior.estimate;
    if (result.range)
      text += fmt::format("\t{:.6g}\t{:.6g}\t{:.6g}", estimate.distance, estimate.interval.low, estimate.interval.high);
    return text + (view.verdict() != nullptr ? fmt::format("\t{:.6g}\n", view.verdict()->related) : "\tNA\n");
  }
  for (std::size_t k = 0; k < posterior.average.pairs.size(); ++k) {
    if (!result.lists(k, min_probability)) continue;
    const auto [i, j, probability] = posterior.average.pairs[k];
    text += fmt::format("{}\t{}\t{}\t{}\t{}\t{:.6g}", names, i + 1, j + 1, view.a.residues[i], view.b.residues[j],
                        probability);
    text += result.has_bounds()
                ? fmt::format("\t{:.6g}\t{:.6g}\n", posterior.bounds[k].lower, posterior.bounds[k].upper)
                : "\n";
  }
  return text;
}

}  // namespace

std::string posterior_columns(bool with_range, bool summary) {
  if (summary) {
    return std::string("name_a\tname_b\tlog_z\toptimal_score\tlog_optimal_probability\texpected_right_pairs") +
           (with_range ? "\tpam\tpam_low\tpam_high" : "") + "\trelated";
  }
  return std::string("name_a\tname_b\ti\tj\tresidue_a\tresidue_b\tprobability") + (with_range ? "\tlower\tupper" : "");
}

void write_posterior(const PairView& view, const Result& result, double min_probability, bool summary,
                     const Sink& sink) {
  switch (view.format) {
    case Format::text:
      return sink(opening_text(view) + '\n' + outcome_text(result) + '\n' +
                  (summary ? "" : alignment_text(view, result)));
    case Format::json:
      return sink(posterior_json(view, result, min_probability, summary).line());
    case Format::tsv:
      return sink(tsv_rows(view, result, min_probability, summary));
    case Format::svg:
    case Format::html:
      return sink(posterior_picture(view, result.posterior.average, result.alignment,
                                    verdict_caption(view) + outcome_text(result)));
    default:
      return sink(pair_file(view, result.alignment, "", result.posterior.average.pairs));
  }
}

}  // namespace robustalign::report
