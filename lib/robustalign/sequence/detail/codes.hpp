#pragma once

#include <robustalign/sequence/sequence.hpp>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace robustalign::detail {

/// A letter's place in letters(): the plain residues first, then the ambiguity letters.
using Code = std::uint8_t;
using Codes = std::vector<Code>;

/// A value that differs between proteins and nucleotides.
template <class T>
struct ByAlphabet {
  T protein;
  T nucleotide;

  constexpr T operator[](Alphabet alphabet) const { return alphabet == Alphabet::protein ? protein : nucleotide; }
};

constexpr std::string_view letters(Alphabet alphabet) {
  return alphabet == Alphabet::protein ? "ARNDCQEGHILKMFPSTWYVBZXJ" : "ACGTRYSWKMBDHVN";
}
constexpr int code_count(Alphabet alphabet) {
  return static_cast<int>(letters(alphabet).size());
}
/// The number of plain residues.
constexpr int residue_count(Alphabet alphabet) {
  return alphabet == Alphabet::protein ? 20 : 4;
}
constexpr std::string_view name_of(Alphabet alphabet) {
  return alphabet == Alphabet::protein ? "protein" : "nucleotide";
}

/// X or N, which is missing data.
constexpr Code unknown_code(Alphabet alphabet) {
  return static_cast<Code>(letters(alphabet).find(alphabet == Alphabet::protein ? 'X' : 'N'));
}

/// Ignores case. In proteins U is C, O is K and * is X; in nucleotides U is T and X is N.
std::optional<Code> code_of(char letter, Alphabet alphabet);

/// The plain residues that a code stands for.
Codes meanings(Code code, Alphabet alphabet);

/// Throws InputError, naming the record, for a letter outside the alphabet.
Codes encode(const Sequence& sequence, Alphabet alphabet);

/// The first word of the name, or the whole of a name that has one word.
std::string_view identifier(const Sequence& sequence);

}  // namespace robustalign::detail
