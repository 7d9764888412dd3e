#include "console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

namespace robustalign::cli {

using namespace std::chrono_literals;

void say(std::string_view kind, std::string_view message) {
  // No allocation, since the message may be that memory has run out.
  std::fprintf(stderr, "robustalign: %.*s: %.*s\n", static_cast<int>(kind.size()), kind.data(),
               static_cast<int>(message.size()), message.data());
}

std::string with_remedy(const LimitError& error) {
  return error.can_be_lifted() ? fmt::format("{}; --no-limits lifts it", error.what()) : error.what();
}

Progress::Progress(bool wanted)
    : active_(wanted && isatty(STDERR_FILENO) != 0), next_draw_(std::chrono::steady_clock::now() + 300ms) {}

void Progress::update(std::string_view stage, std::size_t done, std::size_t total) {
  if (!active_) return;
  const std::scoped_lock lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  if (now < next_draw_ || total == 0) return;
  next_draw_ = now + 100ms;
  constexpr std::size_t kWidth = 30;
  const std::string bar(kWidth * std::min(done, total) / total, '#');
  std::fputs(fmt::format("\r[{:{}}] {}/{} {}\x1B[K", bar, kWidth, done, total, stage).c_str(), stderr);
  drawn_ = true;
}

void Progress::clear() {
  const std::scoped_lock lock(mutex_);
  if (drawn_) std::fputs("\r\x1B[K", stderr);
  drawn_ = false;
}

}  // namespace robustalign::cli
