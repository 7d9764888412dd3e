#include <robustalign/jobs/pair/residue_query.hpp>

#include <algorithm>

namespace robustalign::jobs {
namespace {

/// Clang 14 cannot compile the result of ranges::equal_range.
template <class Pair>
std::span<const Pair> pairs_of(const std::vector<Pair>& pairs, int i) {
  return {std::ranges::lower_bound(pairs, i, {}, &Pair::i), std::ranges::upper_bound(pairs, i, {}, &Pair::i)};
}

}  // namespace

void ResidueQuery::declare(Options& options) {
  const auto parse = [this](std::string_view typed) { list_ = ResidueList(typed); };
  options.push_back({"residue", "LIST",
                     "In place of the alignment: which residues of B these of A correspond to, such as 75 or H64,90-95",
                     parse});
}

std::vector<ResidueQuery::Answer> ResidueQuery::answers(std::span<const int> positions, const Posterior& posterior,
                                                        const Alignment& core) {
  constexpr double kWorthListing = 0.01;
  std::vector<Answer> all;
  for (const int i : positions) {
    Answer& answer = all.emplace_back(Answer{i, {}, posterior.a.at(i).gap});
    for (const ResiduePair pair : pairs_of(core, i))
      answer.partners.push_back({pair.j, weight_of(posterior.pairs, pair), true});
    for (const WeightedPair& pair : pairs_of(posterior.pairs, i)) {
      if (pair.weight >= kWorthListing && !std::ranges::binary_search(core, pair.pair()))
        answer.partners.push_back({pair.j, pair.weight, false});
    }
    std::ranges::stable_sort(answer.partners, std::greater{}, &Answer::Partner::probability);
  }
  return all;
}

}  // namespace robustalign::jobs
