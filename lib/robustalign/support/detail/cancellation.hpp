#pragma once

#include <robustalign/support/cancellation.hpp>

namespace robustalign::detail {

/// That of this thread's innermost scope, or else one that is never cancelled.
const Cancellation& current_cancellation();

/// Throws Cancelled if it is. Every loop that can take long calls it, about once for each row of a grid or more seldom.
void heed_cancellation();

}  // namespace robustalign::detail
