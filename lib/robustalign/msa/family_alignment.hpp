#pragma once

#include <robustalign/msa/msa.hpp>

namespace robustalign {

/// Where coding DNA is not a row of whole codons for amino acids.
struct CodingFault {
  enum class Kind {
    frameshift,
    inner_stop,
    partial_codon,
    // Against a given protein: a codon for another amino acid, a codon with no residue, and residues with no codon.
    mismatch,
    extra_codon,
    missing_codon
  };
  Kind kind = Kind::frameshift;
  /// Of the first base, in the whole sequence.
  int position = 0;

  bool operator==(const CodingFault&) const = default;
};

enum class Strand {
  given,
  /// The row holds the reverse complement.
  turned,
  /// It is as given, and would fit if it were turned.
  opposite
};

/// Below this, nothing shows a sequence to belong to its family.
inline constexpr double kProbablyRelated = 0.9;

/// Residues [first, end) of a row, that the family does not have in that place.
struct OddStretch {
  enum class Kind {
    /// An end that matches nothing, where most rows share another one: the row may be a chimera.
    foreign_end,
    /// Other rows have it in another order, as with swapped domains or another start on a circle.
    moved,
    /// Other rows have its reverse complement.
    inverted
  };
  Kind kind = Kind::foreign_end;
  /// In the whole sequence.
  int first = 0;
  int end = 0;

  bool operator==(const OddStretch&) const = default;
};

/// Columns [first, end) that stack groups of rows which are probably not homologous there, such as other exons.
struct Conflict {
  int first = 0;
  int end = 0;
  /// The PlacedRow::record of each group's rows; the largest group is first.
  std::vector<std::vector<std::size_t>> groups;

  bool operator==(const Conflict&) const = default;
};

struct PlacedRow {
  /// Without gaps.
  Sequence sequence;
  /// Of each residue.
  std::vector<int> columns;
  /// For each residue, the chance that it is rightly aligned with another of its column; 0 if it has none. Strangers,
  /// N and X do not count as another.
  std::vector<float> confidence;
  /// The mean over its residues that have another in their column.
  double mean_confidence = 0;
  /// The probability that some part of it is related to the family, at even prior odds.
  double related = 1;
  /// Whether most rows belong together, and nothing shows that this one does, or only a short stretch of it.
  bool stranger = false;
  Strand strand = Strand::given;
  std::vector<CodingFault> faults;
  /// Its place in the input.
  std::size_t record = 0;
  /// The expected share of its residues that have a homolog in the family.
  double coverage = 1;
  /// 0 if it belongs to the family. Other rows that are related to each other share a number, from 1 for the most rows.
  int group = 0;
  /// Found with the confidences. In a large family, only the 50 rows that differ most are looked at.
  std::vector<OddStretch> odd_stretches;
  /// With codons: how many of the row's first and last bases are outside its gene.
  int untranslated_before = 0;
  int untranslated_after = 0;
  /// With codons: the probability of its frame and strand. Its confidences have this factor.
  double frame_confidence = 1;
  /// With MsaOptions::circular: how many of the record's first bases were moved to its end, after any change of strand.
  std::optional<int> offset;
  /// With MsaOptions::query, for each residue: the probability that it is homologous to the query's residue in its
  /// column; 0 if the query has none there.
  std::vector<float> with_query;
};

/// A base pair of a family's consensus structure.
struct ConsensusPair {
  /// Columns.
  int first = 0;
  int second = 0;
  /// That the family's structure has it; at least the share of the given structures that do.
  double probability = 0;
  /// The rows whose bases there can pair, and those whose bases cannot. Strangers, gaps and N count as neither.
  int compatible = 0;
  int incompatible = 0;
  /// How many of AU, UA, GC, CG, GU and UG occur.
  int kinds = 0;
  /// Between two compatible rows, the mean number of the two bases that differ: from 0 to 2.
  double covariation = 0;
  /// It crosses other pairs. Such a pair is never predicted: it was given, and `probability` is the share of the given
  /// structures that have it.
  bool pseudoknot = false;
};

/// What Msa holds and more, in room that grows with the residues and not with the gaps.
struct FamilyAlignment {
  std::vector<PlacedRow> rows;
  int width = 0;
  Alphabet alphabet = Alphabet::protein;
  /// Whether each three columns are a codon.
  bool codons = false;
  /// These three are as in Msa.
  Tree tree;
  std::vector<double> column_confidence;
  std::vector<bool> stable;
  /// For each block of the input that has gaps or several rows, where each of its columns went; -1 if it was
  /// filtered out.
  std::vector<std::vector<int>> block_columns;
  /// From assess(): the share of each column's pairs that our own alignment has too; 1 if it has no pairs.
  std::vector<double> agreement;
  /// From filtered(), and with MsaOptions::split: the column that each one was.
  std::vector<int> original_columns;
  /// How many sequences were placed on the backbone. A guide tree, consistency and refinement shape only the backbone.
  std::size_t placed = 0;
  /// With MsaOptions::structure, in order of their first columns.
  std::optional<std::vector<ConsensusPair>> base_pairs;
  /// Found with the confidences; from left to right.
  std::vector<Conflict> conflicts;
  /// With codons: NCBI's number of the code that translated them.
  int genetic_code = 1;
  /// If the given code, or the standard one, does not fit the genes and others do: the best of those, in order.
  std::vector<int> fitting_codes;

  /// In dots and brackets. Pseudoknots get [] and {}; or in `wuss`, as Stockholm has it, Aa and Bb.
  std::string structure(bool wuss = false) const;
  Sequence gapped(std::size_t row) const;
  MultipleAlignment gapped() const;
  /// With codons: the rows' amino acids, in a column for each triplet that has a codon. A stop is *, and a broken
  /// codon X.
  MultipleAlignment translated() const;
  /// It takes eight bytes for each row and column.
  Msa dense() const;
};

/// align_blocks(), for families of any size.
FamilyAlignment align_compactly(std::span<const MultipleAlignment> blocks, const MsaOptions& options = {});

/// The confidences of an alignment as it stands.
FamilyAlignment assess(const MultipleAlignment& rows, const MsaOptions& options = {});

/// What to keep of an alignment. Rows go first; codons go or stay whole.
struct Filter {
  bool drop_strangers = false;
  /// Of PlacedRow::mean_confidence.
  double least_row_confidence = 0;
  double least_column_confidence = 0;
  /// The share of the kept rows that may have a gap in a column.
  double most_gaps = 1;
  /// Less sure residues become X or N, unless they are alone in their column.
  double least_residue_confidence = 0;
  /// With codons: take these bases out of each row that has them.
  bool drop_untranslated = false;
  bool drop_last_stop = false;
};

/// The confidences and the tree stay as they were. A column that only dropped rows filled goes too.
FamilyAlignment filtered(FamilyAlignment alignment, const Filter& filter);

}  // namespace robustalign
