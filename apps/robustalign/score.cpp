#include "session.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/report/accuracy_report.hpp>

namespace robustalign::cli {
namespace {

using report::Format;

class Score final : public Command {
 public:
  Description describe() const override {
    return {"score",
            "How much of a reference alignment another has; where the reference has upper and lower case, only upper "
            "counts",
            "REF TEST", "robustalign msa examples/globins.fa | robustalign score examples/globins4.sto -"};
  }

  void declare(jobs::Options& options) override { session_.declare(options); }

  Exit run(const std::vector<std::string>& arguments) override {
    const MultipleAlignment reference = read_alignment(arguments[0]);
    const Accuracy accuracy = score_alignment(reference, read_alignment(arguments[1]));
    return session_.write([&] { return report::accuracy_text(session_.format(), accuracy); },
                          std::string(report::kAccuracyColumns));
  }

 private:
  Session session_{{Format::text, Format::json, Format::tsv}};
};

}  // namespace

std::unique_ptr<Command> score_command() {
  return std::make_unique<Score>();
}

}  // namespace robustalign::cli
