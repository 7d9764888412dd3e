#include <robustalign/report/blocks.hpp>
#include <robustalign/report/figures.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/verdict_report.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign::report {
namespace {

JsonObject sample_json(const PairView& view, const Sample& sample) {
  JsonObject json = alignment_json(view, sample.alignment);
  json.add("score", sample.score).add("probability", std::exp(sample.log_probability));
  json.add("log_probability", sample.log_probability);
  if (sample.distance) json.add("pam", *sample.distance);
  return json;
}

std::string sample_blocks(const PairView& view, const std::string& title, const Sample& sample,
                          const std::string& structure = {}) {
  Blocks blocks{view.rows(sample.alignment), view.start(sample.alignment)};
  if (!structure.empty()) blocks.tracks.push_back({"structure", structure});
  return fmt::format("{}: score {:.6g}, probability {}{}\n{}\n", title, sample.score, exp_text(sample.log_probability),
                     sample.distance ? fmt::format(" at PAM {:.4g}", *sample.distance) : "", to_text(view, blocks));
}

std::string histogram(std::span<const std::uint64_t> by_right_pairs, std::uint64_t samples) {
  constexpr std::size_t kBins = 20;
  std::array<double, kBins> shares{};
  for (std::size_t k = 0; k < by_right_pairs.size(); ++k) {
    const std::size_t bin = std::min(kBins - 1, k * kBins / std::max<std::size_t>(by_right_pairs.size() - 1, 1));
    shares[bin] += static_cast<double>(by_right_pairs[k]) / static_cast<double>(samples);
  }
  std::string text = "  correct  samples\n";
  for (std::size_t bin = 0; bin < kBins; ++bin) {
    if (shares[bin] == 0) continue;
    text += fmt::format("  {:>2}-{:>3}%  {:6.2f}% {:#>{}}\n", bin * 100 / kBins, (bin + 1) * 100 / kBins,
                        100 * shares[bin], "", std::lround(60 * shares[bin]));
  }
  return text;
}

}  // namespace

std::string sample_text(const PairView& view, std::uint64_t index, const Sample& sample, const std::string& structure) {
  if (view.format == Format::text) return sample_blocks(view, fmt::format("Sample {}", index + 1), sample, structure);
  if (view.format == Format::json) {
    JsonObject json = sample_json(view, sample);
    if (!structure.empty()) json.add("structure", structure);
    return (index > 0 ? "," : "") + json.text();
  }
  const std::string distance = sample.distance ? fmt::format("{:.6g}", *sample.distance) : "NA";
  if (view.format == Format::tsv) {
    const ResiduePair start = view.start(sample.alignment);
    return fmt::format("{}\t{}\t{:.10g}\t{:.10g}\t{}\t{}\t{}\t{}\n", view.tsv_names(), index + 1, sample.score,
                       sample.log_probability, distance, start.i + 1, start.j + 1, cigar(view.rows(sample.alignment)));
  }
  return pair_file(view, sample.alignment,
                   fmt::format(" sample={} score={:.6g} probability={}{}", index + 1, sample.score,
                               exp_text(sample.log_probability), sample.distance ? " pam=" + distance : ""),
                   {}, structure);
}

void write_samples(const PairView& view, const SampleSeries& series, const Sink& sink) {
  const auto write_all = [&] {
    const std::uint64_t block = 1 + series.block_residues / (view.a.residues.size() + view.b.residues.size() + 50);
    detail::parallel_in_order((series.count + block - 1) / block, series.threads, [&](std::size_t k) {
      return [&sink, text = series.text(k * block, std::min(series.count, (k + 1) * block))] { sink(text); };
    });
  };
  if (view.format == Format::json) return pair_json(view).write_with_list("alignments", sink, write_all);
  if (view.format == Format::text) sink(opening_text(view) + '\n');
  write_all();
}

void write_drawn(const PairView& view, const Sampler& sampler, std::uint64_t count, std::uint64_t seed, int threads,
                 const Sink& sink) {
  if (view.format == Format::svg || view.format == Format::html) {
    constexpr std::uint64_t kMostDrawn = 1000;
    std::vector<Alignment> paths;
    while (paths.size() < std::min(count, kMostDrawn)) paths.push_back(sampler.draw(seed, paths.size()).alignment);
    return sink(paths_picture(view, paths, verdict_caption(view) + counted(paths.size(), "sample.", "samples.")));
  }
  const auto text_of = [&](std::uint64_t first, std::uint64_t end) {
    std::string text;
    for (std::uint64_t index = first; index < end; ++index) text += sample_text(view, index, sampler.draw(seed, index));
    return text;
  };
  write_samples(view, {count, threads, text_of}, sink);
}

void write_sample_summary(const PairView& view, const jobs::SampleJob::Summary& summary, const Sink& sink) {
  const bool scored = summary.correctness.has_value();
  const auto correctness = summary.correctness.value_or(jobs::SampleJob::Correctness{});
  if (view.format == Format::tsv) {
    return sink(fmt::format("{}\t{}\t{}\t{:.8g}\t{}\n", view.tsv_names(), summary.samples, summary.distinct,
                            summary.mean_score,
                            scored ? fmt::format("{:.6g}\t{:.6g}\t{:.6g}", correctness.mean, correctness.of_optimum,
                                                 correctness.at_least_optimum)
                                   : "NA\tNA\tNA"));
  }
  if (view.format == Format::json) {
    JsonObject json = pair_json(view);
    json.add("samples", summary.samples);
    json.add("distinct", summary.distinct);
    json.add("mean_score", summary.mean_score);
    if (scored) {
      json.add("correctness", JsonObject{{"mean", Json::decimal(correctness.mean)},
                                         {"optimal", Json::decimal(correctness.of_optimum)},
                                         {"at_least_optimal", Json::decimal(correctness.at_least_optimum)},
                                         {"by_right_pairs", JsonList::of(summary.by_right_pairs)}});
    }
    json.add("alignments", JsonList::of(summary.frequent, [&](const SampleSummary::Frequent& frequent) {
               return sample_json(view, frequent.sample).add("times", frequent.times);
             }));
    return sink(json.line());
  }
  std::string text =
      fmt::format("{}\n{} samples hold {}. Their mean score is {:.6g}.\n\n", opening_text(view), summary.samples,
                  counted(summary.distinct, "distinct alignment", "distinct alignments"), summary.mean_score);
  if (scored) {
    text += fmt::format(
        "Of the reference's {} pairs, the optimal alignment has {:.1f}% and the mean sample {:.1f}%.\n"
        "{:.1f}% of the samples are at least as good as the optimum.\n\n{}\n",
        summary.by_right_pairs.size() - 1, 100 * correctness.of_optimum, 100 * correctness.mean,
        100 * correctness.at_least_optimum, histogram(summary.by_right_pairs, summary.samples));
  }
  for (const SampleSummary::Frequent& frequent : summary.frequent) {
    text += sample_blocks(view, "Drawn " + counted(frequent.times, "time", "times"), frequent.sample);
  }
  sink(text);
}

}  // namespace robustalign::report
