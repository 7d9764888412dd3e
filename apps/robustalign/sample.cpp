#include "pair_session.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/report/figures.hpp>
#include <robustalign/report/pair_reports.hpp>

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
    job_.prepare(session_.read_pairs(arguments), session_.notes());
    if (reference_path_) reference_ = read_alignment(*reference_path_);
    // Few samples are drawn while other pairs run; many stream out in their turn, on all threads.
    const bool streams = job_.samples > 1000;
    const std::string columns(summary_ ? report::kSampleSummaryColumns : report::kSampleColumns);
    return session_.run_pairs(columns, [&](const Sequence& a, const Sequence& b) {
      return Outcome{[&, result = job_.run(a, b)](const report::Sink& sink) {
                       write(a, b, result, streams ? session_.threads() : 1, sink);
                     },
                     streams};
    });
  }

 private:
  void write(const Sequence& a, const Sequence& b, const jobs::SampleJob::Result& result, int threads,
             const report::Sink& sink) const {
    const report::PairView view =
        session_.view(a, b, result.scoring, report::settings_of(job_.resolved(), result.range, true));
    const auto draw = [&](std::uint64_t index) { return result.sampler.draw(job_.seed, index); };
    if (summary_) {
      report::write_sample_summary(view, job_.summarise(a, b, result, reference_, job_.seed, threads), sink);
    } else if (view.format == Format::svg || view.format == Format::html) {
      constexpr std::uint64_t kMostDrawn = 1000;
      std::vector<Alignment> paths;
      while (paths.size() < std::min(job_.samples, kMostDrawn)) paths.push_back(draw(paths.size()).alignment);
      sink(report::paths_picture(view, paths, report::counted(std::to_string(paths.size()), "sample.", "samples.")));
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
