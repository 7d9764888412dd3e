#pragma once

#include <robustalign/sequence/detail/codes.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace robustalign::detail {

/// The order in which vector code holds a row (Farrar 2007). Each lane takes one stretch of the columns, so a
/// column's left neighbour is in the same lane of the vector before, and lanes meet only once a row.
class Stripes {
 public:
  /// No vector is wider, in bytes. A row is aligned to it, and holds a multiple of 16 elements.
  static constexpr std::size_t kWidest = 64;

  /// For the vector target of the moment.
  Stripes(int columns, std::size_t element_bytes);

  /// With the padding, whose columns come last.
  int size() const { return static_cast<int>(places_.size()); }
  int lanes() const { return lanes_; }
  /// The columns of one lane.
  int stretch() const { return size() / lanes_; }
  /// By column. Reversing a row's places reverses its columns.
  const int* places() const { return places_.data(); }

 private:
  int lanes_;
  std::vector<int> places_;
};

/// More than any alphabet has.
inline constexpr int kMostCodes = 32;
static_assert(code_count(Alphabet::protein) < kMostCodes && code_count(Alphabet::nucleotide) < kMostCodes);

/// Fills a row from the codes of its places.
template <class T>
void look_up(std::span<const Code> codes, const T* by_code, T* row) {
#pragma GCC unroll 16
  for (const Code code : codes) *row++ = by_code[code];
}

/// The same in vector code, which reads kMostCodes values.
void look_up(std::span<const Code> codes, const std::int32_t* by_code, std::int32_t* row);

}  // namespace robustalign::detail
