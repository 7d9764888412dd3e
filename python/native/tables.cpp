// matrix and experiment.
#include "result.hpp"

#include <robustalign/experiment/runner.hpp>
#include <robustalign/report/matrix_report.hpp>

namespace robustalign::python {
namespace {

class MatrixResult final : public Result {
 public:
  explicit MatrixResult(const Keywords& keywords) : found_(run(keywords, note_taker())) {}

  nb::dict fields() const override { return {}; }
  const std::vector<report::Format>& formats() const override { return report::kMatrixFormats; }
  std::string tsv_columns() const override { return std::string(report::kMatrixColumns); }

  void write(const Layout& layout, const report::Sink& sink) const override {
    sink(report::matrix_text(layout.format, found_));
  }

 private:
  static jobs::MatrixJob::Result run(const Keywords& keywords, const jobs::Notes& notes) {
    jobs::MatrixJob job;
    set_options(options_of(job), keywords);
    return job.run(notes);
  }

  jobs::MatrixJob::Result found_;
};

struct ExperimentJobs {
  experiment::Request request;

  void declare(jobs::Options& options) {
    request.declare(options);
    options.push_back(jobs::threads(request.threads));
  }
};

/// Returns the notes. With folders of shards, even none, it merges.
std::vector<std::string> run_experiment(const Source& config, const std::string& out, const Keywords& keywords,
                                        const std::optional<std::vector<std::string>>& shards, nb::handle call) {
  ExperimentJobs given{{.config = config.first, .config_text = config.second, .out = out}};
  set_options(options_of(given), keywords);
  if (shards && given.request.shard) throw OptionError("give either --shard or --merge");
  if (!call.is_none()) {
    given.request.call = [call](const std::string& request) {
      const nb::gil_scoped_acquire held;
      return nb::cast<std::string>(call(request));
    };
  }
  std::vector<std::string> notes;
  given.request.notes = [&](const std::string& note) { notes.push_back(note); };
  run_released([&] { shards ? experiment::merge(given.request, *shards) : experiment::run(given.request); });
  return notes;
}

}  // namespace

void bind_tables(nb::module_& module) {
  const nb::class_<MatrixResult, Result> matrix(module, "MatrixResult");
  module.attr("options")["matrix"] = describe_options<jobs::MatrixJob>();
  module.attr("options")["experiment"] = describe_options<ExperimentJobs>();
  module.def("matrix", make_released<MatrixResult, Keywords>);
  module.def("experiment", run_experiment, nb::arg("config"), nb::arg("out"), nb::arg("keywords"),
             nb::arg("shards").none(), nb::arg("call").none());
}

}  // namespace robustalign::python
