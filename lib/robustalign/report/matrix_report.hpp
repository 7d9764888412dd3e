#pragma once

#include <robustalign/jobs/scoring_options.hpp>
#include <robustalign/report/format.hpp>

namespace robustalign::report {

/// The score table in NCBI's layout, JSON or TSV, with a model's expected identity and relative entropy.
std::string matrix_text(Format format, const jobs::ResolvedScoring& resolved, double units_per_nat,
                        std::optional<int> decimals);

}  // namespace robustalign::report
