#include "pair_session.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/report/figures.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/verdict_report.hpp>

namespace robustalign::cli {
namespace {

using report::Format;

class SampleCommand final : public Command {
 public:
  Description describe() const override {
    return {"sample", "Alignments drawn at random, each as often as its probability says", "A [B]",
            "robustalign sample -n 3 --seed 1 examples/myoglobin.fa examples/lamprey.fa"};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::flag("summary", "In place of the list: how many differ, and the most frequent", summary_));
    options.push_back(jobs::text(
        "reference", "FILE", "An alignment that holds both sequences; the summary then says how right the samples are",
        reference_path_));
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
      jobs::Pair pair = job_.pair(a, b);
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
    const auto draw = [&](std::uint64_t index) { return result.sampler.draw(job_.seed, index); };
    if (summary_) {
      report::write_sample_summary(view, job_.summarise(pair, result, reference_, job_.seed, threads), sink);
    } else if (view.format == Format::svg || view.format == Format::html) {
      constexpr std::uint64_t kMostDrawn = 1000;
      std::vector<Alignment> paths;
      while (paths.size() < std::min(job_.samples, kMostDrawn)) paths.push_back(draw(paths.size()).alignment);
      sink(report::paths_picture(
          view, paths,
          report::verdict_caption(view) + report::counted(std::to_string(paths.size()), "sample.", "samples.")));
    } else {
      const auto text_of = [&](std::uint64_t first, std::uint64_t end) {
        std::string text;
        for (std::uint64_t index = first; index < end; ++index) text += report::sample_text(view, index, draw(index));
        return text;
      };
      report::write_samples(view, {job_.samples, threads, text_of}, sink);
    }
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
