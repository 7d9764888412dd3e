#pragma once

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/detail/events.hpp>
#include <robustalign/evaluate/simulate.hpp>

namespace robustalign::testing {

struct FamilyShape {
  int rows = 2;
  int length = 200;
  /// In PAM, between the farthest rows.
  double distance = 40;
  std::uint64_t seed = 1;
};

/// A simulated family with few gaps, after the product's own events.
inline detail::TrueFamily hard_family(Alphabet alphabet, std::string_view events, FamilyShape shape = {},
                                      std::span<const Sequence> donors = {}) {
  const RateModel model = RateModel::builtin(alphabet == Alphabet::protein ? "wag" : "k80");
  const Tree tree = balanced_tree(shape.rows, Pam{shape.distance});
  const SimulationOptions options{
      .length = shape.length, .insertion_rate = 1e-4, .deletion_rate = 1e-4, .seed = shape.seed};
  return detail::with_events(detail::true_family(simulate_family(tree, model, options), tree),
                             detail::parse_events(events), {model, donors}, detail::Random(shape.seed, 1));
}

}  // namespace robustalign::testing
