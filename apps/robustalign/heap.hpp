#pragma once

namespace robustalign::cli {

/// Tunes the allocator so that few pages are touched for the first time, which takes much of a short run.
void prepare_heap();

}  // namespace robustalign::cli
