#pragma once

#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/seen_residues.hpp>

#include <map>

namespace robustalign::detail {

/// One line of atoms in PDB, or one row in mmCIF.
struct AtomRecord {
  std::string_view chain;
  /// The residue's name; and that of its parent, if the file says that it is modified.
  std::string_view residue;
  std::string_view parent;
  /// The authors' number with any insertion code.
  std::string number;
  /// In the declared sequence, from 0.
  std::optional<int> position;
  bool is_hetero = false;
  std::string_view name;
  std::string_view element;
  std::optional<Point3> place;
  float b_factor = 0;
};

/// Nothing unless the three are numbers of a possible place.
std::optional<Point3> to_place(const std::array<std::string_view, 3>& numbers);
/// 0 if it is no number.
float to_b_factor(std::string_view number);

/// Gathers the chains of one model of a structure, in the order in which they first come.
class Chains {
 public:
  explicit Chains(const TextFile& file) : file_(file) {}

  /// The letters so far of the chain's whole sequence, as it was deposited.
  std::string& declared(std::string_view chain, std::size_t line);
  void add_atom(const AtomRecord& atom);
  /// The next atom begins another chain, unless it has this one's name and goes on with its numbers.
  void end_chain() { is_ended_ = true; }

  /// Adds them to `parsed`, named as in 1ABC_A; with no `entry`, after the file.
  void add_to(Parsed& parsed, std::string_view entry, Method method);

 private:
  struct Part {
    std::string id;
    std::vector<SeenResidue> residues;
  };
  /// Without ligands and water.
  std::vector<Part> seen_chains();
  /// For each declared chain, the place of the seen one that has its atoms.
  std::vector<std::optional<std::size_t>> seen_for_declared(std::span<const Part> seen) const;

  const TextFile& file_;
  /// Their names are the chains'.
  Records declared_;
  std::map<std::string, std::size_t, std::less<>> by_id_;
  std::vector<Part> parts_;
  bool is_ended_ = false;
};

/// Throws unless there is a chain.
Parsed with_chains(Parsed parsed, const TextFile& file);

}  // namespace robustalign::detail
