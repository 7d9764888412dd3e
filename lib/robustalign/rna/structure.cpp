#include <robustalign/rna/sankoff.hpp>

#include <algorithm>
#include <map>

namespace robustalign {

Alignment bracket_pairs(std::string_view structure) {
  Alignment pairs;
  std::vector<int> open;
  for (int k = 0; k < std::ssize(structure); ++k) {
    if (structure[k] == '(') open.push_back(k);
    if (structure[k] != ')') continue;
    if (open.empty()) return {};
    pairs.push_back({open.back(), k});
    open.pop_back();
  }
  return open.empty() ? pairs : Alignment{};
}

StructureSurvey survey_structures(const RnaEnsemble& ensemble, std::uint64_t samples, std::uint64_t seed,
                                  const Alignment& pattern) {
  constexpr std::uint64_t kAtOnce = 2048;
  StructureSurvey survey{samples};
  std::map<std::string, std::uint64_t> shapes;
  for (std::uint64_t first = 0; first < samples; first += kAtOnce) {
    for (const RnaAlignment& sample : ensemble.sample(seed, first, std::min(kAtOnce, samples - first))) {
      const auto in_a = [](const PairMatch& match) { return ResiduePair{match.left.i, match.right.i}; };
      const auto held = [&](ResiduePair pair) { return std::ranges::binary_search(sample.structure, pair, {}, in_a); };
      survey.with_pattern += std::ranges::all_of(pattern, held) ? 1 : 0;
      ++shapes[shape_of(sample.structure)];
    }
  }
  survey.shapes.assign(shapes.begin(), shapes.end());
  std::ranges::stable_sort(survey.shapes, std::greater{}, [](const auto& shape) { return shape.second; });
  return survey;
}

std::string consensus_structure(const RnaAlignment& alignment, const GappedRows& rows) {
  std::vector<std::size_t> column_of;
  for (std::size_t column = 0; column < rows.a.size(); ++column) {
    if (rows.a[column] != '-') column_of.push_back(column);
  }
  // The rows of a local alignment run from its first pair to its last.
  const Alignment& pairs = alignment.pairs;
  if (!pairs.empty() && std::ssize(column_of) == pairs.back().i - pairs.front().i + 1)
    column_of.insert(column_of.begin(), pairs.front().i, 0);
  std::string marks(rows.a.size(), '.');
  for (const PairMatch& match : alignment.structure) {
    marks[column_of.at(match.left.i)] = '(';
    marks[column_of.at(match.right.i)] = ')';
  }
  return marks;
}

std::string shape_of(std::span<const PairMatch> structure) {
  struct Open {
    int end = 0;
    int children = 0;
    std::string inside;
  };
  std::vector<Open> open{{std::numeric_limits<int>::max()}};
  const auto close_before = [&](int position) {
    while (open.back().end < position) {
      const Open done = std::move(open.back());
      open.pop_back();
      ++open.back().children;
      open.back().inside += done.children == 1 ? done.inside : "[" + done.inside + "]";  // one child continues the stem
    }
  };
  for (const PairMatch& match : structure) {
    close_before(match.left.i);
    open.push_back({match.right.i});
  }
  close_before(std::numeric_limits<int>::max());
  return structure.empty() ? "_" : open.back().inside;
}

}  // namespace robustalign
