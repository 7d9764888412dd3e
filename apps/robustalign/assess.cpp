#include "family_session.hpp"

namespace robustalign::cli {
namespace {

class AssessCommand final : public Command {
 public:
  Description describe() const override {
    return {"assess",
            "How far each residue, column and sequence of an alignment can be trusted",
            "ALIGNMENT",
            "robustalign assess examples/globins4.sto",
            {"split", "mask", "min-confidence", "drop-strangers", "codons", "structure", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    session_.declare_output(options);
    job_.declare(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    if (session_.changes_output()) session_.set_default(report::Format::fasta);
    session_.check_output();
    FamilyInput input;
    job_.read_alignments(detail::TextFile::read(arguments[0]), input, session_.notes());
    Progress progress(!session_.quiet());
    return session_.write_family(input, session_.options_of(input, progress));
  }

 private:
  jobs::FamilyJob job_{jobs::FamilyJob::Task::assess};
  FamilySession session_{job_, report::kAssessmentFormats};
};

}  // namespace

std::unique_ptr<Command> assess_command() {
  return std::make_unique<AssessCommand>();
}

}  // namespace robustalign::cli
