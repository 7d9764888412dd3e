#pragma once

#include <robustalign/experiment/outside_program.hpp>
#include <robustalign/experiment/runner.hpp>

// Methods and measures that are functions of the caller.
namespace robustalign::experiment {

/// As run_outside(), for a setting that has a function.
OutsideRun run_function(const CallFunction& call, const Setting& setting, const Case& given);

/// NaN if the function gives no value. Throws InputError if it fails.
double measure_by_function(const CallFunction& call, const Measure& measure, const Case& given,
                           const MultipleAlignment& rows);

}  // namespace robustalign::experiment
