#include "session.hpp"

#include <robustalign/report/matrix_report.hpp>

namespace robustalign::cli {
namespace {

class Matrix final : public Command {
 public:
  Description describe() const override {
    return {"matrix",
            "A model's substitution matrix at any distance",
            "",
            "robustalign matrix --pam 250 --units third-bits",
            {"model", "pam", "units", "output", "format"}};
  }

  void declare(jobs::Options& options) override {
    job_.declare(options);
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& /*arguments*/) override {
    const jobs::MatrixJob::Result result = job_.run(session_.notes());
    return session_.write([&] { return report::matrix_text(session_.format(), result); },
                          std::string(report::kMatrixColumns));
  }

 private:
  jobs::MatrixJob job_;
  Session session_{report::kMatrixFormats};
};

}  // namespace

std::unique_ptr<Command> matrix_command() {
  return std::make_unique<Matrix>();
}

}  // namespace robustalign::cli
