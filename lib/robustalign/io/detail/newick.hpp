#pragma once

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/sequence/tree.hpp>

namespace robustalign::detail {

Tree parse_tree(const TextFile& file);

}  // namespace robustalign::detail
