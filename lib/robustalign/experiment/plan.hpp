#pragma once

#include <robustalign/experiment/data_set.hpp>
#include <robustalign/experiment/engines.hpp>

namespace robustalign::experiment {

/// What one setting gave on one case.
struct Outcome {
  /// "ok", "incomplete", "timeout", or "failed: " and the cause.
  std::string status;
  /// In the order of Config::recorded; NaN where there is none.
  std::vector<double> values;
  double cpu_seconds = 0;
  std::string remark;
};

/// All the work of an experiment, checked before any of it starts. Row r is case r / settings at
/// setting r % settings.
class Plan {
 public:
  struct Entry {
    std::size_t data_set;
    std::size_t index;
    std::string name;
    Properties properties;
  };

  Plan(const std::string& config_path, const std::optional<std::string>& data_folder, int threads);

  const Config& config() const { return config_; }
  /// Those that pass the filter.
  const std::vector<Entry>& cases() const { return cases_; }
  std::size_t rows() const { return cases_.size() * config_.settings.size(); }
  /// What results depend on, apart from the release: the resolved config and the inputs' checksums.
  Json identity() const;
  /// For a person to read.
  std::string describe() const;

  /// From any thread. A method's failure is an outcome like any other.
  Outcome run(std::size_t row, const std::filesystem::path& scratch) const;

 private:
  void add_cases(std::size_t data_set, int threads);
  void add_engines(const Case& typical);

  Config config_;
  Inputs inputs_;
  std::vector<DataSet> data_;
  std::vector<Entry> cases_;
  /// By data set, then by setting; null for an outside program. Data sets of one alphabet share theirs.
  std::vector<std::vector<std::shared_ptr<const Engine>>> engines_;
  std::map<Alphabet, std::size_t> first_of_alphabet_;
};

bool passes(const Properties& properties, std::span<const Condition> conditions);

}  // namespace robustalign::experiment
