#pragma once

#include <robustalign/model/detail/builtin_data.hpp>

#include <utility>
#include <vector>

namespace robustalign::detail {

/// The numbers of a built-in file, in the order in which tools/fit/export.py writes them.
class WeightReader {
 public:
  explicit WeightReader(std::string_view file) : rest_(builtin_numbers(file)) {}

  bool done() const { return rest_.empty(); }
  std::vector<float> take(std::size_t count) {
    if (count > rest_.size()) throw std::logic_error("a built-in file of the learned model is cut short");
    const std::span<const double> taken = std::exchange(rest_, rest_.subspan(count)).first(count);
    return {taken.begin(), taken.end()};
  }
  float next() { return take(1)[0]; }

 private:
  std::span<const double> rest_;
};

}  // namespace robustalign::detail
