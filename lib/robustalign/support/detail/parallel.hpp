#pragma once

#include <cstddef>
#include <functional>

// The only users of oneTBB. A thread count of 0 means all cores. An exception stops the loop and
// reaches the caller. All threads heed the caller's cancellation.
namespace robustalign::detail {

/// All cores are those that a container's quota and Slurm's allocation leave, since each thread has its own limit on
/// memory. The child of a fork has one, if its parent has used more.
int thread_count(int threads);

/// Calls body(0) ... body(count - 1), in any order.
void parallel_for(std::size_t count, int threads, const std::function<void(std::size_t)>& body);

/// The part of a job that must happen in input order, such as writing its result.
using Delivery = std::function<void()>;

/// Runs job(0) ... job(count - 1) in parallel, and their deliveries one at a time in that order, with
/// a bounded number waiting. A job's exception is thrown in its turn, so that what is delivered
/// before a failure does not depend on the threads.
void parallel_in_order(std::size_t count, int threads, const std::function<Delivery(std::size_t)>& job);

}  // namespace robustalign::detail
