#include <robustalign/support/detail/progress.hpp>

#include <robustalign/support/detail/cancellation.hpp>

#include <utility>

namespace robustalign::detail {
namespace {

thread_local const ProgressListener* listener = nullptr;

}  // namespace

ProgressListener::ProgressListener(Hear hear) : hear_(std::move(hear)), outer_(std::exchange(listener, this)) {}

ProgressListener::~ProgressListener() {
  listener = outer_;
}

void report_progress(std::string_view stage, std::size_t done, std::size_t total) {
  heed_cancellation();
  if (listener != nullptr) listener->hear_(stage, done, total);
}

}  // namespace robustalign::detail
