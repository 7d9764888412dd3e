#pragma once

#include <robustalign/support/cancellation.hpp>

// Ctrl-C cancels the engines, so that the progress bar and unfinished files are cleared away.
namespace robustalign::cli {

/// Takes SIGINT over, unless it is ignored. If the program is still running shortly after one, as when it waits for
/// input, it ends where it is.
const Cancellation& cancellation_by_interrupt();

/// By the signal, so that a shell's loop stops too.
[[noreturn]] void end_as_interrupted();

}  // namespace robustalign::cli
