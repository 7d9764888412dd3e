#pragma once

#include <robustalign/report/pair_view.hpp>

// What a pairwise report says before its result: whether to believe it.
namespace robustalign::report {

/// The verdict, a blank line, and the view's heading. `core` is null for an engine that has none.
std::string opening_text(const PairView& view, const Alignment* core = nullptr);

/// The verdict and the notes, for a picture, which is read without the messages of its run.
std::string verdict_caption(const PairView& view, const Alignment* core = nullptr);

/// The pairs of the core that are also likely. The view has a verdict.
std::size_t likely_in(const PairView& view, const Alignment& core);

}  // namespace robustalign::report
