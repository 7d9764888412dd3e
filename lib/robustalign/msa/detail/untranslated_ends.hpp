#pragma once

#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// The untranslated ends on one side of a family's genes, aligned as bases.
class UntranslatedEnds {
 public:
  /// `ends` is by record, and any may be empty. Of the options, only those count that do not shape an alignment.
  UntranslatedEnds(std::span<const std::string> ends, bool before, const MsaOptions& options, bool with_confidence);

  /// Adds their columns to an alignment of the codons, whose rows are still in the order of the records. Up to two
  /// empty columns at the outer edge make them a multiple of three, so that each codon keeps its place in a triplet.
  void attach_to(FamilyAlignment& alignment) const;

 private:
  bool before_;
  /// The record of each row is that of the whole input. The three columns of a triplet have one confidence, since
  /// filters keep or drop them together.
  FamilyAlignment ends_;
};

}  // namespace robustalign::detail
