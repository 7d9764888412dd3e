#include "pair_session.hpp"

#include <robustalign/report/pair_reports.hpp>

namespace robustalign::cli {
namespace {

class Optimal final : public Command {
 public:
  Description describe() const override {
    return {"optimal",
            "The best score under one scoring, and the alignments that reach it",
            "A [B]",
            "robustalign optimal --matrix blosum62 --local examples/myoglobin.fa examples/lamprey.fa",
            {"matrix", "gap-open", "gap-extend", "end-gaps", "local", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    session_.declare_cap(options);
    session_.declare_figure(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    session_.prepare(job_, arguments);
    const report::Settings settings = report::settings_of(job_.resolved(), std::nullopt, false);
    return session_.run_pairs(std::string(report::kOptimalColumns), [&](const Sequence& a, const Sequence& b) {
      const jobs::Pair pair = session_.pair(job_, a, b);
      const OptimalSet set = job_.run(pair);
      Outcome outcome = session_.outcome(job_, pair, jobs::without_verdict(pair), job_.resolved().scoring, settings,
                                         [set](const report::PairView& view, const report::Sink& sink) {
                                           report::write_optimal_set(view, set, sink);
                                         });
      outcome.streams = session_.lists_many();
      outcome.shortfall = jobs::OptimalJob::shortfall(set);
      return outcome;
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
