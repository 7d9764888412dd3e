#include "pair_session.hpp"

#include <robustalign/report/pair_reports.hpp>

namespace robustalign::cli {
namespace {

class Align final : public Command {
 public:
  Description describe() const override {
    return {"align",
            "Every alignment that no other beats across a whole interval of distances, and the core that they share",
            "A [B]", "robustalign --pam-range 120:250 examples/myoglobin.fa examples/lamprey.fa"};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    session_.declare_cap(options);
    options.push_back(
        jobs::flag("summary", "Only the counts and the core; in TSV, one row for each pair of sequences", summary_));
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    job_.prepare(session_.read_pairs(arguments), session_.notes());
    const jobs::ResolvedScoring& resolved = job_.resolved();
    return session_.run_pairs(report::maximal_set_columns(summary_), [&](const Sequence& a, const Sequence& b) {
      const jobs::AlignJob::Result result = job_.run(a, b);
      const report::PairView view = session_.view(
          a, b, resolved.scoring, report::settings_of(resolved, result.set.range(), result.probabilities.has_value()));
      return Outcome{
          [=, this](const report::Sink& sink) { report::write_maximal_set(view, result, summary_, sink); },
          session_.lists_many(),
          result.set.complete()
              ? ""
              : with_remedy(LimitError("a limit was reached, so the result holds only what is proved", true))};
    });
  }

 private:
  jobs::AlignJob job_;
  PairSession session_;
  bool summary_ = false;
};

}  // namespace

std::unique_ptr<Command> align_command() {
  return std::make_unique<Align>();
}

}  // namespace robustalign::cli
