#pragma once

#include <robustalign/experiment/case.hpp>
#include <robustalign/experiment/inputs.hpp>

namespace robustalign::experiment {

/// Cases that are read or made when they are wanted, from any thread, so that many cost no memory.
struct DataSet {
  std::size_t size = 0;
  std::function<Case(std::size_t)> load;
};

DataSet open_data(const DataSource& source, std::uint64_t seed, Inputs& inputs);

}  // namespace robustalign::experiment
