// The public functions. Each turns strands and circles and translates codons, if it is asked to, and then runs
// detail/pipeline.cpp.
#include <robustalign/msa/msa.hpp>

#include <robustalign/ensemble/detail/circles.hpp>
#include <robustalign/msa/detail/coding/codon_rows.hpp>
#include <robustalign/msa/detail/input/circles.hpp>
#include <robustalign/msa/detail/input/strands.hpp>
#include <robustalign/msa/detail/pipeline.hpp>
#include <robustalign/msa/detail/untranslated_ends.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign {
namespace detail {
namespace {

std::vector<MultipleAlignment> as_blocks(std::span<const Sequence> sequences) {
  std::vector<MultipleAlignment> blocks;
  for (const Sequence& sequence : sequences) blocks.push_back({without_gaps(sequence)});
  return blocks;
}

Alphabet alphabet_for(std::span<const MultipleAlignment> blocks, const MsaOptions& options) {
  if (options.genetic_code || options.structure) return Alphabet::nucleotide;
  if (options.alphabet) return *options.alphabet;
  if (options.matrix || options.model) return options.matrix ? options.matrix->alphabet() : options.model->alphabet();
  MultipleAlignment all;
  for (const MultipleAlignment& block : blocks) all.insert(all.end(), block.begin(), block.end());
  return guess_alphabet(all);
}

/// The user's blocks as the pipeline takes them, and its result as the user's.
class Input {
 public:
  Input(std::span<const MultipleAlignment> blocks, const MsaOptions& options, bool may_turn)
      : given_(blocks), blocks_(blocks), options_(options), alphabet_(alphabet_for(blocks, options)) {
    if (may_turn && options.both_strands && alphabet_ == Alphabet::nucleotide) turn_records();
    if (may_turn && options.circular && alphabet_ == Alphabet::nucleotide) rotate_records();
    if (options.proteins && !options.genetic_code)
      throw OptionError("coding sequences need a genetic code, to be laid on their proteins");
    if (options.genetic_code) blocks_ = codons_.emplace(blocks_, options).proteins();
  }

  std::span<const MultipleAlignment> blocks() const { return blocks_; }
  Recipe recipe() const { return recipe_for(options_, codons_ ? Alphabet::protein : alphabet_); }

  FamilyAlignment restored(FamilyAlignment alignment) {
    if (codons_) {
      alignment = codons_->as_bases(std::move(alignment));
      for (const bool before : {true, false}) {
        std::optional<UntranslatedEnds>& ends = before ? ends_before_ : ends_after_;
        if (!ends) ends.emplace(codons_->loose_ends(before), before, options_, !alignment.column_confidence.empty());
        ends->attach_to(alignment);
      }
    }
    for (std::size_t k = 0; k < offsets_.size(); ++k) {
      // A gene on the other strand turns its record after the rotation, which then counts from the other end.
      PlacedRow& row = alignment.rows[k];
      const auto length = static_cast<int>(row.columns.size());
      row.offset = row.strand == Strand::turned ? (length - offsets_[k]) % length : offsets_[k];
    }
    set_strands(alignment);
    return alignment;
  }

 private:
  /// A record that both the search for strands and the reading of its gene have turned is back on its given strand.
  void set_strands(FamilyAlignment& alignment) const {
    std::vector<Strand> strands = strands_;
    const auto in_doubt = [](const PlacedRow& row) { return row.group != 0 || !row.faults.empty(); };
    const auto is_as_given = [](const PlacedRow& row) { return row.strand == Strand::given; };
    if (strands.empty() && alphabet_ == Alphabet::nucleotide && std::ranges::any_of(alignment.rows, in_doubt) &&
        std::ranges::all_of(alignment.rows, is_as_given)) {
      for (const bool other : on_other_strand(Family(given_, alphabet_), options_.threads, options_.limits))
        strands.push_back(other ? Strand::opposite : Strand::given);
    }
    for (std::size_t k = 0; k < strands.size(); ++k) {
      Strand& strand = alignment.rows[k].strand;
      if (strands[k] != Strand::given) strand = strand == Strand::turned ? Strand::given : strands[k];
    }
  }

  void turn_records() {
    const std::vector<bool> other = on_other_strand(Family(given_, alphabet_), options_.threads, options_.limits);
    turned_.assign(given_.begin(), given_.end());
    for (MultipleAlignment& block : turned_) {
      for (Sequence& row : block) {
        strands_.push_back(!other[strands_.size()] ? Strand::given
                           : is_loose(block)       ? Strand::turned
                                                   : Strand::opposite);
        if (strands_.back() == Strand::turned) row = reverse_complement(std::move(row));
      }
    }
    blocks_ = turned_;
  }

  void rotate_records() {
    offsets_ = offsets_to_one_start(Family(blocks_, alphabet_), options_.threads, options_.limits);
    if (turned_.empty()) turned_.assign(given_.begin(), given_.end());
    auto offset = offsets_.begin();
    for (MultipleAlignment& block : turned_) {
      for (Sequence& row : block) row = rotated(std::move(row), *offset++);
    }
    blocks_ = turned_;
  }

  std::span<const MultipleAlignment> given_;
  std::span<const MultipleAlignment> blocks_;
  const MsaOptions& options_;
  Alphabet alphabet_;
  std::vector<MultipleAlignment> turned_;
  /// By record, if any may have been turned.
  std::vector<Strand> strands_;
  std::vector<int> offsets_;
  std::optional<CodonRows> codons_;
  /// They are aligned once, for all samples.
  std::optional<UntranslatedEnds> ends_before_;
  std::optional<UntranslatedEnds> ends_after_;
};

}  // namespace
}  // namespace detail

FamilyAlignment align_compactly(std::span<const MultipleAlignment> blocks, const MsaOptions& options) {
  detail::Input input(blocks, options, true);
  if (!options.proteins)
    return input.restored(detail::run_pipeline(detail::FamilyTask::align, input.recipe(), input.blocks(), options));
  FamilyAlignment laid = detail::run_pipeline(detail::FamilyTask::assess, input.recipe(), input.blocks(), options);
  laid.agreement.clear();
  laid.block_columns.assign(laid.rows.size(), {});
  return input.restored(std::move(laid));
}

FamilyAlignment assess(const MultipleAlignment& rows, const MsaOptions& options) {
  if (options.proteins) throw OptionError("an alignment is assessed as it stands, and not laid on proteins");
  detail::Input input({&rows, 1}, options, false);
  return input.restored(detail::run_pipeline(detail::FamilyTask::assess, input.recipe(), input.blocks(), options));
}

Msa align_blocks(std::span<const MultipleAlignment> blocks, const MsaOptions& options) {
  const FamilyAlignment alignment = align_compactly(blocks, options);
  detail::require_memory(
      (1.0 + sizeof(double)) * static_cast<double>(alignment.rows.size()) * alignment.width, options.limits,
      fmt::format("a dense table of {} rows and {} columns", alignment.rows.size(), alignment.width));
  return alignment.dense();
}

Msa align_family(std::span<const Sequence> sequences, const MsaOptions& options) {
  return align_blocks(detail::as_blocks(sequences), options);
}

void sample_family(std::span<const Sequence> sequences, const MsaOptions& options, std::size_t count,
                   const std::function<void(const MultipleAlignment&)>& receive) {
  if (options.proteins) throw OptionError("a given alignment of the proteins leaves nothing to sample");
  const std::vector<MultipleAlignment> blocks = detail::as_blocks(sequences);
  detail::Input input(blocks, options, true);
  detail::sample_by(input.recipe(), input.blocks(), options, count,
                    [&](FamilyAlignment sample) { receive(input.restored(std::move(sample)).gapped()); });
}

Msa trimmed(Msa msa, double least_confidence) {
  const std::vector<double> confidence = msa.column_confidence;
  if (!msa.rows.empty() && confidence.size() != msa.rows[0].residues.size())
    throw OptionError("the alignment was made without confidences, so it cannot be trimmed by them");
  const auto keep = [&](auto& columns) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      if (confidence[k] >= least_confidence) columns[kept++] = columns[k];
    }
    columns.resize(kept);
  };
  for (Sequence& row : msa.rows) keep(row.residues);
  std::ranges::for_each(msa.residue_confidence, keep);
  keep(msa.column_confidence);
  keep(msa.stable);
  return msa;
}

}  // namespace robustalign
