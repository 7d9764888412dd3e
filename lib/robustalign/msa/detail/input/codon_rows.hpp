#pragma once

#include <robustalign/msa/detail/input/reading_frames.hpp>
#include <robustalign/msa/family_alignment.hpp>

namespace robustalign::detail {

/// Coding DNA as proteins, and the way back from an alignment of the proteins.
class CodonRows {
 public:
  /// In a block that is an alignment, each three columns are a codon. Throws InputError if they do not come out even.
  CodonRows(std::span<const MultipleAlignment> blocks, const GeneticCode& code, int threads, const Budget& budget);

  const std::vector<MultipleAlignment>& proteins() const { return proteins_; }
  FamilyAlignment as_bases(FamilyAlignment alignment) const;

 private:
  struct Row {
    Sequence bases;
    ReadingFrame frame;
    /// The place of each base within its codon, from 0 to 2.
    std::vector<std::uint8_t> places;
    std::vector<CodingFault> faults;
  };
  std::vector<Row> rows_;
  std::vector<MultipleAlignment> proteins_;
};

}  // namespace robustalign::detail
