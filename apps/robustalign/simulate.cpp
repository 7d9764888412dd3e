#include "session.hpp"

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/jobs/family/simulation_job.hpp>
#include <robustalign/report/truth_report.hpp>

namespace robustalign::cli {
namespace {

class Simulate final : public Command {
 public:
  Description describe() const override {
    return {"simulate",
            "Evolves a family along a tree, and writes its true alignment",
            "",
            "robustalign simulate --tree '((a:40,b:40):30,c:70);' --length 60 --seed 7",
            {"sequences", "length", "pam", "tree", "events", "seed", "unaligned", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::seed(seed_));
    options.push_back(jobs::output("unaligned", "Also write the sequences without gaps, as FASTA", unaligned_path_));
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& /*arguments*/) override {
    job_.prepare(session_.notes());
    const detail::TrueFamily truth = job_.run(seed_);
    if (session_.format() != report::Format::json && !report::rows_show_all(truth))
      session_.notes()("some homologous residues cannot share a column; --format json gives them one site");
    std::optional<detail::OutputFile> unaligned;
    if (unaligned_path_) unaligned.emplace(*unaligned_path_).write(to_fasta(unaligned_sequences(truth.rows)));
    const Exit status = session_.write([&] { return report::truth_text(session_.format(), truth, job_.alphabet()); });
    if (unaligned) unaligned->commit();
    return status;
  }

 private:
  jobs::SimulationJob job_;
  std::uint64_t seed_ = 1;
  std::optional<std::string> unaligned_path_;
  Session session_{report::kRowFormats};
};

}  // namespace

std::unique_ptr<Command> simulate_command() {
  return std::make_unique<Simulate>();
}

}  // namespace robustalign::cli
