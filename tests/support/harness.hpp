#pragma once

#include <robustalign/model/rate_model.hpp>
#include <robustalign/support/detail/random.hpp>

#include <gtest/gtest.h>

#include <functional>
#include <string>

// One seeded source of cases for every engine. A failure prints its input ready to paste.
namespace robustalign::testing {

struct Case {
  Sequence a;
  Sequence b;
  ScoringFamily family;
  PamRange range;

  Scoring scoring() const { return family.at(Pam{range.low}); }
  /// As arguments of the program.
  std::string command() const;
};

/// Related, unrelated and repetitive pairs of these lengths, over models, intervals, gap penalties and modes.
Case random_case(std::uint64_t seed, int shortest, int longest);

std::string random_residues(detail::Random& random, int length, std::string_view letters);
/// Replaces, inserts and deletes residues.
std::string mutated(detail::Random& random, const std::string& residues, double rate, std::string_view letters);
inline constexpr std::string_view kAminoAcids = "ARNDCQEGHILKMFPSTWYV";

void for_each_case(int count, int shortest, int longest, const std::function<void(const Case&)>& check);

/// Runs the check with each set of vector instructions that this machine has.
void for_each_target(const std::function<void()>& check);

/// Empty if the benchmark data is absent.
std::string data_path(const std::string& name);
std::string source_path(const std::string& name);

#define SKIP_WITHOUT_DATA()                          \
  if (::robustalign::testing::data_path("").empty()) \
  GTEST_SKIP() << "the benchmark data is absent; set ROBUSTALIGN_DATA"

/// The message of the exception that `action` throws.
template <class Exception, class Action>
std::string message_of(Action action) {
  try {
    action();
  } catch (const Exception& error) {
    return error.what();
  }
  return "nothing was thrown";
}

inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

}  // namespace robustalign::testing

namespace robustalign {

// NOLINTNEXTLINE(readability-identifier-naming): GoogleTest's name
inline void PrintTo(const ResiduePair& pair, std::ostream* out) {
  *out << '(' << pair.i << ',' << pair.j << ')';
}

}  // namespace robustalign
