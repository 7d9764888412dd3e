#include <robustalign/support/budget.hpp>

#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign {

void detail::require_memory(double bytes, const Limits& limits, std::string_view job) {
  const auto limit = static_cast<double>(limits.memory);
  if (bytes > limit) {
    throw LimitError(
        fmt::format("{} needs about {} of memory, and the limit is {}", job, format_bytes(bytes), format_bytes(limit)),
        true);
  }
}

void detail::require_work(double steps, const Limits& limits, std::string_view job) {
  const auto limit = static_cast<double>(limits.work);
  if (steps > limit) {
    throw LimitError(fmt::format("{} needs about {:.2g} steps, and the limit is {:.2g}", job, steps, limit), true);
  }
}

std::string detail::format_bytes(double bytes) {
  for (const char* unit : {"B", "KB", "MB", "GB"}) {
    if (bytes < 1000) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1024;
  }
  return fmt::format("{:.3g} TB", bytes);
}

void Budget::spend(double steps, std::string_view job) const {
  detail::require_work(steps, limits_, job);
  const auto limit = static_cast<double>(limits_.work);
  // The message leaves out the sum so far, which depends on the threads.
  if (spent_->fetch_add(steps) + steps > limit)
    throw LimitError(fmt::format("{} needs more than the limit of {:.2g} steps", job, limit), true);
}

}  // namespace robustalign
