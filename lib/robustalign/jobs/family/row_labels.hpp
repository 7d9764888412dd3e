#pragma once

#include <robustalign/msa/family_alignment.hpp>

// How notes name the rows of a family.
namespace robustalign::jobs {

/// The first word of its name in quotes, or else its number.
std::string row_label(const PlacedRow& row);

/// With commas. Past `most` items, it says how many more there are.
std::string listed(std::vector<std::string> items, std::size_t most = 10);

std::vector<std::string> rows_where(const FamilyAlignment& alignment,
                                    const std::function<bool(const PlacedRow&)>& test);

/// Such as "('a', 'b') and ('c')", with the first few of each.
std::string listed_groups(std::vector<std::vector<std::string>> groups);

}  // namespace robustalign::jobs
