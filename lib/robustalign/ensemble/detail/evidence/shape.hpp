#pragma once

#include <robustalign/sequence/detail/points.hpp>

namespace robustalign::detail {

/// A trace, as the learned model reads it.
struct Shape {
  explicit Shape(const Trace& trace);

  struct Residue {
    /// From the chain's centre.
    Point3 place{};
    /// Along the chain; outwards from its bend, where the side chain points; and across both. They are zero unless
    /// both neighbours are bonded to it.
    Axes axes{};
    bool has_place = false;
    bool has_axes = false;
    /// Residues with the same number have no break in the chain between them.
    int piece = 0;
  };
  std::vector<Residue> residues;

  int length() const { return static_cast<int>(residues.size()); }
};

/// What ShapeNetwork reads. Nothing here changes when the chain is moved. A residue with no place has only zeros.
struct ShapeInputs {
  static constexpr int kOwn = 37;
  /// A *contact* is one of a residue's nearest others in space, of those that are four or more away along the chain.
  static constexpr int kContacts = 10;
  static constexpr int kOfContact = 16;

  explicit ShapeInputs(const Shape& shape);

  /// [residue * kOwn + k]: where its neighbours along the chain lie, and how buried it is.
  std::vector<float> own;
  /// [residue * kContacts + contact]: the other residue, and how much the contact counts. Unused ones count 0.
  std::vector<int> contacts;
  std::vector<float> weights;
  /// [(residue * kContacts + contact) * kOfContact + k]: its distance, direction, orientation and offset.
  std::vector<float> of_contacts;
};

}  // namespace robustalign::detail
