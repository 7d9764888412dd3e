#pragma once

#include <robustalign/sequence/detail/chain_atoms.hpp>

#include <cstdint>

// From the residues for which a structure has atoms, to a Chain.
namespace robustalign::detail {

struct SeenResidue {
  ChainAtoms::Residue content;
  char letter = 'X';
  /// The authors' number with any insertion code.
  std::string number;
  /// In the declared sequence, from 0, if the file says.
  std::optional<int> position;
  bool is_modified = false;
  /// By the atom that each residue of a polymer has once: C-alpha, or C1' of the sugar. A ligand may have neither.
  std::optional<Alphabet> kind;
  std::optional<Point3> centre;
  float b_factor = 0;
  bool is_doubtful = false;

  /// Without the insertion code.
  std::optional<std::int64_t> plain_number() const;
};

/// A HETATM residue belongs to the polymer if it is a modified residue, or is bonded to the residue before or after it.
void drop_ligands(std::vector<SeenResidue>& residues);

/// How a file says that its structure was made.
enum class Method { unknown, experiment, prediction };

/// Below this, AlphaFold DB calls the confidence low.
inline constexpr float kLeastPlddt = 70;

/// If the B-factors of these chains are pLDDT, marks the residues below kLeastPlddt. Returns how many there are.
std::size_t mark_doubtful_residues(std::span<std::vector<SeenResidue>* const> chains, Method method);

/// Its sequence is `declared`; or if that is empty, that of the residues.
Chain chain_of(const std::string& id, std::vector<SeenResidue> residues, const std::string& declared);

}  // namespace robustalign::detail
