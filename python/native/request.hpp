#pragma once

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/jobs/options/option.hpp>
#include <robustalign/sequence/chain.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

// What a call from Python brings.
namespace robustalign::python {

/// Text; or from bytes, a name, a line end, and the content that stands in for a file of that name.
struct KeywordPart {
  std::string text;
  bool has_content = false;

  bool operator==(const KeywordPart&) const = default;
};

/// Each keyword with its value, in several parts if it was a tuple or a list.
using Keywords = std::vector<std::pair<std::string, std::vector<KeywordPart>>>;

/// With '_' for '-'.
std::string keyword_of(const jobs::Option& option);

/// Returns whether any value may be the name of a file.
bool set_options(const jobs::Options& options, const Keywords& keywords);

/// `Job` has declare().
template <class Job>
jobs::Options options_of(Job& job) {
  jobs::Options options;
  job.declare(options);
  return options;
}

/// A path; or a name for messages, and the text itself. Both go through the readers of the commands.
using Source = std::pair<std::string, std::optional<std::string>>;

detail::TextFile open_source(const Source& source);

/// Throws InputError if the source holds more.
Sequence only_sequence(const Source& source, const jobs::Notes& notes);

/// One of the two sequences of a pairwise call.
struct PairSide {
  Chain chain;
  /// That of a structure, so that a pickle needs no file.
  std::optional<std::string> text;
};
/// `place` is 0 or 1. Throws InputError if the source holds more, after the keywords have chosen among its chains.
PairSide pair_side(const Source& source, std::size_t place, const Keywords& keywords, const jobs::Notes& notes);

}  // namespace robustalign::python
