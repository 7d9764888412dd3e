#include "session.hpp"

#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/report/rna_report.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

namespace robustalign::cli {
namespace {

class Fold final : public Command {
 public:
  Description describe() const override {
    return {"fold",
            "An RNA's ensemble free energy, base-pair probabilities and likely structure",
            "FILE",
            "robustalign fold examples/trna.fa",
            {"energies", "constraints", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    options.push_back(jobs::min_probability(min_probability_));
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& arguments) override {
    const std::vector<Sequence> rnas = session_.read(arguments[0]);
    job_.prepare(rnas, session_.notes());
    const std::vector<std::string> words = detail::distinct_names(rnas);
    const auto name = [&](std::size_t k) { return std::string(detail::identifier(rnas[k])); };
    return session_.run({rnas.size(), "sequences", std::string(report::kFoldingColumns), name, [&](std::size_t k) {
                           return Outcome{
                               [&, k, folding = job_.run(rnas[k], min_probability_)](const report::Sink& sink) {
                                 sink(report::folding_text(session_.format(), rnas[k], folding, job_.energies(),
                                                           rnas.size() > 1 ? words[k] : ""));
                               }};
                         }});
  }

 private:
  jobs::FoldJob job_;
  double min_probability_ = jobs::FoldJob::kDefaultLeast;
  Session session_{report::kFoldingFormats};
};

}  // namespace

std::unique_ptr<Command> fold_command() {
  return std::make_unique<Fold>();
}

}  // namespace robustalign::cli
