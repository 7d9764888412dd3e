#include <robustalign/sequence/detail/genetic_code.hpp>

#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace robustalign::detail {
namespace {

/// In the order AAA, AAC, AAG, AAT, ACA and so on.
constexpr std::string_view kStandardCode = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";

struct CodeVariant {
  int number;
  std::string_view changes;
};

// From NCBI's "The Genetic Codes" (Elzanowski and Ostell). A codon that can be a stop or not counts as its amino acid.
constexpr auto kCodeVariants = std::to_array<CodeVariant>({{1, ""},
                                                           {2, "AGA=* AGG=* ATA=M TGA=W"},
                                                           {3, "ATA=M CTA=T CTC=T CTG=T CTT=T TGA=W"},
                                                           {4, "TGA=W"},
                                                           {5, "AGA=S AGG=S ATA=M TGA=W"},
                                                           {6, "TAA=Q TAG=Q"},
                                                           {9, "AAA=N AGA=S AGG=S TGA=W"},
                                                           {10, "TGA=C"},
                                                           {11, ""},
                                                           {12, "CTG=S"},
                                                           {13, "AGA=G AGG=G ATA=M TGA=W"},
                                                           {14, "AAA=N AGA=S AGG=S TAA=Y TGA=W"},
                                                           {15, "TAG=Q"},
                                                           {16, "TAG=L"},
                                                           {21, "AAA=N AGA=S AGG=S ATA=M TGA=W"},
                                                           {22, "TAG=L TCA=*"},
                                                           {23, "TTA=*"},
                                                           {24, "AGA=S AGG=K TGA=W"},
                                                           {25, "TGA=G"},
                                                           {26, "CTG=A"},
                                                           {27, "TAA=Q TAG=Q TGA=W"},
                                                           {28, "TAA=Q TAG=Q TGA=W"},
                                                           {29, "TAA=Y TAG=Y"},
                                                           {30, "TAA=E TAG=E"},
                                                           {31, "TAA=E TAG=E TGA=W"},
                                                           {32, "TAG=W"},
                                                           {33, "AGA=S AGG=K TAA=Y TGA=W"}});

constexpr int kBaseCodes = code_count(Alphabet::nucleotide);

std::string plain_code(int number) {
  const auto* const variant = std::ranges::find(kCodeVariants, number, &CodeVariant::number);
  if (variant == kCodeVariants.end())
    throw OptionError(fmt::format("there is no genetic code {}; NCBI's are 1 to 6, 9 to 16 and 21 to 33", number));
  std::string table(kStandardCode);
  for (const std::string_view change : words(variant->changes)) {
    std::size_t codon = 0;
    for (const char base : change.substr(0, 3)) codon = 4 * codon + letters(Alphabet::nucleotide).find(base);
    table[codon] = change.back();
  }
  return table;
}

}  // namespace

GeneticCode::GeneticCode(int number) {
  const std::string plain = plain_code(number);
  std::array<Codes, kBaseCodes> meant;
  for (int code = 0; code < kBaseCodes; ++code) meant[code] = meanings(code, Alphabet::nucleotide);
  for (int codon = 0; codon < kBaseCodes * kBaseCodes * kBaseCodes; ++codon) {
    char letter = 0;
    for (const Code a : meant[codon / kBaseCodes / kBaseCodes]) {
      for (const Code b : meant[codon / kBaseCodes % kBaseCodes]) {
        for (const Code c : meant[codon % kBaseCodes])
          letter = letter == 0 || letter == plain[16 * a + 4 * b + c] ? plain[16 * a + 4 * b + c] : 'X';
      }
    }
    table_ += letter;
  }
}

std::vector<int> GeneticCode::distinct_numbers() {
  std::vector<int> numbers;
  for (const CodeVariant& variant : kCodeVariants) {
    if (&*std::ranges::find(kCodeVariants, variant.changes, &CodeVariant::changes) == &variant)
      numbers.push_back(variant.number);
  }
  return numbers;
}

char GeneticCode::translate(std::span<const Code> codon) const {
  return codon.size() < 3 ? 'X' : table_[(codon[0] * kBaseCodes + codon[1]) * kBaseCodes + codon[2]];
}

}  // namespace robustalign::detail
