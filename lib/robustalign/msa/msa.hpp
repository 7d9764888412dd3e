#pragma once

#include <robustalign/ensemble/evidence.hpp>
#include <robustalign/model/rate_model.hpp>
#include <robustalign/rna/fold.hpp>
#include <robustalign/sequence/tree.hpp>
#include <robustalign/support/limits.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

namespace robustalign {

enum class MsaPreset {
  /// The most accurate that we have. It aligns a backbone of up to 100 sequences by all their pairs, and places the
  /// others on it. Equal sequences get equal rows, and their order does not matter.
  standard,
  /// Roshan and Livesay's method, as Probalign 1.4 runs it.
  probalign
};

/// For RNAs that share a structure.
struct StructureOptions {
  EnergyModel energies = EnergyModel::builtin();
  /// Each constrains the folding of the sequences that have its bases.
  std::vector<GivenStructure> given;
  /// Whether to find the consensus, with the confidences. That takes further foldings.
  bool consensus = true;
};

/// As MsaOptions::genetic_code: the standard code, unless it has stops inside the genes and another fits.
inline constexpr int kGuessGeneticCode = 0;

struct MsaOptions {
  MsaPreset preset = MsaPreset::standard;
  /// Guessed if it is not given.
  std::optional<Alphabet> alphabet;

  // Each of these replaces the preset's choice. The standard preset uses PairModel::learned(), and any of those up
  // to `beta` asks for the papers' ensemble in its place.
  std::optional<RateModel> model;
  std::optional<ScoreMatrix> matrix;
  /// Probabilities are averaged over it. If it is more than a point, stable columns are marked.
  std::optional<PamRange> range;
  GapModel gaps;
  std::optional<Mode> mode;
  /// In the units of the scores.
  std::optional<double> beta;
  std::optional<int> consistency_rounds;
  std::optional<int> refinement_splits;
  /// Its leaves have the sequences' names.
  std::optional<Tree> tree;

  std::uint64_t seed = 1;
  /// 0 for all cores. The result is the same for any number.
  int threads = 1;
  Limits limits{std::uint64_t{4} << 30, 1'000'000'000'000};
  /// Called from any thread.
  std::function<void(std::string_view stage, std::size_t done, std::size_t total)> progress;

  /// Whether to reverse-complement the nucleotide sequences that then fit. Rows of alignments are never turned.
  bool both_strands = false;
  /// NCBI's number, to align coding DNA by its translation. The scoring options are then those of proteins.
  std::optional<int> genetic_code;
  /// Without confidences, adding to a large alignment costs only in proportion to what is added.
  bool confidence = true;
  /// To align by structure too, and with `confidence` find the consensus. It takes the standard preset,
  /// with no scoring option.
  std::optional<StructureOptions> structure;
  /// A column is parted where its groups of rows are homologous with less than this probability. No residue is lost,
  /// and the confidences are those of the new columns. It implies `confidence`, and may part the columns of blocks.
  /// Samples have no confidences, and are not split.
  double split = 0;
  /// Of the learned model, from 0.4 to 5. It shapes the alignment; which rows belong is still judged at 1.
  double learned_temperature = 1;
  /// With a genetic code: the sequences are not aligned, but laid on this alignment of their proteins. A sequence's
  /// protein is the row of its name; if no name is shared, the row in its place.
  std::optional<MultipleAlignment> proteins;
  /// Whether the nucleotide sequences are circles, to be turned to one start. Rows of alignments keep theirs.
  bool circular = false;
  /// For the learned model. A protein, or with a genetic code a translation, gets the coordinates of the chain that has
  /// its letters, or nearly. Some may have none.
  std::vector<Chain> chains;
  /// They inform the learned model about each protein of the backbone, and are not aligned.
  std::optional<Homologs> homologs;
  /// A record, by its place in the input, for PlacedRow::with_query. It implies `confidence`.
  std::optional<std::size_t> query;
  /// In place of a model: the match probabilities of two sequences, in order of the pairs. It is called from any
  /// thread, and for one of several equal sequences. The confidences are then not calibrated, and there are no samples.
  std::function<std::vector<WeightedPair>(const Sequence&, const Sequence&)> pair_probabilities;
};

struct Msa {
  /// In the order of the input, with names and letters as they were given.
  MultipleAlignment rows;
  /// Leaf k, which is node k, is sequence k; or block k, if blocks were aligned.
  Tree tree;
  /// By row and column: the chance that the residue is rightly aligned with another of its column.
  /// It is 0 at gaps, and for a residue that is alone in its column. Strangers, N and X do not count as another.
  std::vector<std::vector<double>> residue_confidence;
  /// The same for any two residues of the column.
  std::vector<double> column_confidence;
  /// With a range: whether the column is also in the alignment made at each of five distances across it.
  std::vector<bool> stable;
};

Msa align_family(std::span<const Sequence> sequences, const MsaOptions& options = {});

/// Aligns alignments with each other, and keeps all the columns of each. A block may be one sequence.
Msa align_blocks(std::span<const MultipleAlignment> blocks, const MsaOptions& options = {});

/// Calls `receive` with `count` alignments, each made from one random alignment of every pair.
void sample_family(std::span<const Sequence> sequences, const MsaOptions& options, std::size_t count,
                   const std::function<void(const MultipleAlignment&)>& receive);

/// Keeps the columns of at least this confidence.
Msa trimmed(Msa msa, double least_confidence);

}  // namespace robustalign
