#pragma once

#include <robustalign/experiment/plan.hpp>

#include <istream>

namespace robustalign::experiment {

/// Share `number` of `count`, from 1. It has every count-th case, with all of its settings.
struct Shard {
  std::size_t number = 1;
  std::size_t count = 1;

  bool has_case(std::size_t index) const { return index % count == number - 1; }
  std::string file_name() const;
  static std::optional<Shard> of_file_name(std::string_view name);
  /// From "K/N". Throws OptionError.
  static Shard parse(std::string_view text);
};

/// By row; nothing where it is still to do.
using Outcomes = std::vector<std::optional<Outcome>>;

/// Reads a journal's rows into `outcomes`, up to the first line that a kill left unfinished.
/// Returns the length of what it read, in bytes.
std::size_t read_journal(std::istream&& file, const Config& config, Outcomes& outcomes);

/// A file that gains a line, with a checksum, as each row is done. Only one process can hold it.
class Journal {
 public:
  /// Adds the rows that are already done to `outcomes`.
  Journal(std::filesystem::path path, const Config& config, Outcomes& outcomes);
  ~Journal();
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  /// One thread at a time.
  void add(std::size_t row, const Outcome& outcome);

 private:
  InputError failure() const;

  std::filesystem::path path_;
  int descriptor_;
  bool with_placements_;
};

}  // namespace robustalign::experiment
