#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace robustalign::detail {

/// While it lives, it hears how far the long loops of this thread have come. The innermost counts.
class ProgressListener {
 public:
  using Hear = std::function<void(std::string_view stage, std::size_t done, std::size_t total)>;

  explicit ProgressListener(Hear hear);
  ~ProgressListener();
  ProgressListener(const ProgressListener&) = delete;
  ProgressListener& operator=(const ProgressListener&) = delete;

 private:
  friend void report_progress(std::string_view stage, std::size_t done, std::size_t total);
  Hear hear_;
  const ProgressListener* outer_;
};

/// It heeds the cancellation too.
void report_progress(std::string_view stage, std::size_t done, std::size_t total);

}  // namespace robustalign::detail
