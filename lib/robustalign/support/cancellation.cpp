#include <robustalign/support/detail/cancellation.hpp>

#include <utility>

namespace robustalign {
namespace {

const Cancellation kNeverCancelled;
thread_local const Cancellation* innermost = &kNeverCancelled;

}  // namespace

Cancellation::Scope::Scope(const Cancellation& cancellation) : outer_(std::exchange(innermost, &cancellation)) {}

Cancellation::Scope::~Scope() {
  innermost = outer_;
}

const Cancellation& detail::current_cancellation() {
  return *innermost;
}

void detail::heed_cancellation() {
  if (innermost->is_cancelled()) throw Cancelled();
}

}  // namespace robustalign
