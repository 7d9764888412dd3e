#pragma once

#include <robustalign/report/pair_view.hpp>

// What a pairwise report says before its result: whether to believe it.
namespace robustalign::report {

/// Whole sentences, each on a line; empty if the view has no verdict. `core` is null for an engine that has none.
std::string verdict_text(const PairView& view, const Alignment* core = nullptr);

/// The verdict, a blank line, and the view's heading.
std::string opening_text(const PairView& view, const Alignment* core = nullptr);

/// The verdict and the notes, for a picture, which is read without the messages of its run.
std::string verdict_caption(const PairView& view, const Alignment* core = nullptr);

/// The pairs of the core that are also likely. The view has a verdict.
std::size_t likely_in(const PairView& view, const Alignment& core);

/// Two decimals, and never a certainty.
std::string probability_text(double probability);

}  // namespace robustalign::report
