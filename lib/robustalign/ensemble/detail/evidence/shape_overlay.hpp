#pragma once

#include <robustalign/ensemble/detail/evidence/cell_network.hpp>
#include <robustalign/ensemble/detail/evidence/shape.hpp>

namespace robustalign::detail {

/// Two shapes, superposed by the likely pairs of an alignment. Each residue is carried over to the other shape in three
/// ways:
///
///   local    by the best fit of the pairs around it
///   domain   by that fit, improved on all pairs that move rigidly with it, so that a hinge does no harm
///   whole    by the one motion that fits the most pairs
///
/// A pair is likely if its residues then meet. Nothing here tells a from b.
class ShapeOverlay {
 public:
  static constexpr int kInputs = 20;

  /// The pairs count from the starts of the two spans. `identity` is the share of them with identical letters.
  ShapeOverlay(std::span<const Shape::Residue> a, std::span<const Shape::Residue> b,
               std::span<const WeightedPair> pairs, float identity);

  /// `by_letters` are the match probabilities without coordinates. They and this must outlive the result.
  CellInputs cells(std::span<const WeightedPair> by_letters) const;

  /// The expected number of pairs, each counted by its closeness in the fit of the whole; and in that of its domain.
  float fitted_as_whole() const { return fitted_as_whole_; }
  float fitted_in_domains() const { return (a_.fitted + b_.fitted) / 2; }

 private:
  /// A point for each residue, by axis, so that loops over the residues use vector instructions.
  struct Points {
    void push_back(Point3 point);
    Point3 operator[](int k) const { return {axes[0][k], axes[1][k], axes[2][k]}; }

    std::array<std::vector<float>, 3> axes;
  };
  /// The residues of one shape after a motion of each: their places, and their first two axes.
  struct Pose {
    void push_back(const Shape::Residue& residue, const Motion& motion);

    Points places;
    Points forwards;
    Points outwards;
  };
  struct Carried {
    Pose own;
    Pose local;
    Pose domain;
    Points whole;
    /// By residue, from 0 to 1: whether it has a place; how well its surroundings fit; how many of all pairs move with
    /// it; and how near the fits of its domain and of the whole put it.
    std::vector<float> known;
    std::vector<float> local_fit;
    std::vector<float> domain_share;
    std::vector<float> rigidity;
    float fitted = 0;
  };

  /// Returns the motions of the domains.
  static std::vector<Motion> carry(std::span<const Shape::Residue> own, std::span<const Shape::Residue> other,
                                   std::span<const WeightedPair> pairs, bool own_is_a, Carried& carried);
  static void carry_as_whole(const Motion& motion, Carried& carried);
  void write_meetings(int i, const Pose& of_a, const Pose& of_b, float* inputs, int stride) const;
  void write_row(int i, float* inputs, int stride) const;

  Carried a_;
  Carried b_;
  /// In ångström, of the fit of the whole.
  float scale_ = 0;
  float fitted_as_whole_ = 0;
  /// The expected number of pairs that have places.
  float pairs_ = 0;
  float identity_ = 0;
};

}  // namespace robustalign::detail
