#include "session.hpp"

#include <robustalign/experiment/runner.hpp>
#include <robustalign/io/detail/output_file.hpp>

namespace robustalign::cli {
namespace {

class Experiment final : public Command {
 public:
  Description describe() const override {
    return {"experiment",
            "Runs the methods of a JSON config on its data, and writes results.tsv and report.html; the same command "
            "resumes it",
            "[CONFIG] [SHARD_DIRS...]",
            "robustalign experiment experiments/temperature-sweep.json --out sweep",
            {"out", "study", "data", "dry-run"}};
  }

  void declare(jobs::Options& options) override {
    options.push_back(jobs::with_letter('o', jobs::text("out", "DIR", "The folder for the results", request_.out)));
    request_.declare(options);
    options.push_back(jobs::flag("dry-run", "Check the config and show the plan, and run nothing", dry_run_));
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
    if (merge_ && request_.shard) throw OptionError("give either --shard or --merge");
    if (!merge_ && arguments.size() > 1) throw OptionError("give one config; folders of shards go with --merge");
    Progress progress(!session_.quiet());
    request_.config = arguments[0];
    request_.threads = session_.threads();
    request_.progress = [&](std::size_t done, std::size_t total) { progress.update("of the rows", done, total); };
    request_.notes = request_.finished = session_.notes();
    if (dry_run_) {
      detail::write_file("-", experiment::dry_run(request_));
    } else if (merge_) {
      experiment::merge(request_, {arguments.begin() + 1, arguments.end()});
    } else {
      experiment::run(request_);
    }
    return Exit::done;
  }

 private:
  experiment::Request request_;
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
