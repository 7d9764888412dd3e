#pragma once

#include <robustalign/sequence/chain.hpp>

namespace robustalign::jobs {

/// The residues that --residue names, such as "75" or "H64,90-95,100A".
class ResidueList {
 public:
  ResidueList() = default;
  /// Throws OptionError with what a right value looks like.
  explicit ResidueList(std::string_view typed);

  bool empty() const { return spans_.empty(); }
  /// From 0, in the order that they were typed. The numbers are the authors', if `chain` is not null and has those.
  /// Throws OptionError if the sequence lacks one, or has another letter there than the user typed.
  std::vector<int> positions_in(const Sequence& sequence, const Chain* chain) const;

 private:
  /// The ends are as detail::number_of() spells them.
  struct Span {
    std::string first;
    std::string last;
    /// 0 if none was typed.
    char letter;
  };
  std::vector<Span> spans_;
};

}  // namespace robustalign::jobs
