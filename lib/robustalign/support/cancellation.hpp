#pragma once

#include <atomic>
#include <exception>

namespace robustalign {

/// What a call of the library throws once it is cancelled. It is no Error, since nothing is wrong with the job.
class Cancelled : public std::exception {
 public:
  const char* what() const noexcept override { return "cancelled"; }
};

/// Stops engines from outside, within a fraction of a second:
///
///   Cancellation stop;                        // another thread, or a signal handler, calls stop.cancel()
///   const Cancellation::Scope scope(stop);
///   align_family(sequences);                  // throws Cancelled
class Cancellation {
 public:
  void cancel() noexcept { cancelled_ = true; }
  bool is_cancelled() const noexcept { return cancelled_.load(std::memory_order_relaxed); }

  /// While it lives, this thread's calls heed the cancellation, on all the threads that they use. The innermost counts.
  class Scope {
   public:
    explicit Scope(const Cancellation& cancellation);
    ~Scope();
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;

   private:
    const Cancellation* outer_;
  };

 private:
  std::atomic<bool> cancelled_ = false;
};

}  // namespace robustalign
