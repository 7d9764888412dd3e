#pragma once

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
/// Each pair of a structure has the probability 1.
std::vector<FoldedRna> parse_dot_bracket(const TextFile& file);

}  // namespace robustalign::detail
