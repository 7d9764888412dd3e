#pragma once

#include <span>
#include <string>

namespace robustalign {

enum class Alphabet { protein, nucleotide };

/// A named sequence, with its letters as they were typed. A row of an alignment also holds '-'.
struct Sequence {
  /// The whole header line, description included. It may be empty or repeated.
  std::string name;
  std::string residues;

  bool operator==(const Sequence&) const = default;
};

/// The alphabet that the letters suggest. A short record that fits both goes with the others.
/// Throws InputError, naming two records, if one is clearly a protein and one clearly is not.
Alphabet guess_alphabet(std::span<const Sequence> sequences);

}  // namespace robustalign
