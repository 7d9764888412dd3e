#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/tree.hpp>

#include <span>
#include <string>
#include <vector>

namespace robustalign {

/// Each sequence on one line.
std::string to_fasta(std::span<const Sequence> sequences);

/// Columns in which half the rows have a residue are in upper case, and the others in lower, with '.' for gaps.
std::string to_a2m(const MultipleAlignment& rows);
/// The first row's columns are in upper case. The others are in lower case and lose their gaps.
std::string to_a3m(const MultipleAlignment& rows);

std::string to_newick(const Tree& tree);

// The formats below take one word as a name, so they get the first word of each. Where two would
// be the same, or one is empty, a number is added.

std::string to_clustal(const MultipleAlignment& rows, Alphabet alphabet);
std::string to_msf(const MultipleAlignment& rows, Alphabet alphabet);
std::string to_nexus(const MultipleAlignment& rows, Alphabet alphabet);
std::string to_pir(const MultipleAlignment& rows, Alphabet alphabet);
/// Sequential. Names have any length; strict readers take it too if none is longer than ten.
std::string to_phylip(const MultipleAlignment& rows);

/// Each is left out if it is empty.
struct StockholmAnnotation {
  /// A line of free text.
  std::string comment;
  /// For each row, a probability for each column; those at gaps are ignored.
  std::vector<std::vector<double>> residue_confidence;
  std::vector<double> column_confidence;
  /// In dot-bracket form.
  std::string structure;
  /// '*' for each column that holds over a PAM interval, and '.' for the others.
  std::string stable_columns;
  /// One word. Infernal and HMMER need it in a file of several alignments.
  std::string name;
};

std::string to_stockholm(const MultipleAlignment& rows, const StockholmAnnotation& annotation = {});

}  // namespace robustalign
