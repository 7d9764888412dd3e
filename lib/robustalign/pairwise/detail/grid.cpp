#include <robustalign/pairwise/detail/grid.hpp>

#include <robustalign/support/detail/budget.hpp>

#include <fmt/core.h>

namespace robustalign::detail {

Grid make_grid(const Sequence& a, const Sequence& b, Alphabet alphabet, Mode mode, const Limits& limits) {
  Grid grid{encode(a, alphabet), encode(b, alphabet), mode};
  constexpr double kBytesPerResidue = 1000;  // of score profiles and checkpoint rows
  const double bytes = kBytesPerResidue * (grid.m() + grid.n());
  if (grid.cells() > static_cast<double>(limits.work) || bytes > static_cast<double>(limits.memory)) {
    require_work(grid.cells(), limits, describe_job(grid));
    require_memory(bytes, limits, describe_job(grid));
  }
  return grid;
}

std::string describe_job(const Grid& grid) {
  return fmt::format("aligning {} with {} residues", grid.m(), grid.n());
}

}  // namespace robustalign::detail
