#include <robustalign/experiment/measures.hpp>

namespace robustalign::experiment {

std::vector<std::string> names_of(std::span<const Measure> measures) {
  std::vector<std::string> names;
  for (const Measure& measure : measures) names.emplace_back(measure.name);
  return names;
}

}  // namespace robustalign::experiment
