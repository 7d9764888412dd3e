#include "session.hpp"

#include <robustalign/experiment/runner.hpp>
#include <robustalign/experiment/studies.hpp>
#include <robustalign/io/detail/output_file.hpp>

namespace robustalign::cli {
namespace {

class Experiment final : public Command {
 public:
  Description describe() const override {
    return {"experiment",
            "Runs the methods of a JSON config on its data, and writes results.tsv and report.html; the same command "
            "resumes it",
            "[CONFIG] [SHARD_DIRS...]", "robustalign experiment experiments/temperature-sweep.json --out sweep"};
  }

  void declare(jobs::Options& options) override {
    options.push_back(jobs::with_letter('o', jobs::text("out", "DIR", "The folder for the results", request_.out)));
    options.push_back(jobs::choice(
        "study", experiment::study_names(),
        "In place of a config, give a file of sequences: how much does their alignment change with this option?",
        [this](std::size_t k) { request_.study = experiment::study_names()[k]; }));
    options.push_back(
        jobs::text("data", "DIR", "The folder of benchmarks, which the config calls {data}", request_.data_folder));
    options.push_back(jobs::flag("dry-run", "Check the config and show the plan, and run nothing", dry_run_));
    options.push_back(
        jobs::text("shard", "K/N", "Run only share K of N; shards may use one folder, or one each", shard_));
    options.push_back(
        jobs::flag("merge", "Make the results from the shards in --out, or in the folders given", merge_));
    options.push_back(jobs::flag("schema", "Print the JSON Schema of configs", schema_));
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    if (schema_) {
      detail::write_file("-", experiment::config_schema());
      return Exit::done;
    }
    if (arguments.empty() || (request_.out.empty() && !dry_run_))
      throw OptionError("give a config and a folder, as in: " + describe().example);
    if (merge_ && shard_) throw OptionError("give either --shard or --merge");
    if (!merge_ && arguments.size() > 1) throw OptionError("give one config; folders of shards go with --merge");
    Progress progress(!session_.quiet());
    request_.config = arguments[0];
    request_.threads = session_.threads();
    request_.progress = [&](std::size_t done, std::size_t total) { progress.update("of the rows", done, total); };
    request_.notes = session_.notes();
    if (dry_run_) {
      detail::write_file("-", experiment::dry_run(request_));
    } else if (merge_) {
      experiment::merge(request_, {arguments.begin() + 1, arguments.end()});
    } else {
      experiment::run(request_, shard_);
    }
    return Exit::done;
  }

 private:
  experiment::Request request_;
  std::optional<std::string> shard_;
  bool dry_run_ = false;
  bool merge_ = false;
  bool schema_ = false;
  Session session_{std::vector<report::Format>{}};
};

}  // namespace

std::unique_ptr<Command> experiment_command() {
  return std::make_unique<Experiment>();
}

}  // namespace robustalign::cli
