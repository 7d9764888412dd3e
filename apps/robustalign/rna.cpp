#include "pair_session.hpp"

#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/rna_report.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace robustalign::cli {
namespace {

using report::Format;

class Rna final : public Command {
 public:
  Description describe() const override {
    return {"rna",
            "Two RNAs aligned by their letters and their shared structure; a file may also be a dot plot of RNAfold's",
            "A [B]", "robustalign rna --pattern 1:71x7 examples/trna.fa"};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::text(
        "pairs-a", "FILE",
        "Base-pair probabilities for A, in place of folding it: a dot plot, dot-bracket, or a table of i, j and p",
        pair_files_[0]));
    options.push_back(jobs::text("pairs-b", "FILE", "The same for B", pair_files_[1]));
    options.push_back(jobs::min_probability(min_probability_));
    options.push_back(jobs::with_letter(
        'n',
        jobs::count(
            "samples",
            "List this many sampled alignments in place of the best; with --pattern or --shapes, survey them [10000]",
            samples_, {1, 1e12})));
    options.push_back(jobs::seed(seed_));
    options.push_back(
        {"pattern", "PAIRS",
         "How likely these base pairs of A are all conserved: 1:72,2:71 or the helix 1:72x7, or dots and brackets",
         [this](std::string_view text) { pattern_ = jobs::to_pattern(text); }});
    options.push_back(
        jobs::flag("shapes", "Count the shapes of sampled structures; [[][][]] is a cloverleaf", surveys_));
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    surveys_ |= !pattern_.empty();
    const Format format = session_.format();
    const bool picture = format == Format::svg || format == Format::html;
    if (surveys_ && !picture && format != Format::text && format != Format::json)
      throw OptionError("--pattern and --shapes are reported in --format text, json, svg or html");
    if (samples_ && !surveys_ && picture) throw OptionError("a picture shows one alignment, not a list of --samples");
    if (seed_ != 1 && !samples_ && !surveys_)
      session_.notes()(jobs::no_effect("--seed", "without --samples, --pattern or --shapes"));
    read(arguments);
    const std::string energies = std::count(known_pairs_.begin(), known_pairs_.end(), std::nullopt) == 0
                                     ? "none: base pairs given"
                                     : job_.energies().name();
    const report::Settings settings = report::settings_of(job_, energies);
    if (format == Format::fasta || format == Format::clustal || format == Format::phylip || format == Format::emboss ||
        format == Format::nexus || format == Format::a2m || format == Format::a3m || format == Format::pir ||
        (samples_ && format == Format::tsv)) {
      session_.notes()(report::describe(settings));  // these formats have no place for it
    }
    const Scoring letters{job_.scoring().unpaired, job_.scoring().gaps, job_.scoring().mode};
    const std::vector<std::string> words = detail::distinct_names(sequences_);
    if (format == Format::stockholm && sequences_.size() > 2)
      session_.notes()("the file holds an alignment for each pair; msa --structure aligns them all as one family");
    const bool lists = samples_ && !surveys_;
    return session_.run_pairs(
        std::string(lists ? report::kSampleColumns : report::kRnaColumns), [&](const Sequence& a, const Sequence& b) {
          report::PairView view = session_.view(a, b, letters, settings);
          view.title = words[&a - sequences_.data()] + "_with_" + words[&b - sequences_.data()];
          report::RnaReport found{folded(a), folded(b)};
          const RnaEnsemble ensemble = job_.ensemble(found.a, found.b);
          if (lists) return Outcome{[=, this](const report::Sink& sink) { list_samples(view, ensemble, sink); }, true};
          complete(found, ensemble);
          return Outcome{
              [text = report::rna_text(view, found, min_probability_)](const report::Sink& sink) { sink(text); }};
        });
  }

 private:
  void read(const std::vector<std::string>& paths) {
    std::vector<std::optional<std::vector<WeightedPair>>> plotted;
    sequences_ = session_.read_pairs(paths, [&](const std::string& path) {
      const detail::TextFile file = detail::TextFile::read(path);
      if (!detail::is_dot_plot(file)) {
        SequenceFile parsed = detail::parse_sequences(file);
        plotted.resize(plotted.size() + parsed.sequences.size());
        return parsed;
      }
      FoldedRna rna = detail::parse_dot_plot(file);
      plotted.emplace_back(std::move(rna.pairs));
      return SequenceFile{{std::move(rna.sequence)}};
    });
    known_pairs_ = std::move(plotted);
    job_.prepare(sequences_, session_.notes());
    for (std::size_t k = 0; k < pair_files_.size(); ++k) {
      if (!pair_files_[k]) continue;
      if (sequences_.size() != 2) throw OptionError("--pairs-a and --pairs-b are for a single pair of sequences");
      known_pairs_[k] = detail::parse_base_pairs(detail::TextFile::read(*pair_files_[k]), sequences_[k]);
    }
  }

  /// A sequence that is in several pairs is folded once.
  FoldedRna folded(const Sequence& rna) {
    std::optional<std::vector<WeightedPair>>& known = known_pairs_[&rna - sequences_.data()];
    if (const std::scoped_lock lock(mutex_); known) return {rna, *known};
    FoldedRna made = job_.folded(rna);
    if (const std::scoped_lock lock(mutex_); !session_.paired()) known = made.pairs;
    return made;
  }

  void complete(report::RnaReport& found, const RnaEnsemble& ensemble) const {
    for (const ResiduePair pair : pattern_) {
      if (pair.j < std::ssize(found.a.sequence.residues)) continue;
      throw OptionError(fmt::format("the pattern has base {}, and {} has {}", pair.j + 1, found.a.sequence.name,
                                    found.a.sequence.residues.size()));
    }
    found.posterior = ensemble.posterior(std::min(min_probability_, 1e-4), job_.threshold);
    found.alignment = job_.optimal ? ensemble.optimal() : found.posterior.alignment;
    found.is_optimum = job_.optimal;
    found.has_pattern = !pattern_.empty();
    if (surveys_) found.survey = survey_structures(ensemble, samples_.value_or(10'000), seed_, pattern_);
  }

  void list_samples(const report::PairView& view, const RnaEnsemble& ensemble, const report::Sink& sink) const {
    const auto text_of = [&](std::uint64_t first, std::uint64_t end) {
      std::string text;
      for (const RnaAlignment& drawn : ensemble.sample(seed_, first, end - first)) {
        const Sample sample{drawn.pairs, drawn.score,
                            std::min(0.0, job_.scoring().beta * drawn.score - ensemble.log_z())};
        text += report::sample_text(view, first++, sample, consensus_structure(drawn, view.rows(drawn.pairs)));
      }
      return text;
    };
    constexpr std::uint64_t kBlockResidues = 200'000;  // each block makes the tables that it needs again
    report::write_samples(view, {samples_.value(), session_.threads(), text_of, kBlockResidues}, sink);
  }

  jobs::RnaJob job_;
  PairSession session_;
  std::array<std::optional<std::string>, 2> pair_files_;
  double min_probability_ = 0.01;
  std::optional<std::uint64_t> samples_;
  std::uint64_t seed_ = 1;
  Alignment pattern_;
  bool surveys_ = false;
  std::span<const Sequence> sequences_;
  /// By sequence.
  std::vector<std::optional<std::vector<WeightedPair>>> known_pairs_;
  std::mutex mutex_;
};

}  // namespace

std::unique_ptr<Command> rna_command() {
  return std::make_unique<Rna>();
}

}  // namespace robustalign::cli
