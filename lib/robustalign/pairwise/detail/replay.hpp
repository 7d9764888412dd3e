#pragma once

#include <robustalign/support/detail/progress.hpp>
#include <robustalign/support/detail/scratch.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>

namespace robustalign::detail {

/// A recurrence that makes rows 0 to `last`, each from the one before. T is trivially copyable.
template <class T>
struct RowRecurrence {
  int last = 0;
  /// Elements in a row.
  std::size_t row_size = 0;
  /// Elements that the recurrence updates in place and that a visitor has no use for.
  std::size_t carry_size = 0;
  std::function<void(T* row, T* carry)> start;
  /// May be called for the same index more than once.
  std::function<void(int index, const T* previous, T* row, T* carry)> advance;
};

/// Shows the rows of a recurrence in reverse. Where they do not all fit, it keeps checkpoints and
/// computes the rows between them again, in as few levels as the memory allows.
///
/// With L levels, each splits its rows into fan = (last + 1)^(1/L) parts. So it holds about L * fan rows at a time, and
/// computes each row at most L times.
template <class T>
class Replay {
 public:
  using Visit = std::function<void(int index, const T* row)>;
  static constexpr std::size_t kDefaultBytes = std::size_t{48} << 20;

  explicit Replay(const RowRecurrence<T>& rows, std::size_t bytes = kDefaultBytes) : rows_(rows) {
    for (int levels = 1;; ++levels) {
      fan_ = std::max(2, static_cast<int>(std::ceil(std::pow(rows.last + 1.0, 1.0 / levels))));
      const std::size_t elements = fan_ * (rows.row_size + (levels - 1) * state_size());
      total_ = (levels + 1UL) * rows.last;
      if (elements * sizeof(T) <= bytes || fan_ <= 4) break;
    }
  }

  /// Every row has been computed at least once before the first visit.
  void run(const Visit& visit) const {
    const Scratch state(state_size() * sizeof(T));
    rows_.start(state.as<T>(), state.as<T>() + rows_.row_size);
    run(0, rows_.last + 1, state.as<T>(), visit);
  }

 private:
  static constexpr int kRowsBetweenChecks = 8;

  void count_row() const {
    if (++done_ % kRowsBetweenChecks == 0) report_progress("of a pass over the grid", done_, total_);
  }

  void advance(int index, const T* previous, T* row, T* carry) const {
    count_row();
    rows_.advance(index, previous, row, carry);
  }

  std::size_t state_size() const { return rows_.row_size + rows_.carry_size; }

  /// Visits rows [first, end). `state` holds row `first` and its carry, and is used up.
  void run(int first, int end, T* state, const Visit& visit) const {
    if (end - first <= fan_) {
      run_block(first, end, state, visit);
      return;
    }
    const int span = (end - first + fan_ - 1) / fan_;
    const int parts = (end - first + span - 1) / span;
    const Scratch checkpoints((parts * state_size() + rows_.row_size) * sizeof(T));
    const auto checkpoint = [&](int part) { return checkpoints.as<T>() + part * state_size(); };
    T* const carry = state + rows_.row_size;
    T* row = state;
    T* spare = checkpoint(parts);
    for (int part = 0, index = first; part < parts; ++part) {
      for (; index < first + part * span; std::swap(row, spare)) advance(++index, row, spare, carry);
      std::copy_n(carry, rows_.carry_size, std::copy_n(row, rows_.row_size, checkpoint(part)));
    }
    for (int part = parts - 1; part >= 0; --part) {
      run(first + part * span, std::min(end, first + (part + 1) * span), checkpoint(part), visit);
    }
  }

  void run_block(int first, int end, T* state, const Visit& visit) const {
    const Scratch block((end - first) * rows_.row_size * sizeof(T));
    const auto row = [&](int index) { return block.as<T>() + (index - first) * rows_.row_size; };
    std::copy_n(state, rows_.row_size, row(first));
    for (int index = first + 1; index < end; ++index) {
      advance(index, row(index - 1), row(index), state + rows_.row_size);
    }
    for (int index = end - 1; index >= first; --index) {
      count_row();
      visit(index, row(index));
    }
  }

  const RowRecurrence<T>& rows_;
  int fan_ = 2;
  /// Rows computed and rows visited; the total is a little high.
  mutable std::size_t done_ = 0;
  std::size_t total_ = 0;
};

}  // namespace robustalign::detail
