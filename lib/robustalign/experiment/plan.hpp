#pragma once

#include <robustalign/experiment/data_set.hpp>
#include <robustalign/experiment/engines.hpp>
#include <robustalign/experiment/runner.hpp>

namespace robustalign::experiment {

/// What one setting gave on one case.
struct Outcome {
  /// "ok", "incomplete", "timeout", or "failed: " and the cause.
  std::string status;
  /// In the order of Config::recorded; NaN where there is none.
  std::vector<double> values;
  double cpu_seconds = 0;
  std::string remark;
  /// Its alignment as placement_text() has it, if settings are compared.
  std::string placement;

  bool is_good() const { return status == "ok" || status == "incomplete"; }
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
    Alphabet alphabet;
  };

  /// The name of the config is its path, which the paths in it start from.
  Plan(detail::TextFile config, const std::optional<std::string>& data_folder, int threads);

  const Config& config() const { return config_; }
  /// Those that pass the filter.
  const std::vector<Entry>& cases() const { return cases_; }
  std::size_t rows() const { return cases_.size() * config_.settings.size(); }
  /// What results depend on, apart from the release: the resolved config and the inputs' checksums.
  Json identity() const;
  /// For a person to read.
  std::string describe() const;
  /// What may not be as the config's writer meant.
  const std::vector<std::string>& notes() const { return notes_; }
  /// Throws InputError for an outside program that cannot be found.
  void check_programs() const;
  Case load(std::size_t number) const { return data_[cases_[number].data_set].load(cases_[number].index); }

  /// From any thread. A method's failure is an outcome like any other.
  Outcome run(std::size_t row, const std::filesystem::path& scratch, const CallFunction& call) const;

 private:
  void add_cases(std::size_t data_set, int threads);
  /// A setting that cannot take the alphabet is an error if the case `is_first` of its data set.
  void add_engines(const Case& typical, Alphabet alphabet, bool is_first);
  void add_note(std::string note);
  void note_doubts();

  Inputs inputs_;
  Config config_;
  std::vector<DataSet> data_;
  std::vector<Entry> cases_;
  struct Ready {
    /// Null for an outside program, or if there is a refusal.
    std::shared_ptr<const Engine> engine;
    std::string refusal;
  };
  /// For each setting.
  std::map<Alphabet, std::vector<Ready>> engines_;
  bool any_reference_ = false;
  std::vector<std::string> notes_;
};

bool passes(const Properties& properties, std::span<const Condition> conditions);

}  // namespace robustalign::experiment
