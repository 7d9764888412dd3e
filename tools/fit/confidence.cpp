// Fits the calibrations of confidence (in msa/detail/input/recipe.cpp) and of the consensus structure (in
// consensus.cpp), and prints them.
//
//   fit_msa DATA_FOLDER [NAME...]
#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/msa/detail/backbone/backbone.hpp>
#include <robustalign/msa/detail/confidence/evidence.hpp>
#include <robustalign/msa/detail/rna/consensus.hpp>
#include <robustalign/msa/family_alignment.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>

#include <fmt/format.h>
#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>

namespace robustalign::tools {
namespace {

using detail::Calibration;
using Families = std::vector<MultipleAlignment>;

/// Every second one, which is plenty for ten numbers. Each gives its first rows, and a third of them only two.
void add_references(const std::string& folder, Families& families) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder + "/ref")) paths.push_back(entry.path());
  std::ranges::sort(paths);
  for (std::size_t k = 0; k < paths.size(); k += 2) {
    MultipleAlignment& rows = families.emplace_back(read_alignment(paths[k]));
    rows.resize(std::min<std::size_t>(rows.size(), k % 3 == 0 ? 2 : 16));
  }
}

/// A coalescent whose rate does not fall with the lineages, about `height` PAM from root to leaf.
Tree random_tree(int leaves, double height, detail::Random& random) {
  Tree tree;
  std::vector<int> roots;
  for (int k = 0; k < leaves; ++k) {
    roots.push_back(k);
    tree.nodes.push_back({fmt::format("s{}", k + 1)});
  }
  while (roots.size() > 1) {
    const double step = 2 * random.uniform() * height / static_cast<double>(roots.size()) / std::log(leaves);
    for (const int root : roots) tree.nodes[root].length += step;
    random.shuffle(roots);
    tree.nodes.push_back({"", 0, {roots.end() - 2, roots.end()}});
    roots.pop_back();
    roots.back() = static_cast<int>(tree.nodes.size()) - 1;
  }
  return tree;
}

void add_simulations(Alphabet alphabet, Families& families) {
  const bool protein = alphabet == Alphabet::protein;
  constexpr std::array kSizes{2, 2, 2, 2, 3, 4, 6, 8, 12, 20, 40};
  detail::Random random(1, 0);
  for (std::uint64_t seed = 0; seed < 154; ++seed) {
    const double distance = (protein ? 220 : 90) * (0.25 + 0.75 * random.uniform());
    const double rate = 1e-4 + 5e-4 * random.uniform();
    const int size = kSizes[seed % kSizes.size()];
    families.push_back(simulate_family(
        size == 2 || seed % 4 == 0 ? balanced_tree(size, Pam{distance}) : random_tree(size, 0.6 * distance, random),
        RateModel::builtin(!protein        ? "k80"
                           : seed % 3 == 0 ? "dayhoff"
                                           : "lg"),
        {.length = protein ? 120 : 200, .insertion_rate = rate, .deletion_rate = rate, .seed = 2'000'000 + seed}));
  }
}

struct Example {
  Calibration terms;
  /// The share of its pairs that are right.
  double right;
  double weight;
};

/// From the recipe's own alignment, and from one by best paths alone, which errs as other programs do.
std::vector<Example> examples_of(const MultipleAlignment& reference, const detail::Recipe& recipe) {
  Families blocks;
  for (Sequence& sequence : unaligned_sequences(reference)) blocks.push_back({std::move(sequence)});
  const detail::Family family(blocks, recipe.alphabet());
  const MsaOptions options;
  const detail::Comparisons model(recipe, family, options.limits);
  const detail::Backbone backbone(family, recipe, options, model, {});
  const std::vector<detail::Matches> consistent = backbone.consistent(backbone.matches());
  const detail::Kinship kinship =
      recipe.gives_odds ? backbone.kinship(model) : detail::Kinship{std::vector<double>(blocks.size(), 1)};
  std::array<detail::Columns, 2> alignments;
  for (const detail::Profile::Row& row : backbone.profile(backbone.matches(), consistent).rows)
    alignments[0].push_back(row.columns);
  const MsaOptions plain{
      .alphabet = recipe.alphabet(), .mode = Mode::global, .beta = 0.7, .consistency_rounds = 0, .confidence = false};
  for (const PlacedRow& row : align_compactly(blocks, plain).rows) alignments[1].push_back(row.columns);

  const detail::Columns truth = detail::counted_columns(reference);
  std::vector<Example> examples;
  for (const detail::Columns& columns : alignments) {
    std::vector<std::vector<int>> true_columns;
    for (int x = 0; x < family.size(); ++x) {
      true_columns.resize(std::max<std::size_t>(true_columns.size(), columns[x].back() + 1));
      for (std::size_t i = 0; i < columns[x].size() && !kinship.is_stranger(x); ++i)
        true_columns[columns[x][i]].push_back(truth[x][i]);
    }
    const auto evidence = detail::evidence_for(family, columns, kinship, backbone.matches(), consistent);
    for (int x = 0; x < family.size(); ++x) {
      for (std::size_t i = 0; i < columns[x].size() && kinship.related[x] > 0.5 && !kinship.is_stranger(x); ++i) {
        const std::vector<int>& others = true_columns[columns[x][i]];
        if (evidence[x][i].others == 0 || truth[x][i] == detail::kUncounted) continue;
        const auto same = static_cast<double>(std::ranges::count(others, truth[x][i]));
        examples.push_back({evidence[x][i].terms(), (same - 1) / static_cast<double>(others.size() - 1),
                            1 / std::sqrt(family.size())});
      }
    }
  }
  return examples;
}

/// In the reference's own columns. A family with no base pair is one whose structure is not known.
std::vector<Example> base_pair_examples(const MultipleAlignment& reference, std::string structure) {
  std::ranges::replace_if(
      structure, [](char mark) { return mark == '<' || mark == '[' || mark == '{'; }, '(');
  std::ranges::replace_if(
      structure, [](char mark) { return mark == '>' || mark == ']' || mark == '}'; }, ')');
  const Alignment truth = bracket_pairs(structure);
  if (truth.empty()) return {};
  detail::Family family({&reference, 1}, Alphabet::nucleotide);
  family.loosen();
  family.backbone = std::min(family.size(), 10);
  detail::Columns columns;
  for (const detail::Member& member : family.members) columns.push_back(member.given_columns);
  const detail::RnaFolds folds(family, {}, kRnaLimits, 0);
  std::vector<Example> examples;
  for (const auto& [pair, terms] : detail::pair_evidence(family, columns, {}, folds, 1))
    examples.push_back(
        {terms, static_cast<double>(std::ranges::count(truth, pair)), 100.0 / static_cast<double>(structure.size())});
  return examples;
}

/// Logistic regression, by Newton's method.
Calibration calibrate(std::size_t families, const std::function<std::vector<Example>(std::size_t)>& examples_in) {
  std::vector<std::vector<Example>> examples(families);
  detail::parallel_for(families, 0, [&](std::size_t k) { examples[k] = examples_in(k); });
  constexpr int kTerms = std::tuple_size_v<Calibration>;
  using Vector = Eigen::Matrix<double, kTerms, 1>;
  Vector fit = Vector::Zero();
  for (int step = 0; step < 12; ++step) {
    Vector gradient = Vector::Zero();
    Eigen::Matrix<double, kTerms, kTerms> curvature = Eigen::Matrix<double, kTerms, kTerms>::Zero();
    for (const std::vector<Example>& of_family : examples) {
      for (const Example& example : of_family) {
        const Vector terms = Eigen::Map<const Eigen::Matrix<float, kTerms, 1>>(example.terms.data()).cast<double>();
        const double p = detail::logistic(fit.dot(terms));
        gradient += example.weight * (example.right - p) * terms;
        curvature += example.weight * p * (1 - p) * terms * terms.transpose();
      }
    }
    fit += curvature.ldlt().solve(gradient);
  }
  Calibration made;
  for (int k = 0; k < kTerms; ++k) made[k] = static_cast<float>(fit[k]);
  return made;
}

}  // namespace
}  // namespace robustalign::tools

int main(int count, char** values) try {
  using namespace robustalign;
  if (count < 2) throw std::invalid_argument("usage: fit_msa DATA_FOLDER [NAME...]\n");
  tools::Families proteins;
  tools::Families rnas;
  tools::add_references(values[1] + std::string("/homstrad"), proteins);
  tools::add_references(values[1] + std::string("/rfam-tune"), rnas);
  // There is no reference for real DNA, so some RNAs keep the simulations from making us too sure of it.
  tools::Families dnas;
  for (std::size_t k = 0; k < rnas.size(); k += 10) dnas.push_back(rnas[k]);
  tools::add_simulations(Alphabet::protein, proteins);
  tools::add_simulations(Alphabet::nucleotide, dnas);
  const auto fit = [&](std::string_view name, std::size_t families, const auto& examples_in) {
    if (count == 2 || std::find(values + 2, values + count, name) != values + count)
      fmt::print("constexpr Calibration {}{{{:.3f}F}};\n", name,
                 fmt::join(tools::calibrate(families, examples_in), "F, "));
  };
  const auto print = [&](std::string_view name, const tools::Families& families, const detail::Recipe& recipe) {
    fit(name, families.size(), [&](std::size_t k) { return tools::examples_of(families[k], recipe); });
  };
  std::vector<std::pair<std::string, std::string>> structures;
  std::ifstream table(values[1] + std::string("/rfam-tune/structures.tsv"));
  for (std::string name, structure; table >> name >> structure;) structures.emplace_back(name, structure);
  fit("kConsensus", structures.size(), [&](std::size_t k) {
    return tools::base_pair_examples(
        read_alignment(fmt::format("{}/rfam-tune/ref/{}.fa", values[1], structures[k].first)), structures[k].second);
  });
  print("kStructure", rnas, detail::recipe_for({.structure = StructureOptions{}}, Alphabet::nucleotide));
  print("kLearnedProteins", proteins, detail::recipe_for({}, Alphabet::protein));
  print("kLearnedRna", rnas, detail::recipe_for({}, Alphabet::nucleotide));
  print("kLearnedDna", dnas, detail::recipe_for({}, Alphabet::nucleotide));
  print("kScored", proteins, detail::recipe_for({.mode = Mode::free_ends}, Alphabet::protein));
  print("kProbalign", proteins, detail::recipe_for({.preset = MsaPreset::probalign}, Alphabet::protein));
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
