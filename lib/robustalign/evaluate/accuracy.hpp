#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <vector>

namespace robustalign {

/// Fractions. Only the reference's upper-case residues count, unless it has none.
struct Accuracy {
  /// Of the reference's pairs, those that the test has.
  double sp = 0;
  /// Of the reference's columns with two residues or more, those that the test has whole.
  double tc = 0;
  /// Of the test's pairs with a residue that counts, those that the reference has.
  double precision = 0;

  /// The counts behind the precision.
  struct Pairs {
    double claimed = 0;
    double right = 0;
  };
  /// For each column of the test.
  std::vector<Pairs> by_column;
};

/// Rows match by name in any order, and the test may have more of them. Throws InputError, naming
/// the row, if one is missing or has other residues.
Accuracy score_alignment(const MultipleAlignment& reference, const MultipleAlignment& test);

/// In upper case, so that no method can see which residues the reference counts.
std::vector<Sequence> unaligned_sequences(const MultipleAlignment& rows);

/// The reference's pairs that count, between two of its sequences. They are found by name, or else
/// by their residues.
Alignment reference_pairs(const MultipleAlignment& reference, const Sequence& a, const Sequence& b);

}  // namespace robustalign
