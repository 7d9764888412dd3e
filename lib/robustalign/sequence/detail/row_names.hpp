#pragma once

#include <robustalign/sequence/sequence.hpp>

#include <map>
#include <span>
#include <string>
#include <vector>

namespace robustalign::detail {

/// What tree programs take in no name, and so PHYLIP and NEXUS files have in none.
inline constexpr std::string_view kTreePunctuation = "()[]:;,";

/// One word for each sequence, all different: the first of its name, with a number if need be.
/// Characters in `forbidden`, and a start that would read as markup, become '_'.
std::vector<std::string> distinct_names(std::span<const Sequence> sequences, std::string_view forbidden = {});

/// The number of each sequence, by the names that a tree may have for it: a word of distinct_names(), with or without
/// kTreePunctuation, or the whole name, with or without '_' for its blanks.
std::map<std::string, int> rows_by_spelling(std::span<const Sequence> sequences);

/// The length of the longest, in characters.
std::size_t widest(std::span<const std::string> names);

/// With spaces after it, to `width` characters.
std::string pad(std::string_view name, std::size_t width);

}  // namespace robustalign::detail
