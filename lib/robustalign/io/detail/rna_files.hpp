#pragma once

#include <robustalign/io/detail/markup.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/rna/sankoff.hpp>

namespace robustalign::detail {

EnergyModel parse_energies(const TextFile& file);

bool is_dot_plot(const TextFile& file);
/// RNAfold's PostScript, which holds the sequence too.
FoldedRna parse_dot_plot(const TextFile& file);

/// The base pairs of `rna`, from a dot plot of that sequence or from a table with the columns i, j
/// and p. A table may have a header, and a first column of names, as `fold` writes.
std::vector<WeightedPair> parse_base_pairs(const TextFile& file, const Sequence& rna);

bool is_dot_bracket(const TextFile& file);
std::vector<GivenStructure> parse_dot_bracket(const TextFile& file);

/// Each kind of bracket, and each letter as in Aa, pairs with its own kind; x is unpaired. `unit` is what a message
/// calls a place. The result has no sequence.
GivenStructure read_brackets(std::string_view structure, std::string_view unit);
/// For each row that has a line SS, or else from SS_cons.
std::vector<GivenStructure> structures_in(const MultipleAlignment& rows, const Markup& markup);
/// Those of a Stockholm or dot-bracket file; none for any other.
std::vector<GivenStructure> parse_structures(const TextFile& file);

}  // namespace robustalign::detail
