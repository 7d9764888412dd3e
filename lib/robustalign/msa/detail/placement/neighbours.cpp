#include <robustalign/msa/detail/placement/neighbours.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/support/detail/random.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// P(related) / distance^2, with floors that keep it above 0 and finite.
double weight_by_identity(const Comparison& comparison) {
  const double distance = tuning::kIdentityAtNoDistance - comparison.identity;
  return (comparison.log_odds ? tuning::kStrangersVote + logistic(*comparison.log_odds) : 1) / (distance * distance);
}

/// Below 40% the identity says little. The log odds per matched pair still tell a member of the newcomer's own clade
/// from the many members of another clade, which must not outvote it.
double weight_by_odds(const Comparison& comparison) {
  if (!comparison.log_odds) return 1;
  double pairs = 1;
  for (const Match match : comparison.matches) pairs += match.probability;
  const double nats =
      tuning::kLeastNatsPerPair + std::clamp(*comparison.log_odds / pairs, 0.0, tuning::kMostNatsPerPair);
  return nats * nats;
}

/// For each residue, the column with the most votes; -1 if it has none.
std::vector<int> likeliest_columns(int length, std::span<const WeightedPair> votes, const ColumnOrder& order) {
  std::vector<int> columns(length, -1);
  std::vector<double> greatest(length);
  for (const auto [i, place, weight] : votes) {
    if (weight <= greatest[i]) continue;
    greatest[i] = weight;
    columns[i] = order.column_at(place);
  }
  return columns;
}

}  // namespace

NeighbourFinder::NeighbourFinder(const Family& family, const Comparisons& model, const Columns& columns,
                                 std::optional<std::uint64_t> sample_seed)
    : family_(family),
      model_(model),
      sample_seed_(sample_seed),
      remembered_(family.remembered()),
      by_words_(family),
      by_columns_(family, columns),
      by_scores_(family) {}

void NeighbourFinder::add(int x, std::span<const int> columns) {
  by_words_.add(x);
  if (x < remembered_) by_columns_.add(x, columns);
}

// It takes the nearest member by k-mers, and then the nearest by columns, until nearly every residue i of x has enough
// support. With P a neighbour's match probabilities:
//
//   support(i) = sum over the neighbours of weight_by_identity * sum over j of P(i, j)^2
Neighbourhood NeighbourFinder::find(int x, Effort effort, const Columns& columns, const ColumnOrder& order) const {
  using tuning::kClearNeighbour;
  const std::size_t most = effort == Effort::thorough ? tuning::kMostThoroughNeighbours : tuning::kMostNeighbours;
  const int length = family_.members[x].length();
  const PreparedSequence own = model_.prepared(x);
  Neighbourhood found;
  std::vector<Neighbour>& neighbours = found.neighbours;
  std::vector<float> support(length);
  std::vector<NearMember> waiting{by_words_.nearest(x)};
  while (!waiting.empty()) {
    const Neighbour& latest = neighbours.emplace_back(compared_with(x, own, waiting.front(), effort));
    waiting.erase(waiting.begin());
    std::vector<WeightedPair> more = as_weighted_pairs(latest.matches);
    const double closeness = weight_by_identity(latest);
    for (WeightedPair& pair : more) {
      support[pair.i] += static_cast<float>(closeness * pair.weight * pair.weight);
      pair.j = order.place_of(columns[latest.member][pair.j]);
    }
    add_times(found.votes, latest.weight, std::move(more));
    // The later members of a very large family are many and have near relatives, so fewer neighbours will do.
    const bool has_plenty = x >= tuning::kFirstLateMember && neighbours.size() >= tuning::kLateNeighbours &&
                            neighbours[tuning::kLateNeighbours - 1].identity > tuning::kNearIdentity[family_.alphabet];
    if (neighbours.size() == most || has_plenty || has_enough_support(x, support)) break;
    // The first neighbour may have been a chance hit or a fragment, so the candidates are chosen again. If neither of
    // the first two is a clear relative, their columns would lead only to more strangers.
    const auto clear = std::ranges::count_if(
        neighbours, [&](const Neighbour& each) { return each.log_odds.value_or(kClearNeighbour) >= kClearNeighbour; });
    if (neighbours.size() == 2 && clear == 0) {
      if (std::vector<NearMember> by_score = by_scores_.nearest(x, most); !by_score.empty())
        waiting = std::move(by_score);
    } else if (neighbours.size() <= 2 || (clear == 1 && latest.log_odds >= kClearNeighbour)) {
      waiting = by_columns_.nearest(x, likeliest_columns(length, found.votes, order), most);
    }
    std::erase_if(waiting,
                  [&](NearMember next) { return std::ranges::count(neighbours, next.member, &Neighbour::member) > 0; });
  }
  return found;
}

Neighbour NeighbourFinder::compared_with(int x, const PreparedSequence& own, NearMember candidate,
                                         Effort effort) const {
  const int y = candidate.member;
  Neighbour neighbour{
      effort == Effort::thorough ? model_.compare(x, y) : model_.compare_near(x, own, y, candidate.identity), y};
  neighbour.weight = weight_by_identity(neighbour) * weight_by_odds(neighbour);
  if (sample_seed_) neighbour.matches = model_.samples(x, y, 1, Random(*sample_seed_ + x, y)())[0];
  return neighbour;
}

bool NeighbourFinder::has_enough_support(int x, std::span<const float> support) const {
  const float enough = tuning::kEnoughSupport[family_.alphabet];
  const Codes& codes = family_.members[x].codes;
  double lacking = 0;  // in residues
  for (std::size_t k = 0; k < codes.size(); ++k)
    lacking += codes[k] == unknown_code(family_.alphabet) ? 0 : std::max(0.0F, 1 - support[k] / enough);
  return lacking <
         std::min(tuning::kMostUnsupported, tuning::kMostUnsupportedShare * static_cast<double>(codes.size()));
}

}  // namespace robustalign::detail
