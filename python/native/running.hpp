#pragma once

#include <functional>

namespace robustalign::python {

/// Call it once, while the module loads.
void remember_main_thread();

/// Runs `work` without the GIL. On the main thread Ctrl-C cancels it, and raises what Python's handler raises. If that
/// raises nothing, `work` starts again.
void run_released(const std::function<void()>& work);

}  // namespace robustalign::python
