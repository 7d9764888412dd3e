#pragma once

#include <robustalign/msa/detail/input/family.hpp>

namespace robustalign::detail {

/// A piece is a member that another member holds whole. It adds nothing to the backbone.
enum class Pieces { left_out, allowed };

/// Chooses a backbone of at most `most` members, or fewer if they are long, and one at least of each block. It comes
/// first in the result. The others follow in the order in which to place them: rows of blocks, then the least
/// redundant, then fragments. The given members must be in random order.
Family with_backbone(Family family, int most, Pieces pieces);

}  // namespace robustalign::detail
