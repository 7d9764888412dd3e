// A local alignment of bases with a protein, inside a coding range. With i bases and j amino acids used, and codon(i)
// for the own score of the codon that ends at i:
//
//   before[i]      = max(start(i), before[i - 3] + codon(i))
//   inserted[i][j] = max(any[i - 3][j] - open, inserted[i - 3][j] - extend) + codon(i)
//   deleted[i][j]  = max(any[i][j - 1] - open, deleted[i][j - 1] - extend)
//   any[i][j]      = the best of those two; max(any[i - 3][j - 1], before[i - 3]) + score + codon(i);
//                    and any[i - 1 or i - 2][j or j - 1] - frameshift, for a broken codon
//   after[i]       = the best of any[i][j] and after[i - 3] + codon(i)
//
// The reading ends at the i with the greatest max(before[i - 3], after[i - 3], or a last match) + codon(i) + end(i), so
// it need not align at all. Scores are in nats. No row looks back more than three, so four are kept.
#include <robustalign/msa/detail/coding/frame_reader.hpp>

#include <robustalign/model/rate_model.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>
#include <array>
#include <tuple>

namespace robustalign::detail {
namespace {

/// A path remembers only its start and its broken codons, as a list of marks from the last one back. All between them
/// are whole codons, so the list fixes the frame and there is no table to trace back through.
class Paths {
 public:
  struct Path {
    float score = -1e9F;
    int last_mark = -1;

    Path plus(float gain) const { return {score + gain, last_mark}; }
    bool operator<(const Path& other) const { return score < other.score; }
  };

  explicit Paths(float frameshift_cost) : frameshift_cost_(frameshift_cost) {}

  Path started(int base, float score) { return {score, add({-1, base, 0})}; }

  /// Replaces `best` if `from` and a broken codon of so many bases beat it.
  void try_break(Path& best, Path from, int end, int bases) {
    if (best < from.plus(-frameshift_cost_))
      best = {from.score - frameshift_cost_, add({from.last_mark, end - bases, bases})};
  }

  Reading reading_of(Path path, int end) const {
    Reading reading{path.score, {end}};
    for (int next = path.last_mark; next >= 0; next = marks_[next].earlier) {
      const Mark& mark = marks_[next];
      while (reading.frame.back() > mark.start + mark.bases) reading.frame.push_back(reading.frame.back() - 3);
      if (mark.bases > 0) reading.frame.push_back(mark.start);
    }
    std::ranges::reverse(reading.frame);
    return reading;
  }

 private:
  struct Mark {
    /// In `marks_`; -1 for the start of the coding range, which has no bases.
    int earlier;
    /// Its first base, from 0.
    int start;
    int bases;

    bool operator==(const Mark&) const = default;
  };

  /// Cells in a row often make the same mark.
  int add(Mark mark) {
    if (marks_.empty() || !(marks_.back() == mark)) marks_.push_back(mark);
    return static_cast<int>(marks_.size()) - 1;
  }

  float frameshift_cost_;
  std::vector<Mark> marks_;
};

const Scoring& protein_scoring() {
  static const Scoring scoring{
      RateModel::builtin("gonnet").scores(Pam{tuning::kFrameDistance}),
      {GapOpen{tuning::kCodonGapOpen * kDecibansPerNat}, GapExtend{tuning::kCodonGapExtend * kDecibansPerNat}},
      Mode::local};
  return scoring;
}

}  // namespace

double likeness(const Sequence& translation, const GuidingProtein& protein, const Budget& budget) {
  Sequence spelt;
  for (const Code code : protein.amino_acids) spelt.residues += letters(Alphabet::protein)[code];
  return optimal_alignments(translation, spelt, protein_scoring(), budget.limits()).score / kDecibansPerNat;
}

Reading read_beside(const Codes& strand, const GeneScores& scores, const GeneticCode& code,
                    const GuidingProtein& protein, const Budget& budget) {
  using Path = Paths::Path;
  const ScoreMatrix& table = protein_scoring().matrix;
  const std::size_t size = protein.amino_acids.size() + 1;
  budget.spend(tuning::kFrameStepsPerCell * static_cast<double>(strand.size() * size), "finding the reading frames");
  Paths paths(scores.frameshift_cost);
  // Row i is at i % 4.
  std::array<Path, 4> before{};
  std::array<Path, 4> after{};
  std::vector<Path> any(4 * size);
  std::vector<Path> inserted(4 * size);
  Path best_end;
  int end = 0;
  for (int i = 3; i <= scores.length; ++i) {
    heed_cancellation();
    const auto back = [&](int by) { return static_cast<std::size_t>((i + 4 - by) % 4); };
    const float whole = scores.codons[i - 3];
    const Path outside = std::max(before[back(3)], paths.started(i - 3, scores.start(i - 3)));
    const bool may_begin = protein.begins_gene || (protein.begins_with_atg && scores.starts[i - 3] > 0.5F);
    const Path at_first =
        may_begin ? std::max(outside, paths.started(i - 3, protein.begins_gene ? 0 : -tuning::kEndLikeRelative))
                  : outside;
    const Code letter = code_of(code.translate(std::span(strand).subspan(i - 3, 3)), Alphabet::protein).value();
    const double* const of_letter = &table.scores()[static_cast<std::size_t>(letter) * code_count(Alphabet::protein)];
    Path* const row = &any[back(0) * size];
    const Path* const above = &any[back(3) * size];
    // A reading ends with a whole codon, and so these two leave out the paths that have just broken one.
    Path unbroken = after[back(3)].plus(whole);
    Path matched;
    Path deleted;
    after[back(0)] = unbroken;
    for (std::size_t j = 1; j < size; ++j) {
      const Path gap = inserted[back(0) * size + j] =
          std::max(above[j].plus(-tuning::kCodonGapOpen), inserted[back(3) * size + j].plus(-tuning::kCodonGapExtend))
              .plus(whole);
      deleted = std::max(row[j - 1].plus(-tuning::kCodonGapOpen), deleted.plus(-tuning::kCodonGapExtend));
      const auto score = static_cast<float>(of_letter[protein.amino_acids[j - 1]] * (1 / kDecibansPerNat));
      matched = (j == 1 ? at_first : std::max(above[j - 1], outside)).plus(whole + score);
      unbroken = std::max(unbroken, matched);
      Path best = std::max({matched, gap, deleted});
      for (const int bases : {1, 2})
        paths.try_break(best, std::max(any[back(bases) * size + j], any[back(bases) * size + j - 1]), i, bases);
      after[back(0)] = std::max(after[back(0)], row[j] = best);
    }
    before[back(0)] = outside.plus(whole);
    Path ending = std::max(before[back(0)], unbroken).plus(scores.end(i));
    if (protein.ends_gene) ending = std::max(ending, matched);
    if (protein.ends_with_stop && scores.stops[i - 3])
      ending = std::max(ending, matched.plus(scores.stop_cost - tuning::kEndLikeRelative));
    if (best_end < ending) std::tie(best_end, end) = std::pair(ending, i);
  }
  return paths.reading_of(best_end, end);
}

}  // namespace robustalign::detail
