#include <robustalign/experiment/engines.hpp>

#include <robustalign/jobs/rna_jobs.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign::experiment {
namespace {

class FoldEngine final : public Engine {
 public:
  void declare(jobs::Options& options) override { job_.declare(options); }
  void prepare(std::span<const Sequence> sequences, const jobs::Notes& notes) override {
    job_.prepare(sequences, notes);
  }
  Measures run(const Case& given, std::uint64_t /*seed*/) const override {
    Measures measures;
    const auto count = static_cast<double>(given.sequences.size());
    for (const Sequence& rna : given.sequences) {
      const Folding folding = job_.run(rna, 1);
      measures["free_energy"] += folding.free_energy / count;
      measures["base_pairs"] += static_cast<double>(std::ranges::count(folding.structure, '(')) / count;
    }
    return measures;
  }

 private:
  jobs::FoldJob job_;
};

template <class Kind>
std::unique_ptr<Engine> make() {
  return std::make_unique<Kind>();
}

struct EngineEntry {
  std::string_view name;
  std::unique_ptr<Engine> (*make)();
  std::size_t sequences;
  std::string measures;
};

const std::vector<EngineEntry>& engine_table() {
  static const std::string aligned =
      "sp tc precision pooled_sp pooled_precision gaps agreement column_agreement shared_pairs shared_columns ";
  static const std::string confident = aligned +
                                       "auc calibration right_at_90 right_above_90 excess_0 excess_1 excess_2 excess_3 "
                                       "excess_4 excess_5 excess_6 excess_7 excess_8 excess_9 ";
  static const std::vector<EngineEntry> table{
      {"", nullptr, 0, confident + "tree_error"},
      {"align", align_engine, 2,
       aligned + "complete count classes core core_share undecided undecided_share missed_classes false_core"},
      {"optimal", optimal_engine, 2, aligned + "complete count score"},
      {"posterior", posterior_engine, 2,
       confident + "score log_z entropy optimal_probability log_optimal_probability distance distance_error "
                   "distance_covered related called_related"},
      {"sample", sample_engine, 2, "sp score distinct optimal_sp at_least_optimal"},
      {"msa", msa_engine, 0, confident + "stable_share kept_share tree_error base_pairs"},
      {"assess", assess_engine, 0, confident + "kept_share tree_error base_pairs"},
      {"fold", make<FoldEngine>, 0, "free_energy base_pairs"},
      {"rna", rna_engine, 2,
       confident + "score log_z entropy paired_entropy unpaired_entropy base_pairs expected_gaps cloverleaf"}};
  return table;
}

const EngineEntry& entry_of(const std::string& engine) {
  return engine_table().at(std::ranges::find(engine_table(), engine, &EngineEntry::name) - engine_table().begin());
}

}  // namespace

std::vector<std::string> engine_names() {
  std::vector<std::string> names;
  for (const EngineEntry& entry : std::span(engine_table()).subspan(1)) names.emplace_back(entry.name);
  return names;
}

std::unique_ptr<Engine> make_engine(const std::string& name) {
  return entry_of(name).make();
}

std::size_t sequences_needed(const std::string& engine) {
  return entry_of(engine).sequences;
}

std::vector<std::string> measure_names() {
  std::vector<std::string> names;
  for (const EngineEntry& entry : engine_table()) {
    for (const std::string_view name : detail::words(entry.measures)) {
      if (std::ranges::count(names, name) == 0) names.emplace_back(name);
    }
  }
  return names;
}

bool gives_measure(const std::string& engine, const std::string& measure) {
  return std::ranges::count(detail::words(entry_of(engine).measures), measure) > 0;
}

}  // namespace robustalign::experiment
