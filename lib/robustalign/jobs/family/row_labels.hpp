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

/// The rows of each group, by its number, without the groups that have none. Rows that only lie on the other strand
/// are no group of their own, and are left out.
std::vector<std::vector<std::string>> rows_by_group(const FamilyAlignment& alignment);

/// Such as "('a', 'b') and ('c')", with at most so many groups and names in each.
std::string listed_groups(std::vector<std::vector<std::string>> groups, std::size_t most = 5);

/// The place among the rows of each record, up to the last that is kept. A dropped one has 0.
std::vector<std::size_t> places_of_records(const FamilyAlignment& alignment);

/// The groups of a conflict, with few names, since a family can have many conflicts.
std::string listed_groups(const Conflict& conflict, const FamilyAlignment& alignment);

/// Those that part the most pairs of residues, from left to right.
std::vector<Conflict> greatest_conflicts(const FamilyAlignment& alignment, std::size_t most);

}  // namespace robustalign::jobs
