#pragma once

#include <robustalign/ensemble/detail/ensemble.hpp>
#include <robustalign/ensemble/detail/learned/learned_weights.hpp>
#include <robustalign/support/detail/memo.hpp>

#include <map>

namespace robustalign::detail {

struct InformedSequence;

struct LearnedSequence {
  /// From expected_composition().
  std::vector<float> composition;
  /// For each network, a Side for each regime that uses it. The network is most of the cost of a sequence, and close
  /// pairs never need it.
  Memo<const Network*, std::vector<Side>> network_sides;
  /// Null for nucleotides.
  std::shared_ptr<const InformedSequence> informed;
};

/// The residues of a prepared sequence that a sum may pair. They keep the terms that they have in the whole sequence.
/// So the odds of an excerpt allow for all the other places where its alignment could have been.
class Excerpt {
 public:
  /// `whole` must outlive it.
  Excerpt(const Prepared& whole) : whole_(whole), range_{0, static_cast<int>(whole.codes.size())} {}
  /// A *joint* is a position before which another segment begins or ends. Domains tend to follow each other, so an
  /// alignment is as likely to begin or end at a joint as at an end of the sequence.
  Excerpt(const Prepared& whole, ResidueRange range, std::vector<int> joints);

  const Codes& codes() const { return own_codes_ ? *own_codes_ : whole_.codes; }
  ResidueRange range() const { return range_; }
  bool has_joints() const { return !joints_.empty(); }
  /// The result lasts as long as this does.
  const Side& side(const LearnedWeights& model, std::size_t regime);
  /// From the side of the whole sequence under any model's regime.
  Side part_of(const Side& side, const LearnedWeights& model, std::size_t regime) const;
  const Prepared& whole() const { return whole_; }

 private:
  void set_overhangs(Side& side, const LearnedWeights& model, const Regime& regime) const;

  const Prepared& whole_;
  ResidueRange range_;
  std::vector<int> joints_;
  /// Nothing if this is the whole sequence.
  std::optional<Codes> own_codes_;
  /// By regime.
  std::map<std::size_t, Side> sides_;
};

}  // namespace robustalign::detail
