#pragma once

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace robustalign::detail {

/// While it lives, this thread rounds subnormal results to 0. Many x86 processors take a hundred
/// times longer over them, and the far corners of a grid are full of them.
class FlushToZero {
 public:
  FlushToZero(const FlushToZero&) = delete;
  FlushToZero& operator=(const FlushToZero&) = delete;
#ifdef __SSE2__
  FlushToZero() : saved_(_mm_getcsr()) {
    _mm_setcsr(saved_ | _MM_FLUSH_ZERO_ON);
  }
  ~FlushToZero() {
    _mm_setcsr(saved_);
  }

 private:
  unsigned saved_;
#else
  FlushToZero() {}  // NOLINT(modernize-use-equals-default): so that a guard is no unused variable
#endif
};

}  // namespace robustalign::detail
