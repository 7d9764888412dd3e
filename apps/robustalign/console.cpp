#include "console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <mutex>
#include <utility>

namespace robustalign::cli {

using namespace std::chrono_literals;

namespace {

/// Standard error has one last line, whatever the number of bars and threads.
std::mutex last_line;
bool bar_is_drawn = false;

void clear_last_line() {
  if (std::exchange(bar_is_drawn, false)) std::fputs("\r\x1B[K", stderr);
}

std::string time_left(double seconds) {
  if (seconds < 90) return fmt::format(", {:.0f} s left", std::ceil(seconds));
  return seconds < 5400 ? fmt::format(", {:.0f} min left", seconds / 60)
                        : fmt::format(", {:.1f} h left", seconds / 3600);
}

}  // namespace

void say(std::string_view kind, std::string_view message) {
  const std::scoped_lock lock(last_line);
  clear_last_line();
  // No allocation, since the message may be that memory has run out.
  std::fprintf(stderr, "robustalign: %.*s: %.*s\n", static_cast<int>(kind.size()), kind.data(),
               static_cast<int>(message.size()), message.data());
}

Progress::Progress(bool wanted)
    : active_(wanted && isatty(STDERR_FILENO) != 0), next_draw_(std::chrono::steady_clock::now() + 300ms) {}

void Progress::update(std::string_view stage, std::size_t done, std::size_t total) {
  if (!active_ || total == 0) return;
  const std::scoped_lock lock(last_line);
  const auto now = std::chrono::steady_clock::now();
  const double share = std::min(1.0, static_cast<double>(done) / static_cast<double>(total));
  if (stage != stage_ || share < share_ - 0.5) {
    stage_ = stage;
    stage_seen_ = now;
    first_share_ = share_ = share;
  }
  share_ = std::max(share_, share);  // threads report out of order
  if (now < next_draw_) return;
  next_draw_ = now + 100ms;
  constexpr int kWidth = 24;
  const std::string bar(static_cast<std::size_t>(kWidth * share_), '#');
  const std::chrono::duration<double> passed = now - stage_seen_;
  const std::string left =
      passed > 200ms && share_ > first_share_ ? time_left(passed.count() * (1 - share_) / (share_ - first_share_)) : "";
  std::fputs(fmt::format("\r[{:{}}] {:3.0f}% {}{}\x1B[K", bar, kWidth, 100 * share_, stage, left).c_str(), stderr);
  bar_is_drawn = true;
}

void Progress::clear() {
  const std::scoped_lock lock(last_line);
  clear_last_line();
}

}  // namespace robustalign::cli
