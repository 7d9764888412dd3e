#pragma once

#include <robustalign/experiment/case.hpp>
#include <robustalign/experiment/measures.hpp>
#include <robustalign/jobs/options/option.hpp>

#include <memory>

namespace robustalign::experiment {

/// One of our engines as a method: the command's own job, and the measures of its result.
class Engine {
 public:
  virtual ~Engine() = default;

  virtual void declare(jobs::Options& options) = 0;
  /// Once, with the sequences of a typical case of one alphabet.
  virtual void prepare(std::span<const Sequence> sequences, const jobs::Notes& notes) = 0;
  /// From any thread. A result that a limit cut short has measure::kComplete at 0.
  virtual Measures run(const Case& given, std::uint64_t seed) const = 0;
};

/// For an engine whose options and preparation are those of one job.
template <class Job>
class JobEngine : public Engine {
 public:
  void declare(jobs::Options& options) override { job_.declare(options); }
  void prepare(std::span<const Sequence> sequences, const jobs::Notes& notes) override {
    job_.prepare(sequences, notes);
  }

 protected:
  Job job_;
};

std::vector<std::string> engine_names();
std::unique_ptr<Engine> make_engine(const std::string& name);
/// How many sequences each case must have; 0 for any number.
std::size_t sequences_needed(const std::string& engine);

/// Each that some method gives, in the order of the schema.
std::vector<Measure> all_measures();
/// An empty name stands for an outside program.
bool gives_measure(const std::string& engine, const Measure& measure);

/// Those that work on a pair; pair_engines.cpp has them.
std::unique_ptr<Engine> align_engine();
std::unique_ptr<Engine> optimal_engine();
std::unique_ptr<Engine> posterior_engine();
std::unique_ptr<Engine> sample_engine();
std::unique_ptr<Engine> rna_engine();
/// And on a family; family_engines.cpp has them. "assess" needs Case::aligned.
std::unique_ptr<Engine> msa_engine();
std::unique_ptr<Engine> assess_engine();
std::unique_ptr<Engine> fold_engine();

}  // namespace robustalign::experiment
