#pragma once

#include <array>
#include <atomic>
#include <type_traits>

// Highway compiles each kernel for every target, and this chooses among them at run time. Highway's own
// dispatch would link its shared library, which spends 3 ms on a timer whenever a program starts.
namespace robustalign::detail {

/// The baseline is what the compiler may assume, such as NEON. Each of the others implies those before it.
enum class VectorTarget { baseline, sse4, avx2, avx512 };

inline VectorTarget widest_vector_target() {
#ifdef __x86_64__
  __builtin_cpu_init();
  // NOLINTBEGIN(readability-implicit-bool-conversion): GCC's gives an int, and Clang's a bool
  if (!(__builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("aes") && __builtin_cpu_supports("pclmul"))) {
    return VectorTarget::baseline;
  }
  if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2"))) {
    return VectorTarget::sse4;
  }
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw")) {
    return VectorTarget::avx512;
  }
  // NOLINTEND(readability-implicit-bool-conversion)
  return VectorTarget::avx2;
#else
  return VectorTarget::baseline;
#endif
}

/// Tests and benchmarks lower it, between jobs.
inline std::atomic<VectorTarget> vector_target = widest_vector_target();

/// A null stands for a target that the baseline makes needless, or that this kind of processor lacks.
template <class Kernel>
Kernel* chosen_kernel(Kernel* baseline, const std::array<std::type_identity_t<Kernel>*, 4>& by_target) {
  Kernel* const kernel = by_target[static_cast<int>(vector_target.load(std::memory_order_relaxed))];
  return kernel != nullptr ? kernel : baseline;
}

}  // namespace robustalign::detail

#define ROBUSTALIGN_KERNEL(name)            \
  chosen_kernel(&HWY_STATIC_DISPATCH(name), \
                {nullptr, HWY_CHOOSE_SSE4(name), HWY_CHOOSE_AVX2(name), HWY_CHOOSE_AVX3(name)})
