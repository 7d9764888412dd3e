#include <robustalign/support/budget.hpp>

#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

namespace robustalign {

void Budget::spend(double steps, std::string_view job) const {
  detail::require_work(steps, limits_, job);
  const auto limit = static_cast<double>(limits_.work);
  // The message leaves out the sum so far, which depends on the threads.
  if (spent_->fetch_add(steps) + steps > limit)
    throw LimitError(fmt::format("{} needs more than the limit of {:.2g} steps", job, limit), true);
}

}  // namespace robustalign
