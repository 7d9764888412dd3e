#pragma once

#include <robustalign/msa/detail/input/family.hpp>

namespace robustalign::detail {

/// Chooses a backbone of at most `most` members, or fewer if they are long, and one at least of each block. Puts it
/// first, and the others in the order in which to place them: rows of blocks, then the least redundant, then fragments.
/// The members must be in random order.
///
/// A piece of another member adds nothing to the backbone, and is left out of it unless `with_pieces`.
void choose_backbone(Family& family, int most, bool with_pieces);

}  // namespace robustalign::detail
