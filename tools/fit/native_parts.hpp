#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

// The parts of the fit that are written in C++. Each returns the numbers of its file in matrices/.
namespace robustalign::tools {

struct FitInput {
  /// The folder of the benchmarks.
  std::string data;
  /// Of the examples and the steps: 1 for the real fit, and less for a trial.
  double share = 1;

  std::size_t share_of(std::size_t count) const {
    return static_cast<std::size_t>(std::ceil(share * static_cast<double>(count)));
  }
  /// That share of the items, evenly spaced from the first.
  template <class Item>
  std::vector<Item> sample_of(const std::vector<Item>& items) const {
    std::vector<Item> sample;
    const std::size_t count = share_of(items.size());
    for (std::size_t k = 0; k < count; ++k) sample.push_back(items[k * items.size() / count]);
    return sample;
  }
};

std::vector<double> fit_rna_loops(const FitInput& input);
std::vector<double> fit_rna_scoring(const FitInput& input);
std::vector<double> fit_rna_corrections(const FitInput& input);
std::vector<double> fit_rna_consensus(const FitInput& input);
std::vector<double> fit_rna_related(const FitInput& input);
/// `kind` is protein, nucleotide, structure, scored or probalign.
std::vector<double> fit_confidence(const FitInput& input, const std::string& kind);

}  // namespace robustalign::tools
