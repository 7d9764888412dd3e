#pragma once

#include <robustalign/sequence/detail/genetic_code.hpp>

#include <array>

// What tells coding DNA from other DNA: which codons it has, and how they change. All scores are log odds in nats.
namespace robustalign::detail {

/// A codon of plain bases is 16 * first + 4 * second + third.
inline constexpr int kCodons = 64;
inline constexpr int kNoCodon = -1;
inline constexpr int kStartCodon = 0b00'11'10;  // ATG

/// For each base but the last two, the codon that begins there; kNoCodon if it has an ambiguous base.
std::vector<int> codons_of(const Codes& bases);

class CodonModel {
 public:
  explicit CodonModel(int genetic_code);

  const GeneticCode& code() const { return code_; }
  bool is_stop(int codon) const { return codon != kNoCodon && letters_[codon] == '*'; }

  /// For each codon in a gene with the composition of these bases, against independent bases. Stops have 0.
  std::array<float, kCodons> usage(const Codes& bases) const;

  /// By the codon of one gene and that of a relative, in which this share of the bases differs; against as many changes
  /// at any place. Selection keeps the changes that keep the amino acid, and those are mostly at third positions.
  using Changes = std::array<std::array<float, kCodons>, kCodons>;
  Changes changes(double differing) const;

 private:
  GeneticCode code_;
  std::array<char, kCodons> letters_{};
};

}  // namespace robustalign::detail
