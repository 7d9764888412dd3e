#include <robustalign/evaluate/detail/back_translation.hpp>

#include <robustalign/evaluate/detail/stretches.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <map>

namespace robustalign::detail {

void back_translate(TrueFamily& family, const GeneticCode& code, double gc, Random& random) {
  struct Synonyms {
    std::vector<std::string> codons;
    std::vector<double> weights;
  };
  std::map<char, Synonyms> by_amino_acid;
  for (int number = 0; number < 64; ++number) {
    const Codes codon{static_cast<Code>(number / 16), static_cast<Code>(number / 4 % 4), static_cast<Code>(number % 4)};
    auto& [codons, weights] = by_amino_acid[code.translate(codon)];
    codons.emplace_back();
    weights.push_back(1);
    for (const Code base : codon) {
      codons.back() += letters(Alphabet::nucleotide)[base];
      weights.back() *= codons.back().back() == 'C' || codons.back().back() == 'G' ? gc : 1 - gc;
    }
  }
  by_amino_acid.erase('*');

  // Rows mostly draw from their column's own stream, and so agree on a codon more often than chance would have it.
  constexpr double kOwnCodonChance = 0.3;
  const std::uint64_t seed = random();
  for (Sequence& row : family.rows) {
    std::string gene;
    for (std::size_t column = 0; column < row.residues.size(); ++column) {
      const char letter = row.residues[column];
      const auto found = by_amino_acid.find(to_upper(letter));
      std::string codon = letter == '-' ? "---" : "NNN";
      if (found != by_amino_acid.end()) {
        Random of_column(seed, family.origins[column].site);
        Random& stream = random.uniform() < kOwnCodonChance ? random : of_column;
        codon = found->second.codons[weighted_choice(found->second.weights, stream)];
      }
      gene += is_lower(letter) ? to_lower(codon) : codon;
    }
    row.residues = std::move(gene);
  }
  std::vector<Origin> origins;
  for (const Origin& origin : family.origins) {
    for (int base = 0; base < 3; ++base) origins.push_back({3 * origin.site + base, false, origin.event});
  }
  family.origins = std::move(origins);
}

}  // namespace robustalign::detail
