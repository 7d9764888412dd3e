#include "session.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/report/accuracy_report.hpp>

#include <fmt/format.h>

namespace robustalign::cli {
namespace {

using report::Format;

class Score final : public Command {
 public:
  Description describe() const override {
    return {"score",
            "How much of a reference alignment another has; where the reference has upper and lower case, only upper "
            "counts",
            "REF TEST",
            "robustalign msa examples/globins.fa | robustalign score examples/globins4.sto -",
            {"output", "format"}};
  }

  void declare(jobs::Options& options) override { session_.declare(options); }

  Exit run(const std::vector<std::string>& arguments) override {
    const std::vector<MultipleAlignment> references = session_.read_alignments(arguments[0]);
    const std::vector<MultipleAlignment> tests = session_.read_alignments(arguments[1]);
    if (references.size() > 1 && references.size() != tests.size()) {
      throw InputError(fmt::format("REF holds {} alignments and TEST {}; give one reference, or one for each",
                                   references.size(), tests.size()));
    }
    std::string text;
    for (std::size_t k = 0; k < tests.size(); ++k) {
      if (tests.size() > 1 && session_.format() == Format::text) text += fmt::format("Alignment {}\n", k + 1);
      text += report::accuracy_text(session_.format(), score_alignment(references[k % references.size()], tests[k]));
    }
    return session_.write([&] { return text; }, std::string(report::kAccuracyColumns));
  }

 private:
  Session session_{{Format::text, Format::json, Format::tsv}};
};

}  // namespace

std::unique_ptr<Command> score_command() {
  return std::make_unique<Score>();
}

}  // namespace robustalign::cli
