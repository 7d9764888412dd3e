#pragma once

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/report/format.hpp>

namespace robustalign::report {

std::string accuracy_text(Format format, const Accuracy& accuracy);
inline constexpr std::string_view kAccuracyColumns = "sp\ttc\tprecision";

}  // namespace robustalign::report
