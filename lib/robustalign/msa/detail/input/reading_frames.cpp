// A local alignment of bases with a protein, in which the bases outside it are read as codons too. With i bases and j
// amino acids used, and cost(i, size) for the codon of that size which ends at i:
//
//   before[i]      = best over sizes of before[i - size] - cost
//   inserted[i][j] = max(any[i - 3][j] - open, inserted[i - 3][j] - extend) - cost
//   deleted[i][j]  = max(any[i][j - 1] - open, deleted[i][j - 1] - extend)
//   any[i][j]      = the best of those two; max(any[i - 3][j - 1], before[i - 3]) + score - cost;
//                    and any[i - size][j or j - 1] - cost, for a broken codon
//   after[i]       = the best of any[i][j] and after[i - size] - cost
//
// Scores are in nats, and before[0] = 0. The reading is the better of before and after at the last base, so it need
// not align at all. No row looks back more than three, so four are kept.
#include <robustalign/msa/detail/input/reading_frames.hpp>

#include <robustalign/model/rate_model.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <array>

namespace robustalign::detail {
namespace {

struct Reading {
  float score = 0;
  ReadingFrame frame;
};

class FrameReader {
 public:
  FrameReader(const Codes& bases, const GeneticCode& code)
      : length_(static_cast<int>(bases.size())), letters_(length_ + 1) {
    for (int end = 3; end <= length_; ++end) letters_[end] = code.translate(std::span(bases).subspan(end - 3, 3));
  }

  /// The best reading beside a relative's protein. Beside an empty one, it is the reading with the fewest faults.
  Reading beside(const Codes& protein, const ScoreMatrix& table) {
    const std::size_t size = protein.size() + 1;
    // Row i is at i % 4.
    std::array<Path, 4> before{};
    std::array<Path, 4> after{};
    std::vector<Path> any(4 * size);
    std::vector<Path> inserted(4 * size);
    before[0] = {0};
    breaks_.clear();
    for (int i = 1; i <= length_; ++i) {
      heed_cancellation();
      const auto back = [&](int by) { return static_cast<std::size_t>((i + 4 - by) % 4); };
      const auto read_on = [&](const std::array<Path, 4>& paths) {
        Path best = paths[back(3)].less(cost(i, 3));
        for (const int bases : {1, 2}) try_break(best, paths[back(bases)], i, bases);
        return best;
      };
      before[i % 4] = read_on(before);
      after[i % 4] = read_on(after);
      const Code letter = code_of(i >= 3 ? letters_[i] : 'X', Alphabet::protein).value();
      const double* const scores = &table.scores()[static_cast<std::size_t>(letter) * code_count(Alphabet::protein)];
      const float whole = cost(i, 3);
      Path* const row = &any[back(0) * size];
      const Path* const above = &any[back(3) * size];
      Path deleted;
      for (std::size_t j = 1; j < size; ++j) {
        const Path gap = inserted[back(0) * size + j] =
            std::max(above[j].less(tuning::kCodonGapOpen), inserted[back(3) * size + j].less(tuning::kCodonGapExtend))
                .less(whole);
        deleted = std::max(row[j - 1].less(tuning::kCodonGapOpen), deleted.less(tuning::kCodonGapExtend));
        const auto score = static_cast<float>(scores[protein[j - 1]] * (1 / kDecibansPerNat));
        Path best = std::max({std::max(above[j - 1], before[back(3)]).less(whole - score), gap, deleted});
        for (const int bases : {1, 2})
          try_break(best, std::max(any[back(bases) * size + j], any[back(bases) * size + j - 1]), i, bases);
        after[i % 4] = std::max(after[i % 4], row[j] = best);
      }
    }
    return reading_of(std::max(before[length_ % 4], after[length_ % 4]));
  }

  /// The k-mers of amino acids in all three frames.
  std::vector<Word> words(int k) const {
    std::string joined;
    for (int first = 3; first < 6; ++first) {
      for (int end = first; end <= length_; end += 3) joined += letters_[end];
      joined += 'X';
    }
    return distinct_words(encode({"", joined}, Alphabet::protein), Alphabet::protein, k);
  }

 private:
  /// A path remembers only its broken codons, as a list in `breaks_` from the last one back. All between them are whole
  /// codons, so the list fixes the frame and there is no table to trace back through.
  struct Path {
    float score = -1e9F;
    int last_break = -1;

    Path less(float cost) const { return {score - cost, last_break}; }
    bool operator<(const Path& other) const { return score < other.score; }
  };
  struct Break {
    /// In `breaks_`, or -1.
    int earlier;
    /// Its first base, from 0.
    int start;
    int bases;

    bool operator==(const Break&) const = default;
  };

  float cost(int end, int bases) const {
    if (bases < 3) return end == bases || end == length_ ? tuning::kCutEnd : tuning::kFrameshift;
    return letters_[end] == '*' && end + 3 <= length_ ? tuning::kInnerStop : 0;
  }

  /// Replaces `best` if `from` and a broken codon of so many bases beat it. Cells in a row often make the same break.
  void try_break(Path& best, Path from, int end, int bases) {
    if (!(best < from.less(cost(end, bases)))) return;
    const Break made{from.last_break, end - bases, bases};
    if (breaks_.empty() || !(breaks_.back() == made)) breaks_.push_back(made);
    best = {from.score - cost(end, bases), static_cast<int>(breaks_.size()) - 1};
  }

  Reading reading_of(Path path) const {
    Reading reading{path.score, {length_}};
    for (int next = path.last_break; reading.frame.back() > 0;) {
      const bool broken = next >= 0 && breaks_[next].start + breaks_[next].bases == reading.frame.back();
      reading.frame.push_back(broken ? breaks_[next].start : reading.frame.back() - 3);
      if (broken) next = breaks_[next].earlier;
    }
    std::ranges::reverse(reading.frame);
    return reading;
  }

  int length_;
  /// For each position, the amino acid of the codon that ends just before it.
  std::vector<char> letters_;
  std::vector<Break> breaks_;
};

struct SoundRelative {
  const Codes* bases;
  Codes protein;
  std::vector<Word> words;
};

/// The sequences whose faults cost no more than two cut ends; if there are none, those whose faults cost least. The
/// soundest come first, then the longest. The bases break ties, so that the input's order does not matter.
std::vector<SoundRelative> soundest(std::span<const Codes> sequences, std::span<const Reading> alone,
                                    const GeneticCode& code) {
  const float least = std::min(-2 * tuning::kCutEnd, std::ranges::max(alone, {}, &Reading::score).score);
  std::vector<std::size_t> order;
  for (std::size_t x = 0; x < sequences.size(); ++x) {
    if (alone[x].score >= least) order.push_back(x);
  }
  std::ranges::sort(order, [&](std::size_t x, std::size_t y) {
    return std::forward_as_tuple(alone[x].score, sequences[x].size(), sequences[x]) >
           std::forward_as_tuple(alone[y].score, sequences[y].size(), sequences[y]);
  });
  std::vector<SoundRelative> references;
  for (const std::size_t x : std::span(order).first(std::min(order.size(), tuning::kMostReferences))) {
    Codes protein = encode({"", translation(sequences[x], alone[x].frame, code)}, Alphabet::protein);
    std::vector<Word> words = distinct_words(protein, Alphabet::protein, tuning::kReferenceWord);
    references.push_back({&sequences[x], std::move(protein), std::move(words)});
  }
  return references;
}

std::vector<const SoundRelative*> nearest_first(std::span<const SoundRelative> references, const Codes& bases,
                                                const FrameReader& reader) {
  const std::vector<Word> own = reader.words(tuning::kReferenceWord);
  std::vector<std::pair<std::size_t, const SoundRelative*>> shared;
  for (const SoundRelative& reference : references) {
    if (*reference.bases != bases) shared.emplace_back(shared_words(own, reference.words), &reference);
  }
  std::ranges::stable_sort(shared, [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<const SoundRelative*> nearest;
  for (const auto& each : shared) nearest.push_back(each.second);
  return nearest;
}

}  // namespace

std::string translation(const Codes& bases, const ReadingFrame& frame, const GeneticCode& code) {
  std::string letters;
  for (std::size_t k = 0; k + 1 < frame.size(); ++k)
    letters += code.translate(std::span(bases).subspan(frame[k], frame[k + 1] - frame[k]));
  std::ranges::replace(letters, '*', 'X');
  return letters;
}

std::vector<ReadingFrame> reading_frames(std::span<const Codes> sequences, const GeneticCode& code, int threads,
                                         const Budget& budget) {
  const ScoreMatrix table = RateModel::builtin("gonnet").scores(Pam{tuning::kFrameDistance});
  std::vector<Reading> alone;
  for (const Codes& bases : sequences) alone.push_back(FrameReader(bases, code).beside({}, table));
  const std::vector<SoundRelative> references = soundest(sequences, alone, code);

  std::vector<ReadingFrame> frames(sequences.size());
  parallel_for(sequences.size(), threads, [&](std::size_t x) {
    FrameReader reader(sequences[x], code);
    const std::vector<const SoundRelative*> nearest = nearest_first(references, sequences[x], reader);
    Reading best = alone[x];
    for (const SoundRelative* reference : std::span(nearest).first(std::min(nearest.size(), tuning::kMostReadings))) {
      budget.spend(tuning::kFrameStepsPerCell * static_cast<double>(sequences[x].size() * reference->protein.size()),
                   "finding the reading frames");
      Reading reading = reader.beside(reference->protein, table);
      const bool is_sound = alone[x].score == 0 && reading.frame == alone[x].frame;
      // A sequence with no fault of its own is given one only if each relative that is tried asks for it.
      if (is_sound || reading.score > best.score) best = std::move(reading);
      if (is_sound) break;
    }
    frames[x] = std::move(best.frame);
  });
  return frames;
}

}  // namespace robustalign::detail
