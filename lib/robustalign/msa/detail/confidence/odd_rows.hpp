#pragma once

#include <robustalign/msa/detail/confidence/confidence.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// By member: the long stretches that the family has in another order, on the other strand, or not at all.
std::vector<std::vector<OddStretch>> odd_stretches_of(const Family& family, const Columns& columns,
                                                      const ColumnGroups& groups, const MsaOptions& options);

}  // namespace robustalign::detail
