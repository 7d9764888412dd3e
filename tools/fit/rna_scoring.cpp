// Searches the numbers of RnaScoring::standard() on the odd rows of BRAliBase's index, from their present values.
//
// One scoring must serve both sets of energies, so the merit is the mean SP over the two.
#include "native_parts.hpp"

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/rna/sankoff.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace robustalign::tools {
namespace {

struct FoldedPair {
  FoldedRna a;
  FoldedRna b;
  Alignment reference;
};

std::vector<FoldedPair> odd_rows(const FitInput& input) {
  const std::string& folder = input.data;
  const std::array models{EnergyModel::builtin(), read_energies(folder + "/rna/rna_turner2004.par")};
  const detail::TextFile index = detail::TextFile::read(folder + "/bralibase/index.tsv");
  detail::LineReader lines(index);
  std::vector<std::string> names;
  while (const auto line = lines.next()) {
    if (lines.number() % 2 == 0) names.emplace_back(detail::words(*line).at(0));  // the header is line 1
  }
  std::vector<FoldedPair> examples;
  for (const std::string& name : input.sample_of(names)) {
    const MultipleAlignment rows = read_alignment(fmt::format("{}/bralibase/ref/{}.fa", folder, name));
    const Sequence a = without_gaps(rows.at(0));
    const Sequence b = without_gaps(rows.at(1));
    for (const EnergyModel& model : models)
      examples.push_back({{a, fold(a, model).pairs}, {b, fold(b, model).pairs}, reference_pairs(rows, a, b)});
  }
  return examples;
}

double merit(std::span<const FoldedPair> examples, const RnaScoring& scoring) {
  std::vector<double> shares(examples.size());
  detail::parallel_for(examples.size(), 0, [&](std::size_t k) {
    const Alignment found = RnaEnsemble(examples[k].a, examples[k].b, scoring).posterior().alignment.pairs;
    shares[k] = static_cast<double>(common_pairs(found, examples[k].reference)) /
                static_cast<double>(examples[k].reference.size());
  });
  return 100 * std::accumulate(shares.begin(), shares.end(), 0.0) / static_cast<double>(shares.size());
}

}  // namespace

std::vector<double> fit_rna_scoring(const FitInput& input) {
  const std::vector<FoldedPair> examples = odd_rows(input);
  RnaScoring scoring = RnaScoring::standard();
  struct Number {
    double* value;
    double step;
  };
  const std::array<Number, 6> numbers{{{&scoring.structure, 0.15},
                                       {&scoring.pair_bonus, 1},
                                       {&scoring.beta, 0.05},
                                       {&scoring.gaps.open, 1.5},
                                       {&scoring.gaps.extend, 0.3},
                                       {&scoring.pair_letters, 0.15}}};
  const auto is_valid = [&] {
    constexpr double kLeastWritten = 0.001;
    return std::min({scoring.beta, scoring.gaps.open, scoring.gaps.extend, scoring.structure}) >= kLeastWritten;
  };
  double best = merit(examples, scoring);
  if (!std::isfinite(best)) throw std::runtime_error("no pair of RNAs has a reference to fit to");
  for (double before = 0; best > before;) {
    before = best;
    for (const Number& number : numbers) {
      for (const double step : {number.step, -number.step}) {
        constexpr double kNoise = 0.08;
        *number.value += step;
        for (double next = 0; is_valid() && (next = merit(examples, scoring)) > best + kNoise; *number.value += step)
          best = next;
        *number.value -= step;
      }
    }
    fmt::print(stderr, "SP {:.2f}\n", best);
  }
  std::vector<double> found{scoring.gaps.open, scoring.gaps.extend, scoring.pair_letters,
                            scoring.structure, scoring.pair_bonus,  scoring.beta};
  for (double& number : found) number = std::round(1000 * number) / 1000;
  return found;
}

}  // namespace robustalign::tools
