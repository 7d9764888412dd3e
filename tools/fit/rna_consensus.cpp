// Fits the weights that turn the evidence for two columns into the probability that they pair.
#include "native_parts.hpp"
#include "regression.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/msa/detail/rna/consensus.hpp>

#include <fstream>

namespace robustalign::tools {
namespace {

/// In the reference's own columns. A family with no base pair is one whose structure is not known.
std::vector<Observation> base_pair_observations(const MultipleAlignment& reference, std::string structure) {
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
  const detail::RnaFolds folds(family, {}, kRnaLimits);
  std::vector<Observation> examples;
  for (const auto& [pair, terms] : detail::pair_evidence(family, columns, {}, folds, 1))
    examples.push_back(
        {terms, static_cast<double>(std::ranges::count(truth, pair)), 100.0 / static_cast<double>(structure.size())});
  return examples;
}

}  // namespace

std::vector<double> fit_rna_consensus(const FitInput& input) {
  std::vector<std::pair<std::string, std::string>> structures;
  std::ifstream table(input.data + "/rfam-tune/structures.tsv");
  for (std::string name, structure; table >> name >> structure;) structures.emplace_back(name, structure);
  structures = input.sample_of(structures);
  return logistic_regression(structures.size(), [&](std::size_t k) {
    return base_pair_observations(read_alignment(input.data + "/rfam-tune/ref/" + structures[k].first + ".fa"),
                                  structures[k].second);
  });
}

}  // namespace robustalign::tools
