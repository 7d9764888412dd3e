#include <robustalign/sequence/detail/strand.hpp>

#include <algorithm>
#include <string_view>

namespace robustalign::detail {

Sequence reverse_complement(Sequence nucleotides) {
  std::string& letters = nucleotides.residues;
  const bool is_rna =
      letters.find_first_of("Uu") != std::string::npos && letters.find_first_of("Tt") == std::string::npos;
  constexpr std::string_view kFrom = "ACGTURYKMBVDHacgturykmbvdh";
  const std::string_view to = is_rna ? "UGCAAYRMKVBHDugcaayrmkvbhd" : "TGCAAYRMKVBHDtgcaayrmkvbhd";
  for (char& letter : letters) {
    if (const std::size_t k = kFrom.find(letter); k != std::string_view::npos) letter = to[k];
  }
  std::ranges::reverse(letters);
  return nucleotides;
}

Codes reverse_complement(const Codes& bases) {
  Sequence spelt;
  for (const Code code : bases) spelt.residues += letters(Alphabet::nucleotide)[code];
  return encode(reverse_complement(std::move(spelt)), Alphabet::nucleotide);
}

}  // namespace robustalign::detail
