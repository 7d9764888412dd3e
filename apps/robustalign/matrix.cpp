#include "session.hpp"

#include <robustalign/report/matrix_report.hpp>

#include <array>
#include <numbers>

namespace robustalign::cli {
namespace {

using report::Format;

class Matrix final : public Command {
 public:
  Description describe() const override {
    return {"matrix", "A model's score table at any distance", "", "robustalign matrix --pam 250 --units third-bits"};
  }

  void declare(jobs::Options& options) override {
    scoring_.declare_scores(options);
    options.push_back(jobs::choice("units", {"decibans", "bits", "half-bits", "third-bits", "nats"},
                                   "A deciban is 10 log10 odds, which the engines use [decibans; a fixed table's own]",
                                   [this](std::size_t k) {
                                     constexpr double kBit = std::numbers::log2e;
                                     units_per_nat_ = std::array{kDecibansPerNat, kBit, 2 * kBit, 3 * kBit, 1.0}[k];
                                   }));
    options.push_back(jobs::count("decimals", "Round to this many places [0 in NCBI's layout; otherwise unrounded]",
                                  decimals_, {0, 12}));
    session_.declare(options);
  }

  Exit run(const std::vector<std::string>& /*arguments*/) override {
    const jobs::ResolvedScoring resolved = jobs::resolve(scoring_, {}, session_.notes());
    const double units = units_per_nat_.value_or(resolved.scoring.matrix.units_per_nat());
    return session_.write([&] { return report::matrix_text(session_.format(), resolved, units, decimals_); },
                          "a\tb\tscore");
  }

 private:
  jobs::ScoringOptions scoring_;
  std::optional<double> units_per_nat_;
  std::optional<int> decimals_;
  Session session_{{Format::ncbi, Format::json, Format::tsv}};
};

}  // namespace

std::unique_ptr<Command> matrix_command() {
  return std::make_unique<Matrix>();
}

}  // namespace robustalign::cli
