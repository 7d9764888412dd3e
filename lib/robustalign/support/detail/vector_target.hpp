#pragma once

#include <array>
#include <atomic>
#include <type_traits>

#ifdef __x86_64__
#include <cpuid.h>
#endif

// Highway compiles each kernel for every target, and this chooses among them at run time. Highway's own
// dispatch would link its shared library, which spends 3 ms on a timer whenever a program starts.
namespace robustalign::detail {

/// The baseline is what the compiler may assume, such as NEON. Each of the others implies those before it.
enum class VectorTarget { baseline, sse4, avx2, avx512 };

#ifdef __x86_64__
/// Clang before 19 has no name for it.
inline bool has_f16c() {
  std::array<unsigned, 4> registers{};
  return __get_cpuid(1, &registers[0], &registers[1], &registers[2], &registers[3]) != 0 &&
         (registers[2] & bit_F16C) != 0;
}
#endif

inline VectorTarget widest_vector_target() {
#ifdef __x86_64__
  __builtin_cpu_init();
  // Each target needs all that Highway compiles it with. A virtual machine can hide any one of these.
  // NOLINTBEGIN(readability-implicit-bool-conversion): GCC's gives an int, and Clang's a bool
  const bool sse4 = __builtin_cpu_supports("ssse3") && __builtin_cpu_supports("sse4.1") &&
                    __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("aes") &&
                    __builtin_cpu_supports("pclmul");
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && has_f16c();
  const bool avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
                      __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw");
  // NOLINTEND(readability-implicit-bool-conversion)
  if (!sse4) return VectorTarget::baseline;
  if (!avx2) return VectorTarget::sse4;
  return avx512 ? VectorTarget::avx512 : VectorTarget::avx2;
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
