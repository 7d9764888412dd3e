#pragma once

#include <robustalign/robust/detail/envelope.hpp>
#include <robustalign/robust/detail/search.hpp>
#include <robustalign/robust/maximal_set.hpp>

// The decision rules that Troffaes (2007) compares. An alignment that another beats under every scoring is chosen by
// none of them, so the curves of the maximal set decide them all.
namespace robustalign::detail {

/// Throws OptionError if the criterion would compare scores in different units.
void check_units(Criterion criterion, std::span<const SetCorner> corners);

/// For each class of a complete maximal set, whether the criterion chooses it. Throws LimitError if the steps run out.
std::vector<bool> chosen_classes(Criterion criterion, const CurveList& classes, std::span<const Reign> envelope,
                                 Search& search);

}  // namespace robustalign::detail
