#include <robustalign/jobs/pair/matrix_job.hpp>

#include <array>
#include <numbers>

namespace robustalign::jobs {

void MatrixJob::declare(Options& options) {
  given_.declare_scores(options);
  options.push_back(choice("units", {"decibans", "bits", "half-bits", "third-bits", "nats"},
                           "A deciban is 10 log10 odds, which the engines use [decibans; a fixed matrix's own]",
                           [this](std::size_t k) {
                             constexpr double kBit = std::numbers::log2e;
                             units_per_nat_ = std::array{kDecibansPerNat, kBit, 2 * kBit, 3 * kBit, 1.0}[k];
                           }));
  options.push_back(
      count("decimals", "Round to this many places [0 in NCBI's layout; otherwise unrounded]", decimals_, {0, 12}));
}

MatrixJob::Result MatrixJob::run(const Notes& notes) const {
  const ResolvedScoring resolved = resolve(given_, {}, notes);
  return {resolved, units_per_nat_.value_or(resolved.scoring.matrix.units_per_nat()), decimals_};
}

}  // namespace robustalign::jobs
