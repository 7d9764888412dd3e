#include <robustalign/support/detail/parallel.hpp>

#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/detail/system.hpp>

#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <exception>

namespace robustalign::detail {
namespace {

/// On all cores it uses the caller's arena, whose workers may still be awake from the last loop.
template <class Work>
void run_on(int threads, const Work& work) {
  if (threads >= tbb::this_task_arena::max_concurrency()) return tbb::this_task_arena::isolate(work);
  tbb::task_arena(threads).execute(work);
}

/// The job, made to heed this thread's cancellation on whichever thread runs it.
template <class Job>
auto under_own_cancellation(const Job& job) {
  return [&job, cancellation = &current_cancellation()](std::size_t k) {
    const Cancellation::Scope scope(*cancellation);
    heed_cancellation();
    return job(k);
  };
}

std::optional<int> slurm_allocation() {
  for (const char* name : {"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"}) {
    const char* const value = std::getenv(name);
    const std::int64_t cores = to_integer(value != nullptr ? value : "").value_or(0);
    if (cores > 0) return static_cast<int>(std::min<std::int64_t>(cores, 1'000'000));
  }
  return std::nullopt;
}

}  // namespace

int thread_count(int threads) {
  if (threads == 1) return 1;  // spares single jobs the start of TBB
  // A fork leaves TBB's workers behind, perhaps with a lock held.
  static const pid_t first_user = getpid();
  if (getpid() != first_user) return 1;
  const int cores = tbb::info::default_concurrency();
  static const int allotted = std::min(cpu_quota().value_or(cores), slurm_allocation().value_or(cores));
  return std::min(threads <= 0 ? allotted : threads, cores);
}

void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& body) {
  const auto heeding = under_own_cancellation(body);
  if (count <= 1 || thread_count(threads) == 1) {
    for (std::size_t k = 0; k < count; ++k) heeding(k);
    return;
  }
  // Jobs are handed out in order, so that callers can put the long ones first.
  std::atomic<std::size_t> next = 0;
  const auto work = [&](int) {
    for (std::size_t k = next++; k < count && !tbb::is_current_task_group_canceling(); k = next++) heeding(k);
  };
  run_on(thread_count(threads), [&] { tbb::parallel_for(0, thread_count(threads), work); });
}

void parallel_in_order(std::size_t count, int threads, const std::function<Delivery(std::size_t)>& job) {
  const Cancellation& cancellation = current_cancellation();
  const auto heeding = under_own_cancellation(job);
  if (count <= 1 || thread_count(threads) == 1) {
    for (std::size_t k = 0; k < count; ++k) heeding(k)();
    return;
  }
  // TBB does not free the waiting deliveries of a cancelled pipeline, so a failure lets it run dry.
  std::exception_ptr first_failure;
  std::atomic<bool> failed = false;
  std::size_t next = 0;
  const auto take = [&](tbb::flow_control& flow) {
    if (next == count || failed) flow.stop();
    return next++;
  };
  const auto run = [&](std::size_t k) -> Delivery {
    if (failed) return {};
    try {
      return heeding(k);
    } catch (...) {
      return [failure = std::current_exception()] { std::rethrow_exception(failure); };
    }
  };
  const auto deliver = [&](const Delivery& delivery) {
    if (failed) return;
    try {
      const Cancellation::Scope scope(cancellation);
      delivery();
    } catch (...) {
      first_failure = std::current_exception();
      failed = true;
    }
  };
  constexpr std::size_t kWaitingPerThread = 16;
  run_on(thread_count(threads), [&] {
    tbb::parallel_pipeline(kWaitingPerThread * thread_count(threads),
                           tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<std::size_t, Delivery>(tbb::filter_mode::parallel, run) &
                               tbb::make_filter<Delivery, void>(tbb::filter_mode::serial_in_order, deliver));
  });
  if (failed) std::rethrow_exception(first_failure);
}

}  // namespace robustalign::detail
