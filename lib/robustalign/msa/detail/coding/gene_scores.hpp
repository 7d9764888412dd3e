#pragma once

#include <robustalign/msa/detail/coding/codon_model.hpp>
#include <robustalign/msa/detail/tuning.hpp>

#include <cmath>

namespace robustalign::detail {

/// Where each codon of a coding range starts, and then where the range ends. A frameshift, or a cut end, is a codon of
/// one or two bases.
using ReadingFrame = std::vector<int>;

/// A coding range that begins and ends with whole codons. Fewer than three bases beyond it are a cut codon, and more
/// are an untranslated end.
struct Reading {
  float score = -HUGE_VALF;
  ReadingFrame frame;
};

/// The log odds, in nats, that one strand of a sequence is read in some way. A reading has the sum of start(), of its
/// whole codons, and of end().
struct GeneScores {
  /// From the sequence alone. Its relatives then add to the members.
  GeneScores(const Codes& strand, const CodonModel& model, const tuning::GeneEnds& usual_ends);

  /// For the first whole codon to begin at this base.
  float start(int first) const;
  /// For the last whole codon to end before this base. It takes back the cost of a last stop.
  float end(int past) const;
  /// With no frameshift, in each of the three frames. A frame with no room for a codon has no score.
  std::array<Reading, 3> straight_readings() const;

  /// The same scores, with prohibitive costs for frameshifts and inner stops.
  GeneScores with_no_faults() const;

  int inner_stops(const ReadingFrame& frame) const;
  /// The score of a reading; and the same if its frameshifts and inner stops cost nothing.
  float of(const ReadingFrame& frame) const;
  float without_faults(const ReadingFrame& frame) const;

  /// In bases.
  int length;
  const tuning::GeneEnds* ends;
  float stop_cost = tuning::kInnerStop;
  float frameshift_cost = tuning::kFrameshift;
  /// These three are by the first base of a codon. A stop has its cost.
  std::vector<float> codons;
  std::vector<bool> stops;
  /// The share of the sequence and its relatives that have ATG there.
  std::vector<float> starts;
  /// By frame: the shares of them that would begin, and that would end, within a codon.
  std::array<float, 3> cut_starts{0, 1, 1};
  std::array<float, 3> cut_ends{1, 1, 1};
};

int frameshifts(const ReadingFrame& frame);

/// One letter for each codon, with X for a stop or a broken codon.
std::string translation(const Codes& bases, const ReadingFrame& frame, const GeneticCode& code);

}  // namespace robustalign::detail
