#pragma once

#include <robustalign/msa/detail/coding/gene_scores.hpp>
#include <robustalign/msa/msa.hpp>
#include <robustalign/support/budget.hpp>

namespace robustalign::detail {

/// The given strand, and then the other.
template <class T>
using ByStrand = std::array<T, 2>;

/// The best reading of a sequence that has no frameshift.
struct StraightReading : Reading {
  int strand = 0;
  /// The probability of its strand and frame.
  float sureness = 1;
};

/// `other_strand` is the cost of that strand, in nats. The sequence has three bases or more.
StraightReading straight_reading(const ByStrand<GeneScores>& scores, float other_strand);

/// At most so many different sequences, evenly spaced by length among the longer three quarters. Their order in the
/// input does not count.
std::vector<const Codes*> evenly_among_longer(std::span<const Codes* const> sequences, std::size_t count);

/// A few sequences of a family, aligned as bases. That alignment holds for every frame, strand and genetic code, and
/// shows which of them fits: by stops, by changes at third positions, and by gaps of whole codons.
class GenePanel {
 public:
  /// Each sequence has three bases or more.
  GenePanel(std::span<const Codes* const> sequences, const MsaOptions& options, const Budget& budget);

  int size() const { return static_cast<int>(rows_.size()); }
  const ByStrand<Codes>& strands(int x) const { return rows_[x].strands; }

  /// By row: its scores with the evidence of its relatives.
  std::vector<ByStrand<GeneScores>> scores(const CodonModel& model) const;
  /// The rows with the best readings are read first, and the others lean towards the frames and starts of those. So a
  /// family whose frame is in doubt still gets one frame.
  std::vector<StraightReading> readings(std::span<const ByStrand<GeneScores>> scores, float other_strand) const;

 private:
  struct Relative {
    int row = 0;
    /// For each base, the relative's base that probably faces it, or -1.
    ByStrand<std::vector<int>> partners;
    /// The share of those that differ.
    double differing = 0;
  };
  struct Row {
    ByStrand<Codes> strands;
    ByStrand<std::vector<int>> codons;
    std::vector<Relative> relatives;
  };

  void relate(int x, int y, const Alignment& pairs);
  void add_relative(const Row& row, const Relative& relative, int strand, const CodonModel& model,
                    const CodonModel::Changes& changes, GeneScores& scores) const;

  std::vector<Row> rows_;
};

}  // namespace robustalign::detail
