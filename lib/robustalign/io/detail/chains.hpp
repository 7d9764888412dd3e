#pragma once

#include <robustalign/io/detail/records.hpp>

namespace robustalign::detail {

/// Gathers the chains of a structure, in the order in which they first come.
class Chains {
 public:
  explicit Chains(const TextFile& file) : file_(file) {}

  /// The letters so far.
  std::string& of(std::string_view chain, std::size_t line);
  /// Adds the residue of an atom that each residue of a polymer has once. `place` tells residues apart.
  void add_atom(std::string_view chain, std::string_view atom, std::string_view residue, const std::string& place,
                std::size_t line);
  bool empty() const { return records_.empty(); }

  /// Named as in 1ABC_A; with no `entry`, after the file. `from_atoms` chooses the note.
  Parsed take(std::string_view entry, bool from_atoms);

 private:
  const TextFile& file_;
  Records records_;
  std::unordered_map<std::string, std::size_t> by_name_;
  std::string last_place_;
};

/// For a name such as "ALA" or "DG"; X for one that is not known.
char letter_or_unknown(std::string_view residue);

}  // namespace robustalign::detail
