// The engines that work on a family.
#include <robustalign/experiment/engines.hpp>

#include <robustalign/experiment/alignment_measures.hpp>
#include <robustalign/jobs/family/msa_job.hpp>
#include <robustalign/jobs/rna/rna_jobs.hpp>

#include <algorithm>

namespace robustalign::experiment {
namespace {

/// X or N does not count, since that is what a masked residue becomes.
double residues_in(const FamilyAlignment& alignment) {
  const char unknown = alignment.alphabet == Alphabet::protein ? 'X' : 'N';
  double count = 0;
  for (const PlacedRow& row : alignment.rows)
    count += static_cast<double>(std::ssize(row.columns) - std::ranges::count(row.sequence.residues, unknown));
  return count;
}

/// In the columns of the whole alignment. A masked residue is not kept.
Placement placement_of(const FamilyAlignment& kept, const FamilyAlignment& whole) {
  Placement placement;
  for (const PlacedRow& row : whole.rows) placement.emplace_back(row.columns.size(), -1);
  for (const PlacedRow& row : kept.rows) {
    const PlacedRow& before = whole.rows[row.record];
    for (std::size_t k = 0; k < row.columns.size(); ++k) {
      const int column = kept.original_columns.empty() ? row.columns[k] : kept.original_columns[row.columns[k]];
      // A filter drops residues and columns, but moves none, so the original column tells which residue this was.
      const auto residue = std::ranges::lower_bound(before.columns, column) - before.columns.begin();
      if (row.sequence.residues[k] == before.sequence.residues[residue]) placement[row.record][residue] = column;
    }
  }
  return placement;
}

class FamilyEngine final : public Engine {
 public:
  explicit FamilyEngine(bool assesses) : assesses_(assesses) {}

  void declare(jobs::Options& options) override {
    assesses_ ? job_.declare_for_assessing(options) : job_.declare(options);
    filter_.declare(options);
  }
  void prepare(std::span<const Sequence> sequences, const jobs::Notes& notes) override {
    options_ = job_.prepare(sequences, notes);
  }
  Measures run(const Case& given, std::uint64_t seed) const override {
    MsaOptions options = options_;
    options.seed += seed - 1;  // the option's own default is 1
    std::vector<MultipleAlignment> blocks;
    for (const Sequence& sequence : given.sequences) blocks.push_back({sequence});
    const FamilyAlignment whole = assesses_ ? assess(given.aligned, options) : align_compactly(blocks, options);
    Measures measures;
    std::optional<FamilyAlignment> filtered;
    if (filter_.is_given()) filtered = filter_.apply(whole, [](const std::string&) {});
    const FamilyAlignment& kept = filtered ? *filtered : whole;
    measure_alignment(given, whole.gapped(), whole.column_confidence, measures, placement_of(kept, whole));
    if (const auto& pairs = kept.base_pairs) measures[measure::kBasePairs] = static_cast<double>(pairs->size());
    if (!whole.stable.empty()) {
      measures[measure::kStableShare] =
          static_cast<double>(std::count(whole.stable.begin(), whole.stable.end(), true)) /
          static_cast<double>(whole.stable.size());
    }
    measures[measure::kKeptShare] = residues_in(kept) / residues_in(whole);
    if (given.tree_error) measures[measure::kTreeError] = given.tree_error(kept.gapped());
    return measures;
  }

 private:
  bool assesses_;
  jobs::MsaJob job_;
  jobs::FilterJob filter_;
  MsaOptions options_;
};

class FoldEngine final : public JobEngine<jobs::FoldJob> {
 public:
  Measures run(const Case& given, std::uint64_t /*seed*/) const override {
    Measures measures;
    const auto count = static_cast<double>(given.sequences.size());
    for (const Sequence& rna : given.sequences) {
      const Folding folding = job_.run(rna, 1);
      measures[measure::kFreeEnergy] += folding.free_energy / count;
      measures[measure::kBasePairs] += static_cast<double>(std::ranges::count(folding.structure, '(')) / count;
    }
    return measures;
  }
};

}  // namespace

std::unique_ptr<Engine> msa_engine() {
  return std::make_unique<FamilyEngine>(false);
}

std::unique_ptr<Engine> assess_engine() {
  return std::make_unique<FamilyEngine>(true);
}

std::unique_ptr<Engine> fold_engine() {
  return std::make_unique<FoldEngine>();
}

}  // namespace robustalign::experiment
