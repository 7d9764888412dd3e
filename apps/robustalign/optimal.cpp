#include "pair_session.hpp"

#include <robustalign/report/pair_reports.hpp>

namespace robustalign::cli {
namespace {

class Optimal final : public Command {
 public:
  Description describe() const override {
    return {"optimal", "The best score under one scoring, and the alignments that reach it", "A [B]",
            "robustalign optimal --matrix blosum62 --local examples/myoglobin.fa examples/lamprey.fa"};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    session_.declare_cap(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    job_.prepare(session_.read_pairs(arguments), session_.notes());
    const report::Settings settings = report::settings_of(job_.resolved(), std::nullopt, false);
    return session_.run_pairs(std::string(report::kOptimalColumns), [&](const Sequence& a, const Sequence& b) {
      const OptimalSet set = job_.run(a, b);
      const report::PairView view = session_.view(a, b, job_.resolved().scoring, settings);
      return Outcome{[=](const report::Sink& sink) { report::write_optimal_set(view, set, sink); },
                     session_.lists_many(),
                     set.complete ? ""
                                  : "the score and the first alignment are exact, but the ties were too many to count; "
                                    "--no-limits counts them"};
    });
  }

 private:
  jobs::OptimalJob job_;
  PairSession session_;
};

}  // namespace

std::unique_ptr<Command> optimal_command() {
  return std::make_unique<Optimal>();
}

}  // namespace robustalign::cli
