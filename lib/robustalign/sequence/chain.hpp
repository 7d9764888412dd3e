#pragma once

#include <robustalign/sequence/alignment.hpp>

#include <array>
#include <memory>
#include <optional>

namespace robustalign {

namespace detail {
struct ChainAtoms;
}

/// In ångström.
using Point3 = std::array<float, 3>;

/// The C-alpha atom of each residue of a protein. A residue has none if its place is unknown or doubtful.
using Trace = std::vector<std::optional<Point3>>;

/// A sequence with its coordinates.
struct Chain {
  Sequence sequence;
  /// As long as the sequence, or empty if there are no coordinates.
  Trace trace;
  /// The authors' number of each residue, with any insertion code, such as "52A"; "" for a residue that has none.
  /// The list is empty if no residue has one.
  std::vector<std::string> numbers;
  /// All atoms, if the chain was read from a file.
  std::shared_ptr<const detail::ChainAtoms> atoms;
};

}  // namespace robustalign
