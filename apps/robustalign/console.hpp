#pragma once

#include <robustalign/jobs/options/option.hpp>
#include <robustalign/support/error.hpp>

#include <chrono>
#include <string>
#include <string_view>

// Everything that goes to standard error.
namespace robustalign::cli {

/// `kind` is "error" or "note".
void say(std::string_view kind, std::string_view message);

/// A bar that shows on a terminal once the work has taken a moment, with the stage, its share that is done, and the
/// time that it has left. Any thread may update it, and say() makes way for itself.
class Progress {
 public:
  explicit Progress(bool wanted);
  ~Progress() { clear(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void update(std::string_view stage, std::size_t done, std::size_t total);
  /// Makes way for other text.
  static void clear();

 private:
  bool active_;
  std::chrono::steady_clock::time_point next_draw_;
  /// The stage of the moment, and where it was first seen.
  std::string stage_;
  std::chrono::steady_clock::time_point stage_seen_;
  double first_share_ = 0;
  double share_ = 0;
};

}  // namespace robustalign::cli
