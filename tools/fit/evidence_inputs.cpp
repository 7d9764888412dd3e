// What the product's networks for coordinates and homologs read, for the fitting scripts. They call it through ctypes.
#include <robustalign/ensemble/detail/evidence/shape_overlay.hpp>
#include <robustalign/ensemble/detail/learned/relatives_profile.hpp>
#include <robustalign/ensemble/detail/tuning.hpp>
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign::tools {
namespace {

/// A point of NaN is missing.
detail::Shape shape_of(const Point3* points, int length) {
  Trace trace;
  for (const Point3 point : std::span(points, length))
    trace.push_back(std::isnan(point[0]) ? std::nullopt : std::optional(point));
  return detail::Shape(trace);
}

/// Those that the product would list, from [i * n + j].
std::vector<WeightedPair> telling_pairs(const double* probabilities, int m, int n) {
  std::vector<WeightedPair> pairs;
  for (int cell = 0; cell < m * n; ++cell) {
    if (probabilities[cell] >= detail::tuning::kTellingPair) pairs.push_back({cell / n, cell % n, probabilities[cell]});
  }
  return pairs;
}

/// To [k][i][j].
void write_cells(const detail::CellInputs& cells, float* inputs) {
  std::vector<float> row(static_cast<std::size_t>(cells.count) * cells.n);
  for (int i = 0; i < cells.m; ++i) {
    cells.write_row(i, row.data(), cells.n);
    for (int k = 0; k < cells.count; ++k) std::copy_n(&row[k * cells.n], cells.n, inputs + (k * cells.m + i) * cells.n);
  }
}

}  // namespace

extern "C" {

/// Writes the members of detail::ShapeInputs.
void write_shape_inputs(const Point3* points, int length, float* own, int* contacts, float* weights,
                        float* of_contacts) {
  const detail::ShapeInputs inputs(shape_of(points, length));
  std::ranges::copy(inputs.own, own);
  std::ranges::copy(inputs.contacts, contacts);
  std::ranges::copy(inputs.weights, weights);
  std::ranges::copy(inputs.of_contacts, of_contacts);
}

/// Writes the learned model's match probabilities of two proteins over zeros, and returns its log odds.
double write_probabilities_by_letters(const char* a, const char* b, double* probabilities) {
  const PairModel model = PairModel::learned(Alphabet::protein);
  const Sequence second{"", b};
  const PairPosterior posterior =
      model.posterior(model.prepare({"", a}), model.prepare(second), {detail::tuning::kTellingPair, false});
  for (const auto [i, j, probability] : posterior.pairs) probabilities[i * second.residues.size() + j] = probability;
  return posterior.log_odds.value();
}

/// Writes the cells of a detail::ShapeOverlay, and its two numbers of fitted pairs.
void write_overlay(const Point3* a, int m, const Point3* b, int n, const double* probabilities, float identity,
                   const double* by_letters, float* inputs, float* fitted) {
  const detail::ShapeOverlay overlay(shape_of(a, m).residues, shape_of(b, n).residues,
                                     telling_pairs(probabilities, m, n), identity);
  write_cells(overlay.cells(telling_pairs(by_letters, m, n)), inputs);
  fitted[0] = overlay.fitted_as_whole();
  fitted[1] = overlay.fitted_in_domains();
}

/// `homologs` has a protein on each line. Writes the features and the inputs of each residue of both profiles, and the
/// cells of a detail::ProfileCells. Returns the number of relatives.
int write_profiles(const char* a, const char* b, const char* homologs, const double* by_letters, float* features,
                   float* of_residues, float* inputs) {
  std::vector<Sequence> proteins;
  for (const std::string_view line : detail::split(homologs, '\n')) proteins.push_back({"", std::string(line)});
  const detail::HomologPool pool(proteins);
  std::vector<detail::RelativesProfile> both;
  for (const char* letters : {a, b}) {
    detail::Prepared prepared{detail::learned_ensemble(Alphabet::protein),
                              detail::encode({"", letters}, Alphabet::protein)};
    prepared.owner->prepare(prepared);
    for (const auto& residue : both.emplace_back(prepared, pool.relatives_of(prepared, {})).residues) {
      features = std::ranges::copy(residue.features, features).out;
      of_residues = std::ranges::copy(residue.inputs(), of_residues).out;
    }
  }
  const auto m = static_cast<int>(both[0].residues.size());
  const auto n = static_cast<int>(both[1].residues.size());
  write_cells(detail::ProfileCells(both[0].residues, both[1].residues).cells(telling_pairs(by_letters, m, n)), inputs);
  return both[0].relatives_used + both[1].relatives_used;
}
}

}  // namespace robustalign::tools
