#pragma once

#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/report/format.hpp>
#include <robustalign/sequence/detail/column_marks.hpp>

namespace robustalign::report {

/// The parts of an SVG.
enum class Figure { both, alignment, plots };
inline const std::vector<std::string> kFigureNames{"both", "alignment", "plots"};

/// How many are listed, unless the user says.
inline std::size_t usual_alignments(Format format) {
  return format == Format::json ? 20 : 1;
}

/// What every view of a pairwise result needs beside the result.
struct PairView {
  const Sequence& a;
  const Sequence& b;
  /// At one distance, to mark similar residues and for formats that state a score.
  const Scoring& scoring;
  Settings settings;
  Format format = Format::text;
  bool colour = false;
  std::size_t max_alignments = 1;
  /// Null for an engine that has none.
  std::shared_ptr<const jobs::Judgement> judgement;
  /// '+' or '-' for the second sequence, if both strands were tried.
  std::optional<char> strand;
  /// One word, or none: the alignment's name in Stockholm.
  std::string title;
  Figure figure = Figure::both;
  /// As in jobs::Pair.
  std::optional<int> offset;
  std::array<const Chain*, 2> chains{};

  /// Adds to the settings what the verdict rests on, if there is one.
  void add_evidence_setting();
  /// The text report numbers the residues of a structure as its authors did. All other formats count from 1.
  std::string number(bool of_a, int position) const;
  /// Such as "5-80", for the residues [first, end).
  std::string numbers(bool of_a, int first, int end) const { return number(of_a, first) + '-' + number(of_a, end - 1); }
  const jobs::Verdict* verdict() const { return judgement && judgement->verdict ? &*judgement->verdict : nullptr; }
  /// The learned model's probabilities; empty if there is no verdict.
  std::span<const WeightedPair> confidences() const {
    return verdict() != nullptr ? verdict()->posterior.pairs : std::span<const WeightedPair>();
  }
  std::span<const std::string> notes() const { return judgement ? judgement->notes : std::span<const std::string>(); }
  Alphabet alphabet() const { return scoring.matrix.alphabet(); }
  GappedRows rows(const Alignment& alignment) const {
    return gapped_rows(alignment, a.residues, b.residues, scoring.mode);
  }
  /// The first residues of the rows.
  ResiduePair start(const Alignment& alignment) const {
    return scoring.mode == Mode::local && !alignment.empty() ? alignment.front() : ResiduePair{};
  }
  /// For each column of the rows, the weight of its pair; 0 at gaps.
  std::vector<double> column_weights(const Alignment& alignment, std::span<const WeightedPair> pairs) const {
    return detail::column_weights(rows(alignment), alignment, pairs);
  }
  /// The two names as the first cells of a TSV row.
  std::string tsv_names() const { return tsv_cell(a.name) + '\t' + tsv_cell(b.name); }
  /// The names, the lengths and the settings, on three lines.
  std::string heading() const;
};

Settings settings_of(const jobs::ResolvedScoring& resolved, std::optional<PamRange> range, bool with_beta);
/// Those of align. A criterion is named unless it is the default.
Settings settings_of(const jobs::AlignJob& job, const jobs::AlignJob::Result& result);

/// In an alignment format or EMBOSS's. `remark` follows the names, and `pairs` gives confidences.
std::string pair_file(const PairView& view, const Alignment& alignment, std::string_view remark = {},
                      std::span<const WeightedPair> pairs = {}, std::string structure = {});

std::string emboss_pair(const PairView& view, const Alignment& alignment);

}  // namespace robustalign::report
