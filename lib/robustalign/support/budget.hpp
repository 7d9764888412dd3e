#pragma once

#include <robustalign/support/limits.hpp>

#include <atomic>
#include <memory>
#include <string_view>

namespace robustalign {

/// The Limits of a job that has many parts. Copies share one count of the work, and any thread may add to it.
class Budget {
 public:
  Budget(const Limits& limits = {}) : limits_(limits) {}

  const Limits& limits() const { return limits_; }
  /// Call it before the work. Throws LimitError, naming `job`, once the sum passes the limit.
  void spend(double steps, std::string_view job) const;

 private:
  Limits limits_;
  std::shared_ptr<std::atomic<double>> spent_ = std::make_shared<std::atomic<double>>(0);
};

}  // namespace robustalign
