#pragma once

#include <robustalign/jobs/options/option.hpp>
#include <robustalign/jobs/options/residue_list.hpp>
#include <robustalign/msa/family_alignment.hpp>

#include <map>

namespace robustalign::jobs {

/// A row's residue in one column.
struct RowResidue {
  std::size_t record = 0;
  std::string name;
  /// In the row, from 0; or -1 if the row has a gap there.
  int position = -1;
  /// Its letter, and the authors' number or else its position from 1. Both are empty at a gap.
  std::string letter;
  std::string number;
  /// That it is homologous to the residue that was asked about.
  double probability = 0;
};

struct PartnersInFamily {
  RowResidue asked;
  int column = 0;
  /// One for each other row.
  std::vector<RowResidue> partners;
};

/// --residue, for a family.
class PartnerQuery {
 public:
  /// By record: the chains that were input. They come last in MsaOptions::chains.
  using OwnChains = std::map<std::size_t, Chain>;

  void declare(Options& options);
  bool empty() const { return list_.empty(); }
  /// Throws OptionError unless the name is that of one record, which has the residues.
  std::size_t record_among(std::span<const Sequence> records, const OwnChains& own, const MsaOptions& options) const;
  /// The alignment is whole, and was made with that record as its query.
  std::vector<PartnersInFamily> answers(const FamilyAlignment& alignment, const OwnChains& own,
                                        const MsaOptions& options) const;

 private:
  /// Empty for the first record.
  std::string name_;
  ResidueList list_;
};

}  // namespace robustalign::jobs
