// The engines that work on a family.
#include <robustalign/experiment/engines.hpp>

#include <robustalign/jobs/msa_job.hpp>

#include <algorithm>

namespace robustalign::experiment {
namespace {

double residues_in(const FamilyAlignment& alignment) {
  const char unknown = alignment.alphabet == Alphabet::protein ? 'X' : 'N';
  double count = 0;
  for (const PlacedRow& row : alignment.rows)
    count += static_cast<double>(std::ssize(row.columns) - std::ranges::count(row.sequence.residues, unknown));
  return count;
}

class FamilyEngine final : public Engine {
 public:
  explicit FamilyEngine(bool assesses) : assesses_(assesses) {}

  void declare(jobs::Options& options) override {
    assesses_ ? job_.declare_for_assessing(options) : job_.declare(options);
    filter_.declare(options);
  }
  void prepare(std::span<const Sequence> sequences) override {
    options_ = job_.prepare(sequences, [](const std::string&) {});
  }
  Measures run(const Case& given, std::uint64_t seed) const override {
    MsaOptions options = options_;
    options.seed += seed - 1;  // the option's own default is 1
    std::vector<MultipleAlignment> blocks;
    for (const Sequence& sequence : given.sequences) blocks.push_back({sequence});
    const FamilyAlignment whole = assesses_ ? assess(given.aligned, options) : align_compactly(blocks, options);
    Measures measures;
    measure_alignment(given, whole.gapped(), whole.column_confidence, measures);
    if (!whole.stable.empty()) {
      measures["stable_share"] = static_cast<double>(std::count(whole.stable.begin(), whole.stable.end(), true)) /
                                 static_cast<double>(whole.stable.size());
    }
    const FamilyAlignment kept = filter_.apply(whole, [](const std::string&) {});
    measures["kept_share"] = residues_in(kept) / residues_in(whole);
    if (given.tree_error) measures["tree_error"] = given.tree_error(kept.gapped());
    return measures;
  }

 private:
  bool assesses_;
  jobs::MsaJob job_;
  jobs::FilterJob filter_;
  MsaOptions options_;
};

}  // namespace

std::unique_ptr<Engine> msa_engine() {
  return std::make_unique<FamilyEngine>(false);
}

std::unique_ptr<Engine> assess_engine() {
  return std::make_unique<FamilyEngine>(true);
}

}  // namespace robustalign::experiment
