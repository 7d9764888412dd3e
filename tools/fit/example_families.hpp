#pragma once

#include <robustalign/evaluate/detail/true_family.hpp>

#include <functional>

// The families on which the confidences are fitted. A third of them have events of the product's generator.
namespace robustalign::tools {

struct ExampleFamily {
  std::function<detail::TrueFamily()> make;
  /// A small backbone gives placed rows at little cost, and in real families too.
  std::optional<int> most_in_backbone;
};

/// From every n-th reference of a benchmark: the family, and two of its rows alone. Real stretches for their events
/// come from the other references.
std::vector<ExampleFamily> real_families(const std::string& benchmark, Alphabet alphabet, std::size_t every);

/// Their numbers of rows take the given values in turn.
std::vector<ExampleFamily> simulated_families(Alphabet alphabet, std::size_t count, const std::vector<int>& sizes);

}  // namespace robustalign::tools
