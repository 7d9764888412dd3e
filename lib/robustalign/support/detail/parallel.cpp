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
#include <utility>
#include <vector>

namespace robustalign::detail {
namespace {

/// ThreadSanitizer cannot see how libtbb orders the work of its threads. So each task says so at its start and its end.
void hand_over() {
#ifdef ROBUSTALIGN_THREAD_SANITIZER
  static std::atomic<unsigned> turns = 0;
  turns.fetch_add(1, std::memory_order_acq_rel);
#endif
}

struct HandedOver {
  HandedOver() { hand_over(); }
  ~HandedOver() { hand_over(); }
};

/// On all cores it uses the caller's arena, whose workers may still be awake from the last loop.
template <class Work>
void run_on(int threads, const Work& work) {
  const HandedOver loop;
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
    const HandedOver task;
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
  // A failure lets the pipeline run dry, and is thrown afterwards.
  std::exception_ptr first_failure;
  std::atomic<bool> failed = false;
  constexpr std::size_t kWaitingPerThread = 16;
  // Job k leaves its delivery at k modulo the size. No more jobs than that are ever under way.
  std::vector<Delivery> waiting(kWaitingPerThread * thread_count(threads));
  std::size_t next = 0;
  const auto take = [&](tbb::flow_control& flow) {
    const HandedOver task;
    if (next == count || failed) flow.stop();
    return next++;
  };
  const auto run = [&](std::size_t k) {
    const HandedOver task;
    try {
      if (!failed) waiting[k % waiting.size()] = heeding(k);
    } catch (...) {
      waiting[k % waiting.size()] = [failure = std::current_exception()] { std::rethrow_exception(failure); };
    }
    return k;
  };
  const auto deliver = [&](std::size_t k) {
    const HandedOver task;
    if (failed) return;
    try {
      const Cancellation::Scope scope(cancellation);
      std::exchange(waiting[k % waiting.size()], nullptr)();
    } catch (...) {
      first_failure = std::current_exception();
      failed = true;
    }
  };
  run_on(thread_count(threads), [&] {
    tbb::parallel_pipeline(waiting.size(),
                           tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, run) &
                               tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, deliver));
  });
  if (failed) std::rethrow_exception(first_failure);
}

}  // namespace robustalign::detail
