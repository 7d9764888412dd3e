#pragma once

#include "session.hpp"

#include <robustalign/report/pair_view.hpp>
#include <robustalign/sequence/detail/pairing.hpp>

#include <map>

namespace robustalign::cli {

/// A session whose jobs are the pairs of one or two files.
class PairSession : public Session {
 public:
  PairSession() : Session(report::kPairFormats) {}

  void declare(jobs::Options& options);
  void declare_figure(jobs::Options& options);
  /// For commands that list alignments.
  void declare_cap(jobs::Options& options);

  /// For commands that give a verdict.
  void declare_superposed(jobs::Options& options);
  bool superposes() const { return superposed_path_.has_value(); }

  /// Returns every sequence.
  std::span<const Sequence> read_pairs(const std::vector<std::string>& paths, const Reader& reader = read_sequences);

  using Job = std::function<Outcome(const Sequence& a, const Sequence& b)>;
  Exit run_pairs(const std::string& tsv_columns, const Job& job) const;

  /// Reads the sequences, and prepares the job for them.
  template <class EngineJob>
  void prepare(EngineJob& job, const std::vector<std::string>& paths) {
    job.prepare(read_chains(job, paths), notes());
    if (pairing_.count() > 1 && !paired()) job.keep_prepared_sequences();
  }
  /// For two of the sequences that prepare() read.
  jobs::Pair pair(const jobs::PairJob& job, const Sequence& a, const Sequence& b) const {
    return job.pair(a, b, {chain_of(a), chain_of(b)});
  }
  /// Null unless it came from a structure.
  const Chain* chain_of(const Sequence& sequence) const;
  /// Those that are the first of some pair.
  std::span<const Sequence> first_sequences() const {
    return std::span(sequences_).first(pairing_.in_first - (pairing_.in_second == 0 ? 1 : 0));
  }

  using Write = std::function<void(const report::PairView&, const report::Sink&)>;
  /// With the notes of the judgement. It keeps all that the view refers to, but for the sequences of the session.
  Outcome outcome(const jobs::PairJob& job, const jobs::Pair& pair, jobs::Judgement judgement, const Scoring& scoring,
                  report::Settings settings, Write write) const;
  report::PairView view(const Sequence& a, const Sequence& b, const Scoring& scoring, report::Settings settings) const;
  /// Whether each sequence is in only one pair.
  bool paired() const { return pairing_.one_to_one; }
  bool has_cap() const { return cap_.has_value(); }
  /// Whether a list up to the cap is too long to hold in memory.
  bool lists_many() const { return cap_.value_or(0) > 1000; }

 private:
  std::span<const Sequence> read_chains(const jobs::PairJob& job, const std::vector<std::string>& paths);

  /// Those of the first file, then those of the second.
  std::vector<Sequence> sequences_;
  /// By their places among the sequences.
  std::map<std::size_t, Chain> chains_;
  std::optional<std::string> superposed_path_;
  detail::Pairing pairing_;
  std::optional<std::size_t> cap_;
  report::Figure figure_ = report::Figure::both;
};

}  // namespace robustalign::cli
