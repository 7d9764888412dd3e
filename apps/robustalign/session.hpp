#pragma once

#include "command.hpp"
#include "console.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/report/format.hpp>

namespace robustalign::cli {

/// What one job of a batch has to say.
struct Outcome {
  std::function<void(const report::Sink&)> write;
  /// If true, write() is called in its turn and may be of any length. If not, it is called at once,
  /// on the job's thread, and its text waits.
  bool streams = false;
  /// Empty, or how a limit cut the result short.
  std::string shortfall;
  std::vector<std::string> notes;
};

struct Batch {
  std::size_t size = 1;
  /// What the jobs are, for the progress bar.
  std::string unit;
  std::string tsv_columns;
  std::function<std::string(std::size_t)> name;
  std::function<Outcome(std::size_t)> job;
};

/// Where a command reads, writes and talks to the user, with the options that every command has.
class Session {
 public:
  /// The first format is the default.
  explicit Session(std::vector<report::Format> formats) : formats_(std::move(formats)) {}

  void declare(jobs::Options& options);

  /// For a run in which the first format is of no use.
  void set_default(report::Format format) { default_ = format; }
  /// --format, else by the extension of --output, else the default.
  report::Format format() const;
  bool colour() const;
  /// The note for a flag that the chosen format has no use for, unless it is one of `users`.
  void note_unless_format(std::string_view flag, const std::vector<report::Format>& users) const;
  int threads() const { return threads_; }
  bool quiet() const { return quiet_; }
  jobs::Notes notes() const;

  using Reader = std::function<SequenceFile(const std::string& path)>;
  std::vector<Sequence> read(const std::string& path, const Reader& reader = read_sequences) const;
  /// All that the file holds.
  std::vector<MultipleAlignment> read_alignments(const std::string& path) const;

  /// Runs the jobs on all threads and writes their results in order. A job that is refused for its
  /// size is reported, and the others go on.
  Exit run(const Batch& batch) const;
  /// Batches of one. The work starts once the output is open, so a bad path costs no time.
  Exit stream(const std::function<void(const report::Sink&)>& work, const std::string& tsv_columns = {}) const;
  Exit write(const std::function<std::string()>& text, const std::string& tsv_columns = {}) const;

 private:
  std::vector<std::string> format_names() const;
  /// Refuses, or notes, an extension that names a format which the command does not write.
  void check_extension() const;

  std::vector<report::Format> formats_;
  std::optional<report::Format> format_;
  std::optional<report::Format> default_;
  std::string path_ = "-";
  int threads_ = 0;
  bool quiet_ = false;
};

}  // namespace robustalign::cli
