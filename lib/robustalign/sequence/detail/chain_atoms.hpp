#pragma once

#include <robustalign/sequence/chain.hpp>

namespace robustalign::detail {

struct Atom {
  std::string name;
  /// Empty if the file gave none.
  std::string element;
  Point3 place{};
};

/// What a structure's file had for one chain, so that it can be written again.
struct ChainAtoms {
  struct Residue {
    /// Such as "ALA".
    std::string name;
    bool is_hetero = false;
    std::vector<Atom> atoms;
  };

  /// Such as "A"; it may be empty.
  std::string id;
  /// One for each residue of the sequence. Those that were not seen have no atoms.
  std::vector<Residue> residues;
};

/// The chain's coordinates, numbers and atoms, on another sequence. In the pairs, i is a residue of that sequence.
Chain laid_on(const Chain& chain, Sequence sequence, const Alignment& pairs);

/// Whether a chain, which may be null, has any C-alpha atom.
bool has_coordinates(const Chain* chain);

/// Whether a chain, which may be null, is numbered otherwise than from 1.
bool is_renumbered(const Chain* chain);

/// The authors' number of a residue, if the chain is numbered; otherwise its position from 1. A residue of a numbered
/// chain that has no number is its position after a '#'.
std::string number_of(const Chain* chain, int position);

}  // namespace robustalign::detail
