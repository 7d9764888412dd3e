#include <robustalign/pairwise/detail/grid.hpp>

#include <robustalign/support/detail/budget.hpp>

#include <fmt/format.h>

namespace robustalign::detail {

void require_room(const Codes& a, const Codes& b, const Limits& limits) {
  constexpr double kBytesPerResidue = 1000;  // of score profiles and checkpoint rows
  const double bytes = kBytesPerResidue * static_cast<double>(a.size() + b.size());
  const double cells = static_cast<double>(a.size() + 1) * static_cast<double>(b.size() + 1);
  if (cells > static_cast<double>(limits.work) || bytes > static_cast<double>(limits.memory)) {
    require_work(cells, limits, describe_job(a, b));
    require_memory(bytes, limits, describe_job(a, b));
  }
}

Grid make_grid(const Sequence& a, const Sequence& b, Alphabet alphabet, Mode mode, const Limits& limits) {
  Grid grid{encode(a, alphabet), encode(b, alphabet), mode};
  require_room(grid.a, grid.b, limits);
  return grid;
}

std::string describe_job(const Codes& a, const Codes& b) {
  return fmt::format("aligning {} with {} residues", a.size(), b.size());
}

}  // namespace robustalign::detail
