#pragma once

#include <robustalign/sequence/sequence.hpp>
#include <robustalign/support/budget.hpp>

#include <optional>

namespace robustalign::detail {

/// The bases from `offset` on, and then those before it.
Sequence rotated(Sequence circle, int offset);

/// The offset at which one circle of bases has the start of another, by the learned model; nothing if the two are not
/// related. It is 0 for a record that lacks the other's start, such as a piece from the middle.
std::optional<int> offset_of_start(const Sequence& circle, const Sequence& model_circle, const Budget& budget);

}  // namespace robustalign::detail
