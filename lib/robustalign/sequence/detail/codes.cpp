#include <robustalign/sequence/detail/codes.hpp>

#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <array>

namespace robustalign::detail {
namespace {

constexpr Code kNoCode = 0xFF;
using CodeTable = std::array<Code, 256>;

/// `aliases` holds pairs: a letter, then the letter that it is scored as.
constexpr CodeTable make_code_table(Alphabet alphabet, std::string_view aliases) {
  CodeTable table{};
  table.fill(kNoCode);
  const auto set = [&](char letter, char as) {
    const auto code = static_cast<Code>(letters(alphabet).find(as));
    table[static_cast<unsigned char>(letter)] = table[static_cast<unsigned char>(to_lower(letter))] = code;
  };
  for (const char letter : letters(alphabet)) set(letter, letter);
  for (std::size_t k = 0; k < aliases.size(); k += 2) set(aliases[k], aliases[k + 1]);
  return table;
}

const CodeTable& code_table(Alphabet alphabet) {
  static constexpr CodeTable kProtein = make_code_table(Alphabet::protein, "UCOK*X?X");
  static constexpr CodeTable kNucleotide = make_code_table(Alphabet::nucleotide, "UTXN?N");
  return alphabet == Alphabet::protein ? kProtein : kNucleotide;
}

}  // namespace

std::optional<Code> code_of(char letter, Alphabet alphabet) {
  const Code code = code_table(alphabet)[static_cast<unsigned char>(letter)];
  return code == kNoCode ? std::nullopt : std::optional(code);
}

Codes meanings(Code code, Alphabet alphabet) {
  static constexpr std::array<std::string_view, 4> kProtein{"ND", "QE", "ARNDCQEGHILKMFPSTWYV", "IL"};
  static constexpr std::array<std::string_view, 11> kNucleotide{"AG",  "CT",  "CG",  "AT",  "GT",  "AC",
                                                                "CGT", "AGT", "ACT", "ACG", "ACGT"};
  const int rank = code - residue_count(alphabet);
  if (rank < 0) return {code};
  return encode({"", std::string(alphabet == Alphabet::protein ? kProtein.at(rank) : kNucleotide.at(rank))}, alphabet);
}

Codes encode(const Sequence& sequence, Alphabet alphabet) {
  const CodeTable& table = code_table(alphabet);
  Codes codes(sequence.residues.size());
  for (std::size_t k = 0; k < codes.size(); ++k) {
    codes[k] = table[static_cast<unsigned char>(sequence.residues[k])];
    if (codes[k] == kNoCode) {
      throw InputError(fmt::format("record {} has {} at position {}, which is not a {} letter", quote(sequence.name),
                                   quote(sequence.residues.substr(k, 1)), k + 1, name_of(alphabet)));
    }
  }
  return codes;
}

std::string_view identifier(const Sequence& sequence) {
  const std::string_view name = sequence.name;
  return name.substr(0, name.find_first_of(" \t"));
}

}  // namespace robustalign::detail
