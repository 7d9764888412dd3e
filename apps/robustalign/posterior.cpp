#include "pair_session.hpp"

#include <robustalign/report/pair_reports.hpp>
#include <robustalign/support/detail/budget.hpp>

namespace robustalign::cli {
namespace {

class PosteriorCommand final : public Command {
 public:
  Description describe() const override {
    return {"posterior",
            "The partition function, the posterior probability of each pair of residues, and the alignment of greatest "
            "expected accuracy",
            "A [B]",
            "robustalign posterior --pam-range auto examples/myoglobin.fa examples/lamprey.fa",
            {"model", "pam-range", "temperature", "end-gaps", "local", "threshold", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(
        jobs::flag("summary", "Leave out the pairs; in TSV, one row for each pair of sequences", summary_));
    session_.declare_figure(options);
    session_.declare_superposed(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    session_.prepare(job_, arguments);
    if (!job_.min_probability_is_default() && !lists_pairs())
      session_.notes()(jobs::no_effect("--min-probability", "unless --format json or tsv lists the pairs"));
    return session_.run_pairs(
        report::posterior_columns(job_.resolved().has_range() || (job_.resolved().set && !summary_), summary_),
        [&](const Sequence& a, const Sequence& b) { return posterior(session_.pair(job_, a, b)); });
  }

 private:
  bool lists_pairs() const {
    return !summary_ && (session_.format() == report::Format::json || session_.format() == report::Format::tsv);
  }

  Outcome posterior(jobs::Pair pair) const {
    jobs::PosteriorJob::Result result = job_.run(pair);
    if (lists_pairs()) {
      const double bytes_per_pair =
          result.has_bounds() ? 400 : 130;  // with its text, and the copies of that on their way out
      detail::require_memory(bytes_per_pair * static_cast<double>(result.posterior.average.pairs.size()), job_.limits(),
                             "writing so many pairs");
    }
    const report::Settings settings = report::settings_of(job_.resolved(), result.range, true);
    jobs::Judgement judgement = jobs::judge(job_, pair, result.range);
    return session_.outcome(job_, pair, std::move(judgement), job_.resolved().scoring, settings,
                            [this, result = std::move(result)](const report::PairView& view, const report::Sink& sink) {
                              report::write_posterior(view, result, job_.min_probability(), summary_, sink);
                            });
  }

  jobs::PosteriorJob job_;
  PairSession session_;
  bool summary_ = false;
};

}  // namespace

std::unique_ptr<Command> posterior_command() {
  return std::make_unique<PosteriorCommand>();
}

}  // namespace robustalign::cli
