#pragma once

#include <robustalign/msa/detail/coding/given_proteins.hpp>
#include <robustalign/sequence/detail/residue_range.hpp>

namespace robustalign::detail {

/// Coding DNA as proteins, and the way back from an alignment of the proteins.
class CodonRows {
 public:
  /// In a block that is an alignment, each three columns are a codon. Throws InputError if they do not come out even.
  CodonRows(std::span<const MultipleAlignment> blocks, const MsaOptions& options);

  /// With MsaOptions::proteins, they are one block.
  const std::vector<MultipleAlignment>& proteins() const { return proteins_; }
  /// By record: the bases before its codons, or after them. Those of a block's rows have their columns, and are not
  /// here.
  std::vector<std::string> loose_ends(bool before) const;
  /// The rows still lack their loose ends, though the positions of faults and stretches count those.
  FamilyAlignment as_bases(FamilyAlignment alignment) const;

 private:
  struct Row {
    Sequence bases;
    ReadingFrame frame;
    /// One for each codon.
    std::string letters;
    /// The place of each base of the frame within its codon, from 0 to 2.
    std::vector<std::uint8_t> places;
    std::vector<CodingFault> faults;
    /// It differs from the frame's range only in the row of a block.
    ResidueRange coding;
    Strand strand = Strand::given;
    float sureness = 1;
  };

  static Row loose_row(const Member& member, const Gene& gene, const GeneticCode& code, bool may_turn);
  static Row row_of_block(const Member& member, const Gene& gene, const GeneticCode& code, bool may_have_ends);
  void read(const Family& family, const MsaOptions& options);
  void lay(const Family& family, const MsaOptions& options);
  /// Takes the first of the codes that fit, if the code was left open.
  GeneticCode settled_code(std::vector<int> fitting, const MsaOptions& options);

  int genetic_code_;
  std::vector<int> fitting_codes_;
  std::vector<Row> rows_;
  std::vector<MultipleAlignment> proteins_;
};

}  // namespace robustalign::detail
