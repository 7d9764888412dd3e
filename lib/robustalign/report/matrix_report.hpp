#pragma once

#include <robustalign/jobs/pair/matrix_job.hpp>
#include <robustalign/report/format.hpp>

namespace robustalign::report {

/// The substitution matrix in NCBI's layout, JSON or TSV, with a model's expected identity and relative entropy.
std::string matrix_text(Format format, const jobs::MatrixJob::Result& result);
inline constexpr std::string_view kMatrixColumns = "a\tb\tscore";

}  // namespace robustalign::report
