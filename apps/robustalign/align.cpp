#include "pair_session.hpp"

#include <robustalign/report/pair_reports.hpp>

namespace robustalign::cli {
namespace {

using report::Format;

class Align final : public Command {
 public:
  Description describe() const override {
    return {"align",
            "Which parts of a pairwise alignment can be trusted: every alignment that no other beats across an "
            "interval of distances, and the pairs of residues that they share (the core)",
            "A [B]",
            "robustalign --pam-range 120:250 examples/myoglobin.fa examples/lamprey.fa",
            {"pam-range", "wide", "end-gaps", "local", "likeliest", "residue", "summary", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    session_.declare_cap(options);
    options.push_back(jobs::flag("summary",
                                 "Only the counts and the core; it is quicker, since it does not check that the two "
                                 "are related. In TSV, one row for each pair of sequences",
                                 summary_));
    query_.declare(options);
    session_.declare_figure(options);
    session_.declare_superposed(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    check_options();
    session_.prepare(job_, arguments);
    for (const Sequence& a : session_.first_sequences())
      query_.list().positions_in(a, job_.chain_for(a, session_.chain_of(a)));
    const std::string columns =
        query_.empty() ? report::maximal_set_columns(summary_) : std::string(report::kResidueColumns);
    return session_.run_pairs(columns,
                              [&](const Sequence& a, const Sequence& b) { return align(session_.pair(job_, a, b)); });
  }

 private:
  void check_options() {
    const Format format = session_.format();
    const bool is_report = format == Format::text || format == Format::json || format == Format::tsv;
    if (!query_.empty() && (summary_ || !is_report))
      throw OptionError("--residue is answered in --format text, json or tsv, and not with --summary");
    if (summary_ && session_.superposes())
      throw OptionError("--superposed needs the confidences, which --summary leaves out");
    if (summary_ && !is_report) session_.note_unless_format("--summary", {});
    const bool brief = (summary_ && is_report) || !query_.empty();
    const auto note_unused = [&](std::string_view flag, const std::vector<Format>& users) {
      if (brief) return session_.notes()(jobs::no_effect(flag, summary_ ? "with --summary" : "with --residue"));
      session_.note_unless_format(flag, users);
    };
    if (job_.with_probabilities())
      note_unused("--probabilities", {Format::text, Format::json, Format::tsv, Format::stockholm});
    if (job_.shows_likeliest() && (brief || format == Format::tsv)) {
      note_unused("--likeliest", {});
      job_.leave_out_likeliest();
    }
    if (session_.has_cap() && (brief || (job_.shows_likeliest() && format != Format::json) || format == Format::tsv ||
                               format == Format::svg || format == Format::html))
      note_unused("--max-alignments", {});
  }

  Outcome align(jobs::Pair pair) const {
    jobs::AlignJob::Result result = job_.run(pair);
    const MaximalSet set = result.set;
    jobs::Judgement judgement = summary_ ? jobs::without_verdict(pair) : job_.judgement_of(pair, result);
    if (!query_.empty() && !judgement.verdict) throw LimitError("the limits leave no room for the probabilities", true);
    const report::Settings settings = report::settings_of(job_, result);
    Outcome outcome = session_.outcome(
        job_, pair, std::move(judgement), job_.resolved().scoring, settings,
        [this, result = std::move(result)](const report::PairView& view, const report::Sink& sink) {
          if (query_.empty()) return report::write_maximal_set(view, result, summary_, sink);
          const std::vector<int> positions = query_.list().positions_in(view.a, view.chains[0]);
          sink(report::residue_answers(
              view, result.set, jobs::ResidueQuery::answers(positions, view.verdict()->posterior, result.set.core())));
        });
    outcome.streams = session_.lists_many();
    outcome.shortfall = job_.shortfall(set);
    return outcome;
  }

  jobs::AlignJob job_;
  jobs::ResidueQuery query_;
  PairSession session_;
  bool summary_ = false;
};

}  // namespace

std::unique_ptr<Command> align_command() {
  return std::make_unique<Align>();
}

}  // namespace robustalign::cli
