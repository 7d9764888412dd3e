#include <robustalign/msa/detail/coding/reading_frames.hpp>

#include <robustalign/msa/detail/coding/code_choice.hpp>
#include <robustalign/msa/detail/coding/frame_reader.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace robustalign::detail {
namespace {

/// One sequence, with its best reading that has no frameshift.
struct GeneRow {
  ByStrand<Codes> strands;
  ByStrand<GeneScores> scores;
  StraightReading own;

  int length() const { return scores[0].length; }
  int own_stops() const { return scores[own.strand].inner_stops(own.frame); }
  /// Whether that reading leaves fewer than so many bases at each end, and has no stop inside.
  bool is_open_to(int bases) const {
    return own_stops() == 0 && std::max(own.frame.front(), length() - own.frame.back()) < bases;
  }
  bool is_whole_gene() const { return is_open_to(1); }
};

/// The translation of a row that others are read beside.
struct SoundRelative {
  SoundRelative(const GeneRow& row, const GeneticCode& code)
      : bases(row.strands[0]),
        protein{encode({"", translation(row.strands[row.own.strand], row.own.frame, code)}, Alphabet::protein),
                row.own.frame.front() >= 3, false, row.scores[row.own.strand].starts[row.own.frame.front()] > 0.5F,
                row.scores[row.own.strand].stops[row.own.frame.back() - 3]},
        words(distinct_words(protein.amino_acids, Alphabet::protein, tuning::kReferenceWord)),
        is_whole_gene(row.is_whole_gene()),
        score(row.own.score),
        sureness(row.own.sureness) {}

  Codes bases;
  GuidingProtein protein;
  std::vector<Word> words;
  bool is_whole_gene;
  float score;
  float sureness;
};

/// The k-mers of amino acids in all three frames.
std::vector<Word> words_of_frames(const Codes& strand, const GeneticCode& code) {
  std::string joined;
  for (std::size_t frame = 0; frame < 3; ++frame) {
    for (std::size_t first = frame; first + 3 <= strand.size(); first += 3)
      joined += code.translate(std::span(strand).subspan(first, 3));
    joined += 'X';
  }
  return distinct_words(encode({"", joined}, Alphabet::protein), Alphabet::protein, tuning::kReferenceWord);
}

class GeneReader {
 public:
  GeneReader(const GeneticCode& code, float other_strand, const Budget& budget)
      : code_(code), other_strand_(other_strand), budget_(budget) {}

  void add_relative(const GeneRow& row) { relatives_.emplace_back(row, code_); }
  std::size_t relatives() const { return relatives_.size(); }

  Gene gene_of(const GeneRow& row) const {
    StraightReading reading = reading_of(row);
    // A record that goes on past its stop is a transcript, even among bare genes, and so may begin before its gene too.
    if (row.scores[0].ends == &tuning::kEndsOfGenes && reading.frame.back() + 3 <= row.length()) {
      GeneRow transcript = row;
      transcript.scores[0].ends = transcript.scores[1].ends = &tuning::kEndsOfTranscripts;
      transcript.own = straight_reading(transcript.scores, other_strand_);
      transcript.own.sureness = row.own.sureness;
      reading = reading_of(transcript);
    }
    return {with_cut_codons(reading.frame, row.scores[reading.strand]), reading.strand == 1, reading.sureness};
  }

 private:
  struct Choice {
    StraightReading reading;
    /// Whether its translation is clearly like a relative's.
    bool is_supported = false;
  };

  StraightReading reading_of(const GeneRow& row) const {
    Choice best{row.own};
    try_strand(row, row.own.strand, best);
    if (!best.is_supported) try_strand(row, 1 - row.own.strand, best);
    if (frameshifts(best.reading.frame) > 0) place_frameshifts(row, best.reading);
    return std::move(best.reading);
  }

  /// One relative shows that there is a frameshift, but a distant one hardly shows where. So each of several proposes a
  /// place, and the translation that fits all of them best is taken.
  void place_frameshifts(const GeneRow& row, StraightReading& reading) const {
    const Codes& bases = row.strands[reading.strand];
    const GeneScores& scores = row.scores[reading.strand];
    const std::vector<const SoundRelative*> judges = relatives_to_try(row, reading.strand, tuning::kFrameshiftJudges);
    std::set<ReadingFrame> proposed{reading.frame};
    for (const SoundRelative* judge : judges) {
      ReadingFrame frame = read_beside(bases, scores, code_, judge->protein, budget_).frame;
      if (frameshifts(frame) == frameshifts(reading.frame) && frame.front() == reading.frame.front() &&
          frame.back() == reading.frame.back())
        proposed.insert(std::move(frame));
    }
    if (proposed.size() == 1) return;
    // Relatives share most of their differences from the row, so n of them count as the square root of n.
    const double weight = 1 / std::sqrt(judges.size());
    reading.frame = std::ranges::max(proposed, {}, [&](const ReadingFrame& frame) {
      const Sequence protein{"", translation(bases, frame, code_)};
      double fit = scores.of(frame);
      for (const SoundRelative* judge : judges) fit += weight * likeness(protein, judge->protein, budget_);
      return fit;
    });
  }

  /// The nearest first. The last is the one with the best reading, since near ones may share the row's frameshift.
  std::vector<const SoundRelative*> relatives_to_try(const GeneRow& row, int strand, std::size_t most) const {
    const std::vector<Word> own = words_of_frames(row.strands[strand], code_);
    std::vector<std::pair<std::size_t, const SoundRelative*>> shared;
    for (const SoundRelative& relative : relatives_) {
      if (relative.bases != row.strands[0]) shared.emplace_back(shared_words(own, relative.words), &relative);
    }
    std::ranges::stable_sort(shared, [](const auto& a, const auto& b) { return a.first > b.first; });
    const std::size_t count = std::min(shared.size(), most);
    if (count == most && most > 1) {
      const std::span rest = std::span(shared).subspan(count - 1);
      std::swap(rest[0], *std::ranges::max_element(rest, {}, [](const auto& each) { return each.second->score; }));
    }
    std::vector<const SoundRelative*> tried;
    for (const auto& each : std::span(shared).first(count)) tried.push_back(each.second);
    return tried;
  }

  /// Where two sequences differ by a frameshift or a stop, only one has the fault. It is the one that looks more like a
  /// gene for being read past it, or that is no whole gene while the other is.
  static bool is_at_fault(const GeneRow& row, const Reading& reading, int strand, const SoundRelative& relative) {
    if (relative.is_whole_gene && !row.is_whole_gene()) return true;
    // Relatives also share any ATG in their untranslated ends, so there the better start says nothing.
    const auto as_gene = [&](const GeneScores& scores, const ReadingFrame& frame) {
      return scores.without_faults(frame) - (relative.protein.begins_gene ? scores.start(frame.front()) : 0);
    };
    return as_gene(row.scores[strand], reading.frame) >
           as_gene(row.scores[row.own.strand], row.own.frame) + tuning::kOwnGainForFault;
  }

  void try_strand(const GeneRow& row, int strand, Choice& best) const {
    const GeneScores& scores = row.scores[strand];
    for (const SoundRelative* relative :
         relatives_to_try(row, strand, strand == row.own.strand ? tuning::kMostReadings : 1)) {
      Reading reading = read_beside(row.strands[strand], scores, code_, relative->protein, budget_);
      const bool adds_fault = frameshifts(reading.frame) > 0 || scores.inner_stops(reading.frame) > row.own_stops();
      if (adds_fault && !is_at_fault(row, reading, strand, *relative))
        reading = read_beside(row.strands[strand], scores.with_no_faults(), code_, relative->protein, budget_);
      const bool is_supported = reading.score - scores.of(reading.frame) > tuning::kSupportingProtein;
      const bool is_own_frame =
          strand == row.own.strand && (reading.frame[0] - row.own.frame[0]) % 3 == 0 && frameshifts(reading.frame) == 0;
      reading.score -= static_cast<float>(strand) * other_strand_;
      // Likeness holds in any frame that the two share, so it makes a frame no surer than the relative's is.
      const float led = is_supported ? 1 : is_own_frame ? 0 : 1 / (1 + std::exp(row.own.score - reading.score));
      const float sureness = std::max(led * relative->sureness, is_own_frame ? row.own.sureness : 0);
      // A whole gene is given a fault only if each relative that is tried asks for it.
      const bool is_settled = row.is_whole_gene() && strand == row.own.strand && reading.frame == row.own.frame;
      if (is_settled || reading.score > best.reading.score)
        best = {{std::move(reading), strand, sureness}, is_supported || is_settled};
      if (is_settled) return;
    }
  }

  const GeneticCode& code_;
  float other_strand_;
  const Budget& budget_;
  std::vector<SoundRelative> relatives_;
};

/// The soundest kind of which the panel has a fair share: whole genes, open frames, rows with no stop inside, or any.
std::vector<bool> soundest(std::span<const GeneRow> rows) {
  for (const int bases_left : {1, 3, std::numeric_limits<int>::max()}) {
    std::vector<bool> sound;
    for (const GeneRow& row : rows) sound.push_back(row.is_open_to(bases_left));
    if (tuning::kSoundParts * std::ranges::count(sound, true) >= std::ssize(rows)) return sound;
  }
  return std::vector(rows.size(), true);
}

}  // namespace

ReadingFrame with_cut_codons(ReadingFrame frame, const GeneScores& scores) {
  const int rest = scores.length - frame.back();
  if (rest > 0 && rest < 3 && !scores.stops[frame.back() - 3]) frame.push_back(scores.length);
  if (frame.front() > 0 && frame.front() < 3) frame.insert(frame.begin(), 0);
  return frame;
}

FamilyGenes read_genes(std::span<const Codes> sequences, const std::vector<bool>& wanted, int genetic_code,
                       const MsaOptions& options, const Budget& budget) {
  FamilyGenes found;
  std::vector<const Codes*> readable;
  for (const Codes& bases : sequences) {
    found.genes.push_back({bases.size() < 3 ? ReadingFrame{0, static_cast<int>(bases.size())} : ReadingFrame{}});
    if (bases.size() >= 3) readable.push_back(&bases);
  }
  if (readable.empty()) return found;
  const float other_strand = options.both_strands ? tuning::kOtherStrandIfAsked : tuning::kOtherStrand;
  const GenePanel panel(readable, options, budget);
  CodeChoice choice = choose_code(panel, genetic_code, other_strand);
  found.fitting_codes = choice.fitting_codes;
  const GeneticCode& code = choice.model.code();
  const tuning::GeneEnds& ends = *choice.scores[0][0].ends;

  // The panel is read beside its own soundest rows.
  std::vector<GeneRow> rows;
  for (StraightReading& own : panel.readings(choice.scores, other_strand)) {
    const auto x = static_cast<int>(rows.size());
    rows.push_back({panel.strands(x), std::move(choice.scores[x]), std::move(own)});
  }
  const std::vector<bool> sound = soundest(rows);
  GeneReader of_panel(code, other_strand, budget);
  for (std::size_t x = 0; x < rows.size(); ++x) {
    if (sound[x]) of_panel.add_relative(rows[x]);
  }
  std::vector<Gene> panel_genes(rows.size());
  parallel_for(rows.size(), options.threads, [&](std::size_t x) { panel_genes[x] = of_panel.gene_of(rows[x]); });

  // The others are read beside those that proved sound, and beside further whole genes whose frame is in no doubt.
  GeneReader of_others(code, other_strand, budget);
  for (std::size_t x = 0; x < rows.size(); ++x) {
    if (panel_genes[x].frame == with_cut_codons(rows[x].own.frame, rows[x].scores[rows[x].own.strand]))
      of_others.add_relative(rows[x]);
  }
  if (of_others.relatives() == 0)
    of_others.add_relative(std::ranges::max(rows, {}, [](const GeneRow& row) { return row.own.score; }));
  const auto in_panel = [&](const Codes& bases) {
    return std::ranges::find_if(rows, [&](const GeneRow& row) { return row.strands[0] == bases; });
  };
  const auto row_of = [&](const Codes& bases) {
    const Codes other = reverse_complement(bases);
    GeneRow row{{bases, other}, {GeneScores(bases, choice.model, ends), GeneScores(other, choice.model, ends)}};
    row.own = straight_reading(row.scores, other_strand);
    return row;
  };
  for (const Codes* bases : evenly_among_longer(readable, tuning::kMostReferences)) {
    if (in_panel(*bases) != rows.end()) continue;
    if (const GeneRow row = row_of(*bases); row.is_whole_gene() && row.own.sureness > tuning::kFrameBeyondDoubt)
      of_others.add_relative(row);
  }
  parallel_for(sequences.size(), options.threads, [&](std::size_t k) {
    if (!wanted[k] || sequences[k].size() < 3) return;
    const auto same = in_panel(sequences[k]);
    found.genes[k] = same != rows.end() ? panel_genes[same - rows.begin()] : of_others.gene_of(row_of(sequences[k]));
  });
  return found;
}

}  // namespace robustalign::detail
