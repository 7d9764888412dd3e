#pragma once

#include <robustalign/sequence/detail/codes.hpp>

#include <span>

namespace robustalign::detail {

class GeneticCode {
 public:
  /// By NCBI's number. Throws OptionError, listing them, for another.
  explicit GeneticCode(int number);
  /// NCBI's, in order, but for those that translate as an earlier one does.
  static std::vector<int> distinct_numbers();

  /// '*' for a stop. 'X' if the bases are fewer than three, or can mean more than one thing.
  char translate(std::span<const Code> codon) const;

 private:
  /// By the codes of the three bases, with the ambiguous ones.
  std::string table_;
};

}  // namespace robustalign::detail
