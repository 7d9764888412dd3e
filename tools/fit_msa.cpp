// Fits the calibrations of confidence (in msa/detail/recipe.cpp), and prints them.
//
//   fit_msa DATA_FOLDER
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/msa/detail/recipe.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

namespace robustalign::tools {
namespace {

/// The reference alignments of the protein benchmarks that are set aside for tuning.
std::vector<MultipleAlignment> tuning_families(const std::string& data_folder) {
  std::vector<std::string> paths;
  for (const char* benchmark : {"/homstrad/ref", "/sabre/ref"}) {
    for (const auto& entry : std::filesystem::directory_iterator(data_folder + benchmark))
      paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  std::vector<MultipleAlignment> families(paths.size());
  std::ranges::transform(paths, families.begin(), read_alignment);
  return families;
}

struct Trial {
  Msa msa;
  Accuracy accuracy;
};

std::vector<Trial> run(std::span<const MultipleAlignment> families, const detail::Recipe& recipe) {
  std::vector<Trial> trials(families.size());
  detail::parallel_for(families.size(), 0, [&](std::size_t k) {
    std::vector<MultipleAlignment> blocks;
    for (const Sequence& row : families[k]) blocks.push_back({without_gaps(row)});
    trials[k].msa = detail::align_by(recipe, blocks, {});
    trials[k].accuracy = score_alignment(families[k], trials[k].msa.rows);
  });
  return trials;
}

/// Logistic regression by Newton's method, with each family counting the same.
detail::Recipe::Calibration calibrate(std::span<const MultipleAlignment> families, detail::Recipe recipe) {
  recipe.calibration = recipe.raw_calibration = {};
  const std::vector<Trial> trials = run(families, recipe);
  detail::Recipe::Calibration fit{0, 0};
  for (int step = 0; step < 30; ++step) {
    std::array<double, 2> gradient{};
    std::array<double, 3> curvature{};
    for (const auto& [msa, accuracy] : trials) {
      double total = 0;
      for (const Accuracy::Pairs pairs : accuracy.by_column) total += pairs.claimed;
      for (std::size_t column = 0; column < accuracy.by_column.size(); ++column) {
        const auto [claimed, right] = accuracy.by_column[column];
        if (claimed == 0) continue;
        const double x = std::log(msa.column_confidence[column] / (1 - msa.column_confidence[column]));
        const double p = 1 / (1 + std::exp(-fit.shift - fit.slope * x));
        for (int power = 0; power < 2; ++power) gradient[power] += (right - claimed * p) * std::pow(x, power) / total;
        for (int power = 0; power < 3; ++power) curvature[power] += claimed * p * (1 - p) * std::pow(x, power) / total;
      }
    }
    const double determinant = curvature[0] * curvature[2] - curvature[1] * curvature[1];
    fit.shift += (gradient[0] * curvature[2] - gradient[1] * curvature[1]) / determinant;
    fit.slope += (gradient[1] * curvature[0] - gradient[0] * curvature[1]) / determinant;
  }
  return fit;
}

}  // namespace
}  // namespace robustalign::tools

int main(int count, char** values) try {
  using namespace robustalign;
  if (count < 2) throw std::invalid_argument("usage: fit_msa DATA_FOLDER\n");
  const std::vector<MultipleAlignment> domains = tools::tuning_families(values[1]);
  for (const auto& [name, preset] :
       {std::pair("standard", MsaPreset::standard), std::pair("probalign", MsaPreset::probalign)}) {
    for (const int rounds : {2, 0}) {
      const auto [shift, slope] = tools::calibrate(
          domains, detail::recipe_for({.preset = preset, .consistency_rounds = rounds}, Alphabet::protein));
      fmt::print("calibration of {} after {} rounds: {:.2f}, {:.2f}\n", name, rounds, shift, slope);
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
