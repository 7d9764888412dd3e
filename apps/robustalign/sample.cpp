#include "pair_session.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/report/pair_reports.hpp>

namespace robustalign::cli {
namespace {

using report::Format;

class SampleCommand final : public Command {
 public:
  Description describe() const override {
    return {"sample",
            "Alignments drawn at random, each as often as its probability says",
            "A [B]",
            "robustalign sample -n 3 --seed 1 examples/myoglobin.fa examples/lamprey.fa",
            {"samples", "seed", "model", "temperature", "summary", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::flag("summary", "In place of the list: how many differ, and the most frequent", summary_));
    options.push_back(jobs::text(
        "reference", "FILE", "An alignment that holds both sequences; the summary then says how right the samples are",
        reference_path_));
    session_.declare_figure(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    const Format format = session_.format();
    summary_ |= reference_path_.has_value();
    if (summary_ && format != Format::text && format != Format::json && format != Format::tsv) {
      throw OptionError("a summary can be written as --format text, json or tsv");
    }
    session_.prepare(job_, arguments);
    if (reference_path_) reference_ = read_alignment(*reference_path_);
    // Few samples are drawn while other pairs run; many stream out in their turn, on all threads.
    const bool streams = job_.samples > 1000;
    const std::string columns(summary_ ? report::kSampleSummaryColumns : report::kSampleColumns);
    return session_.run_pairs(columns, [&](const Sequence& a, const Sequence& b) {
      jobs::Pair pair = session_.pair(job_, a, b);
      const jobs::SampleJob::Result result = job_.run(pair);
      Outcome outcome = session_.outcome(job_, pair, jobs::judge(job_, pair, result.range), result.scoring,
                                         report::settings_of(job_.resolved(), result.range, true),
                                         [=, this](const report::PairView& view, const report::Sink& sink) {
                                           write(view, pair, result, streams ? session_.threads() : 1, sink);
                                         });
      outcome.streams = streams;
      return outcome;
    });
  }

 private:
  void write(const report::PairView& view, jobs::Pair pair, const jobs::SampleJob::Result& result, int threads,
             const report::Sink& sink) const {
    if (!summary_) return report::write_drawn(view, result.sampler, job_.samples, job_.seed, threads, sink);
    report::write_sample_summary(view, job_.summarise(pair, result, reference_, job_.seed, threads), sink);
  }

  jobs::SampleJob job_;
  PairSession session_;
  bool summary_ = false;
  std::optional<std::string> reference_path_;
  MultipleAlignment reference_;
};

}  // namespace

std::unique_ptr<Command> sample_command() {
  return std::make_unique<SampleCommand>();
}

}  // namespace robustalign::cli
