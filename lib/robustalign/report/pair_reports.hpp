#pragma once

#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/jobs/pair/residue_query.hpp>
#include <robustalign/report/pair_view.hpp>

// One pair's result in the view's format. With `summary`, TSV has one row for the pair of sequences
// and not one for each pair of residues, and JSON and text leave the long lists out.
namespace robustalign::report {

void write_maximal_set(const PairView& view, const jobs::AlignJob::Result& result, bool summary, const Sink& sink);
std::string maximal_set_columns(bool summary);
/// The counts, in a sentence or two.
std::string maximal_set_outcome(const MaximalSet& set);
inline constexpr std::string_view kLikeliestShown =
    "The learned model's likeliest alignment is shown, with the pairs of the core that it has.\n";
std::string maximal_set_text(const PairView& view, const jobs::AlignJob::Result& result, bool summary);

/// As text, JSON or TSV. In TSV the last row of a residue has no partner.
std::string residue_answers(const PairView& view, const MaximalSet& set,
                            std::span<const jobs::ResidueQuery::Answer> answers);
inline constexpr std::string_view kResidueColumns = "name_a\tname_b\ti\tresidue_a\tj\tresidue_b\tprobability\tcore";

void write_optimal_set(const PairView& view, const OptimalSet& set, const Sink& sink);
inline constexpr std::string_view kOptimalColumns =
    "name_a\tname_b\tscore\tcount\tcomplete\tstart_a\tstart_b\tidentity\tcigar";

void write_posterior(const PairView& view, const jobs::PosteriorJob::Result& result, double min_probability,
                     bool summary, const Sink& sink);
std::string posterior_columns(bool with_range, bool summary);

struct SampleSeries {
  std::uint64_t count = 0;
  int threads = 1;
  /// The text of samples [first, end), counted from 0.
  std::function<std::string(std::uint64_t first, std::uint64_t end)> text;
  /// About how many residues to ask for at once.
  std::uint64_t block_residues = 16'000;
};
/// Streams the texts in order. In JSON they are the entries of "alignments".
void write_samples(const PairView& view, const SampleSeries& series, const Sink& sink);
/// The first `count` samples of a series, or a picture of their paths.
void write_drawn(const PairView& view, const Sampler& sampler, std::uint64_t count, std::uint64_t seed, int threads,
                 const Sink& sink);
/// `structure` is a mark for each column, or empty.
std::string sample_text(const PairView& view, std::uint64_t index, const Sample& sample,
                        const std::string& structure = {});
inline constexpr std::string_view kSampleColumns =
    "name_a\tname_b\tsample\tscore\tlog_probability\tpam\tstart_a\tstart_b\tcigar";

void write_sample_summary(const PairView& view, const jobs::SampleJob::Summary& summary, const Sink& sink);
inline constexpr std::string_view kSampleSummaryColumns =
    "name_a\tname_b\tsamples\tdistinct\tmean_score\tmean_correctness\toptimal_correctness\tat_least_optimal";

}  // namespace robustalign::report
