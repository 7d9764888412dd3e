#include "pair_session.hpp"

#include <robustalign/report/pair_reports.hpp>

namespace robustalign::cli {
namespace {

class PosteriorCommand final : public Command {
 public:
  Description describe() const override {
    return {"posterior",
            "The partition function, each pair's probability, and the alignment of greatest expected accuracy", "A [B]",
            "robustalign posterior --pam-range auto examples/myoglobin.fa examples/lamprey.fa"};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(
        jobs::flag("summary", "Leave out the pairs; in TSV, one row for each pair of sequences", summary_));
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    job_.prepare(session_.read_pairs(arguments), session_.notes());
    const jobs::ResolvedScoring& resolved = job_.resolved();
    return session_.run_pairs(
        report::posterior_columns(resolved.has_range(), summary_), [&](const Sequence& a, const Sequence& b) {
          return Outcome{[&, result = job_.run(a, b)](const report::Sink& sink) {
            report::write_posterior(
                session_.view(a, b, resolved.scoring, report::settings_of(resolved, result.range, true)), result,
                job_.min_probability(), summary_, sink);
          }};
        });
  }

 private:
  jobs::PosteriorJob job_;
  PairSession session_;
  bool summary_ = false;
};

}  // namespace

std::unique_ptr<Command> posterior_command() {
  return std::make_unique<PosteriorCommand>();
}

}  // namespace robustalign::cli
