// The engines that work on a family.
#include <robustalign/experiment/engines.hpp>

#include <robustalign/experiment/alignment_measures.hpp>
#include <robustalign/experiment/family_measures.hpp>
#include <robustalign/jobs/family/family_job.hpp>
#include <robustalign/jobs/rna/rna_jobs.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::experiment {
namespace {

using Task = jobs::FamilyJob::Task;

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

Placement placement_before_split(const FamilyAlignment& whole) {
  Placement placement;
  for (const PlacedRow& row : whole.rows) {
    for (int& column : placement.emplace_back(row.columns))
      column = whole.original_columns.empty() ? column : whole.original_columns[column];
  }
  return placement;
}

class FamilyEngine final : public Engine {
 public:
  explicit FamilyEngine(Task task) : job_(task) {}

  void declare(jobs::Options& options) override {
    job_.declare(options);
    job_.declare_filters(options);
  }
  void prepare(std::span<const Sequence> sequences, const jobs::Notes& notes) override {
    options_ = job_.prepare(sequences, notes);
  }
  Measures run(const Case& given, std::uint64_t seed) const override {
    MsaOptions options = options_;
    options.seed += seed - 1;  // the option's own default is 1
    jobs::FamilyInput input;
    job_.task() == Task::assess ? input.blocks.push_back(given.aligned) : input.add_sequences(given.sequences);
    FamilyAlignment whole = job_.whole_alignment(input, options);
    const Placement unsplit = placement_before_split(whole);
    // From here on, the columns after the split count as the original ones.
    std::iota(whole.original_columns.begin(), whole.original_columns.end(), 0);
    std::optional<FamilyAlignment> filtered;
    if (job_.filter().is_given()) filtered = job_.filter().apply(whole, [](const std::string&) {});
    const FamilyAlignment& kept = filtered ? *filtered : whole;
    Measures measures;
    const MultipleAlignment rows = whole.gapped();
    const Placement placement = placement_of(kept, whole);
    measure_alignment(given, rows, whole.column_confidence, measures, placement);
    measure_sure_residues(given, whole, measures);
    measure_conflicts(given, whole, measures);
    measure_belonging(whole, measures);
    measure_frames(given, whole, measures);
    measure_removed_pairs(given, rows, unsplit, placement, measures);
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
  jobs::FamilyJob job_;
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
  return std::make_unique<FamilyEngine>(Task::align);
}

std::unique_ptr<Engine> assess_engine() {
  return std::make_unique<FamilyEngine>(Task::assess);
}

std::unique_ptr<Engine> fold_engine() {
  return std::make_unique<FoldEngine>();
}

}  // namespace robustalign::experiment
