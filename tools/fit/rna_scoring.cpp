// Searches the numbers of RnaScoring::standard() on the odd rows of BRAliBase's index, and prints them.
//
//   fit_rna_scoring DATA_FOLDER
//
// One scoring must serve both sets of energies, so the merit is the mean SP over the two.
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/rna/sankoff.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <array>
#include <numeric>

namespace robustalign::tools {
namespace {

struct Example {
  FoldedRna a;
  FoldedRna b;
  Alignment reference;
};

std::vector<Example> odd_rows(const std::string& folder) {
  const std::array models{EnergyModel::builtin(), read_energies(folder + "/rna/rna_turner2004.par")};
  const detail::TextFile index = detail::TextFile::read(folder + "/bralibase/index.tsv");
  detail::LineReader lines(index);
  std::vector<Example> examples;
  while (const auto line = lines.next()) {
    if (lines.number() % 2 == 1) continue;  // the header is line 1, so row 1 is line 2
    const MultipleAlignment rows =
        read_alignment(fmt::format("{}/bralibase/ref/{}.fa", folder, detail::words(*line).at(0)));
    const Sequence a = without_gaps(rows.at(0));
    const Sequence b = without_gaps(rows.at(1));
    for (const EnergyModel& model : models)
      examples.push_back({{a, fold(a, model).pairs}, {b, fold(b, model).pairs}, reference_pairs(rows, a, b)});
  }
  return examples;
}

double merit(std::span<const Example> examples, const RnaScoring& scoring) {
  std::vector<double> shares(examples.size());
  detail::parallel_for(examples.size(), 0, [&](std::size_t k) {
    const Alignment found = RnaEnsemble(examples[k].a, examples[k].b, scoring).posterior().alignment.pairs;
    shares[k] = static_cast<double>(common_pairs(found, examples[k].reference)) /
                static_cast<double>(examples[k].reference.size());
  });
  return 100 * std::accumulate(shares.begin(), shares.end(), 0.0) / static_cast<double>(shares.size());
}

void search(std::span<const Example> examples) {
  RnaScoring scoring = RnaScoring::standard();
  struct Number {
    const char* name;
    double* value;
    double step;
  };
  const std::array<Number, 6> numbers{{{"structure", &scoring.structure, 0.15},
                                       {"pair_bonus", &scoring.pair_bonus, 1},
                                       {"beta", &scoring.beta, 0.05},
                                       {"gap open", &scoring.gaps.open, 1.5},
                                       {"gap extend", &scoring.gaps.extend, 0.3},
                                       {"pair_letters", &scoring.pair_letters, 0.15}}};
  double best = merit(examples, scoring);
  for (double before = 0; best > before;) {
    before = best;
    for (const Number& number : numbers) {
      for (const double step : {number.step, -number.step}) {
        constexpr double kNoise = 0.08;
        *number.value += step;
        for (double next = 0; (next = merit(examples, scoring)) > best + kNoise; *number.value += step) best = next;
        *number.value -= step;
      }
    }
    fmt::print(stderr, "SP {:.2f}\n", best);
  }
  for (const Number& number : numbers) fmt::print("{} {:.3g}\n", number.name, *number.value);
}

}  // namespace
}  // namespace robustalign::tools

int main(int count, char** values) try {
  if (count != 2) throw std::invalid_argument("usage: fit_rna_scoring DATA_FOLDER\n");
  robustalign::tools::search(robustalign::tools::odd_rows(values[1]));
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
