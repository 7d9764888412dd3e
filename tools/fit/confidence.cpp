// Fits the weights that turn a residue's evidence into its confidence.
#include "native_parts.hpp"
#include "regression.hpp"

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/msa/detail/pipeline.hpp>
#include <robustalign/support/detail/random.hpp>

#include <fmt/format.h>

#include <filesystem>
#include <map>

namespace robustalign::tools {
namespace {

using Families = std::vector<MultipleAlignment>;

/// Every n-th reference of a benchmark, which is plenty for ten numbers. Each gives its first rows, and a third of
/// them only two.
Families references(const FitInput& input, const std::string& benchmark, std::size_t every) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(input.data + '/' + benchmark + "/ref"))
    paths.push_back(entry.path());
  std::ranges::sort(paths);
  Families families;
  for (std::size_t k = 0; k < paths.size(); k += every) {
    MultipleAlignment& rows = families.emplace_back(read_alignment(paths[k]));
    rows.resize(std::min<std::size_t>(rows.size(), k / every % 3 == 2 ? 2 : 16));
  }
  return families;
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

/// One for each residue that shares its column: its evidence, and the share of its partners that are true ones.
/// `truth` has the reference's column of each residue, by record.
void observe(const detail::BackboneEvidence& found, const detail::Columns& truth, std::vector<Observation>& all) {
  const detail::Family& family = found.family;
  const auto for_each_residue = [&](auto visit) {
    for (int x = 0; x < family.backbone; ++x) {
      const detail::Member& member = family.members[x];
      for (int i = 0; i < member.length() && !found.kinship.is_stranger(x); ++i) {
        if (member.codes[i] != detail::unknown_code(family.alphabet)) visit(x, i, truth[member.record][i]);
      }
    }
  };
  std::map<int, std::vector<int>> true_columns;
  for_each_residue([&](int x, int i, int column) { true_columns[found.columns[x][i]].push_back(column); });
  for_each_residue([&](int x, int i, int column) {
    const detail::Evidence& evidence = found.evidence[x][i];
    // The evidence takes the members to be related, so those that may not be are left out.
    if (evidence.others == 0 || column == detail::kUncounted || found.kinship.related[x] <= 0.5) return;
    const auto same = static_cast<double>(std::ranges::count(true_columns[found.columns[x][i]], column));
    all.push_back({evidence.terms(), (same - 1) / evidence.others, 1 / std::sqrt(family.backbone)});
  });
}

/// From our own alignment, and from one by best paths alone, which errs as other programs do.
std::vector<Observation> observations_of(const MultipleAlignment& reference, const detail::Recipe& recipe) {
  using detail::FamilyTask;
  const std::vector<Sequence> sequences = unaligned_sequences(reference);
  Families blocks;
  for (const Sequence& sequence : sequences) blocks.push_back({sequence});
  const detail::BackboneEvidence own = detail::backbone_evidence(FamilyTask::align, recipe, blocks, {});
  if (!detail::uses_calibration(recipe, own.family)) return {};
  const MsaOptions plain{
      .alphabet = recipe.alphabet(), .mode = Mode::global, .beta = 0.7, .consistency_rounds = 0, .confidence = false};
  const MultipleAlignment poorer = align_compactly(blocks, plain).gapped();
  const detail::Columns truth = detail::counted_columns(reference);
  std::vector<Observation> all;
  observe(own, truth, all);
  observe(detail::backbone_evidence(FamilyTask::assess, recipe, {&poorer, 1}, {}), truth, all);
  return all;
}

}  // namespace

std::vector<double> fit_confidence(const FitInput& input, const std::string& kind) {
  const std::map<std::string, MsaOptions> kinds{{"protein", {}},
                                                {"dna", {}},
                                                {"rna", {}},
                                                {"structure", {.structure = StructureOptions{}}},
                                                {"scored", {.mode = Mode::free_ends}},
                                                {"probalign", {.preset = MsaPreset::probalign}}};
  if (!kinds.contains(kind)) throw std::invalid_argument("there is no such part");
  const bool is_rna = kind == "rna" || kind == "structure";
  const Alphabet alphabet = is_rna || kind == "dna" ? Alphabet::nucleotide : Alphabet::protein;
  // There is no reference for real DNA, so some RNAs keep the simulations from making the fit too sure.
  Families families = alphabet == Alphabet::protein ? references(input, "homstrad", 2)
                                                    : references(input, "rfam-tune", is_rna ? 2 : 20);
  if (!is_rna) add_simulations(alphabet, families);
  families = input.sample_of(families);
  const detail::Recipe recipe = detail::recipe_for(kinds.at(kind), alphabet);
  return logistic_regression(families.size(), [&](std::size_t k) { return observations_of(families[k], recipe); });
}

}  // namespace robustalign::tools
