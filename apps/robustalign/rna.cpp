#include "pair_session.hpp"

#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/rna_report.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/memo.hpp>

#include <algorithm>

namespace robustalign::cli {
namespace {

using report::Format;

class Rna final : public Command {
 public:
  Description describe() const override {
    return {"rna",
            "Two RNAs aligned by their letters and their shared structure; a file may also be a dot plot of RNAfold's",
            "A [B]",
            "robustalign rna --pattern 1:71x7 examples/trna.fa",
            {"end-gaps", "local", "energies", "pattern", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    query_.declare(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    const Format format = session_.format();
    const bool picture = format == Format::svg || format == Format::html;
    if (query_.surveys() && !picture && format != Format::text && format != Format::json)
      throw OptionError("--pattern and --shapes are reported in --format text, json, svg or html");
    if (query_.lists() && picture) throw OptionError("a picture shows one alignment, not a list of --samples");
    query_.check(session_.notes());
    read(arguments);
    const report::Settings settings = report::settings_of(
        job_, !std::ranges::all_of(known_pairs_, [](const auto& known) { return known.has_value(); }));
    if (format == Format::fasta || format == Format::clustal || format == Format::phylip || format == Format::emboss ||
        format == Format::nexus || format == Format::a2m || format == Format::a3m || format == Format::pir ||
        (query_.samples && format == Format::tsv)) {
      session_.notes()(report::describe(settings));  // these formats have no place for it
    }
    const Scoring letters = job_.letters();
    const std::vector<std::string> words = detail::distinct_names(sequences_);
    if (format == Format::stockholm && sequences_.size() > 2)
      session_.notes()("the file holds an alignment for each pair; msa --structure aligns them all as one family");
    const bool lists = query_.lists();
    return session_.run_pairs(
        std::string(lists ? report::kSampleColumns : report::kRnaColumns), [&](const Sequence& a, const Sequence& b) {
          report::PairView view = session_.view(a, b, letters, settings);
          if (sequences_.size() > 2)
            view.title = words[&a - sequences_.data()] + "_with_" + words[&b - sequences_.data()];
          jobs::RnaResult found{folded(a), folded(b)};
          const RnaEnsemble ensemble = job_.ensemble(found.a, found.b);
          if (lists) return Outcome{[=, this](const report::Sink& sink) { list_samples(view, ensemble, sink); }, true};
          query_.answer(job_, ensemble, found);
          return Outcome{.write = [text = report::rna_text(view, found, query_.min_probability)](
                                      const report::Sink& sink) { sink(text); },
                         .notes = found.notes()};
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
    if (!query_.has_given_pairs()) return;
    if (sequences_.size() != 2) throw OptionError("--pairs-a and --pairs-b are for a single pair of sequences");
    for (const std::size_t side : {0, 1}) {
      if (auto given = query_.given_pairs(side, sequences_[side])) known_pairs_[side] = std::move(given);
    }
  }

  /// A sequence that is in several pairs is folded once.
  FoldedRna folded(const Sequence& rna) const {
    if (const auto& known = known_pairs_[&rna - sequences_.data()]) return {rna, *known};
    return session_.paired() ? job_.folded(rna) : folded_.get(&rna, [&] { return job_.folded(rna); });
  }

  void list_samples(const report::PairView& view, const RnaEnsemble& ensemble, const report::Sink& sink) const {
    const auto text_of = [&](std::uint64_t first, std::uint64_t end) {
      std::string text;
      for (const RnaAlignment& drawn : ensemble.sample(query_.seed, first, end - first)) {
        const Sample sample{drawn.pairs, drawn.score,
                            std::min(0.0, job_.scoring().beta * drawn.score - ensemble.log_z())};
        text += report::sample_text(view, first++, sample, consensus_structure(drawn, view.rows(drawn.pairs)));
      }
      return text;
    };
    constexpr std::uint64_t kBlockResidues = 200'000;  // each block makes the tables that it needs again
    report::write_samples(view, {query_.samples.value(), session_.threads(), text_of, kBlockResidues}, sink);
  }

  jobs::RnaJob job_;
  PairSession session_;
  jobs::RnaQuery query_;
  std::span<const Sequence> sequences_;
  /// By sequence.
  std::vector<std::optional<std::vector<WeightedPair>>> known_pairs_;
  detail::Memo<const Sequence*, FoldedRna> folded_;
};

}  // namespace

std::unique_ptr<Command> rna_command() {
  return std::make_unique<Rna>();
}

}  // namespace robustalign::cli
