#pragma once

#include <robustalign/msa/detail/confidence/calibration.hpp>

#include <functional>
#include <vector>

namespace robustalign::tools {

struct CalibrationExample {
  detail::CalibrationTerms terms;
  /// The share of the pairs across the join that are homologous.
  float outcome;
  float weight;
};

/// Those of so many families, in order. It collects them on all cores.
std::vector<CalibrationExample> examples_of(
    std::size_t families, const std::function<std::vector<CalibrationExample>(std::size_t)>& of_family);

/// The numbers of a Calibration that make the examples likeliest. Throws if there are none.
std::vector<double> fit_calibration(std::vector<CalibrationExample> examples);

}  // namespace robustalign::tools
