// Fits the loop terms of the built-in RNA energies.
//
// It raises the probabilities of the base pairs of Rfam's consensus structures, with each family
// counting the same. The families are few, so a prior holds each term near a plain first guess.
#include "native_parts.hpp"

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/rna/detail/energy_tables.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace robustalign::tools {
namespace {

struct Known {
  Sequence rna;
  Alignment pairs;
  double weight;
};

/// Pairs of columns. Pseudoknots, which are written as letters, are left out.
Alignment consensus_pairs(const std::string& path) {
  const detail::TextFile file = detail::TextFile::read(path);
  detail::LineReader lines(file);
  std::string marks;
  while (const auto line = lines.next()) {
    if (line->starts_with("#=GC SS_cons")) marks += detail::words(*line).at(2);
  }
  for (char& mark : marks) {
    if (std::string_view("<[{").find(mark) != std::string_view::npos) mark = '(';
    if (std::string_view(">]}").find(mark) != std::string_view::npos) mark = ')';
  }
  return bracket_pairs(marks);
}

void add_family(const std::string& path, std::size_t most, std::vector<Known>& known) {
  const MultipleAlignment rows = read_alignment(path);
  const Alignment columns = consensus_pairs(path);
  const std::size_t count = std::min(most, rows.size());
  for (std::size_t k = 0; k < count; ++k) {
    const Sequence& row = rows[k * rows.size() / count];
    const auto position = [&](int column) {
      return column - static_cast<int>(std::count(row.residues.begin(), row.residues.begin() + column, '-'));
    };
    const auto base = [&](int column) {
      const int code = detail::code_of(row.residues[column], Alphabet::nucleotide).value_or(4);
      return code < 4 ? code + 1 : 0;
    };
    known.push_back({without_gaps(row), {}, 1 / static_cast<double>(count)});
    for (const auto [left, right] : columns) {
      if (detail::kPairType[base(left)][base(right)] != detail::kNoPair)
        known.back().pairs.push_back({position(left), position(right)});
    }
  }
}

double merit(std::span<const Known> known, std::span<const double> terms) {
  const EnergyModel model("trial", detail::compact_tables(terms));
  std::vector<double> merits(known.size());
  detail::parallel_for(known.size(), 0, [&](std::size_t k) {
    constexpr double kForgiven = 0.03;  // so that a pair that cannot be had does not rule the fit
    const std::vector<WeightedPair> pairs = fold(known[k].rna, model).pairs;
    for (const ResiduePair pair : known[k].pairs) {
      merits[k] +=
          known[k].weight * std::log(kForgiven + weight_of(pairs, pair)) / static_cast<double>(known[k].pairs.size());
    }
  });
  return std::accumulate(merits.begin(), merits.end(), 0.0);
}

/// One term at a time, to the top of a parabola through three values.
std::vector<double> fit(std::span<const Known> known, std::size_t sweeps) {
  // In the order of LoopTerms, in 0.01 kcal/mol.
  const std::vector<double> guess{500,  450, 450, 450, 450, 350, 300, 100, 200, 150, 150, 50,  50,  800, 0,   50,  -50,
                                  -150, -25, -25, -25, -25, -75, -50, -75, -50, -75, -25, -50, -50, -75, -75, -75, -50};
  constexpr double kPrior = 0.05 / (100 * 100);
  std::vector<double> terms = guess;
  const auto with_prior = [&] {
    const auto squared_change = [](double x, double y) { return (x - y) * (x - y); };
    return merit(known, terms) -
           kPrior * std::inner_product(terms.begin(), terms.end(), guess.begin(), 0.0, std::plus{}, squared_change);
  };
  double best = with_prior();
  for (std::size_t sweep = 0; sweep < sweeps; ++sweep) {
    fmt::print(stderr, "sweep {}: {:.4f}\n", sweep, merit(known, terms));
    for (double& term : terms) {
      constexpr double kStep = 25;
      const double start = term;
      const auto at = [&](double steps) {
        term = std::round(start + steps * kStep);
        return with_prior();
      };
      const double below = at(-1);
      const double above = at(1);
      const double steps = std::clamp((above - below) / (2 * std::max(2 * best - below - above, 1e-9)), -3.0, 3.0);
      const double reached = at(steps);
      if (reached < best) term = start;
      best = std::max(best, reached);
    }
  }
  return terms;
}

}  // namespace

std::vector<double> fit_rna_loops(const FitInput& input) {
  std::vector<Known> known;
  for (const auto& [name, most] : {std::pair("tRNA", 40), std::pair("Vault", 15), std::pair("Plant_SRP", 6),
                                   std::pair("srp-euk", 10), std::pair("rnaseP-eubact", 14), std::pair("se", 3)}) {
    add_family(fmt::format("/usr/share/doc/infernal/examples/testsuite/{}.sto", name), most, known);
  }
  std::vector<double> terms = fit(input.sample_of(known), input.share_of(4));
  for (double& term : terms) term += 0.0;  // turns -0 into 0
  return terms;
}

}  // namespace robustalign::tools
