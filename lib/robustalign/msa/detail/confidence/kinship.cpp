#include <robustalign/msa/detail/confidence/kinship.hpp>

#include <robustalign/msa/family_alignment.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace robustalign::detail {
namespace {

double expected_pairs(const Matches& matches) {
  return std::accumulate(matches.begin(), matches.end(), 0.0, [](double sum, Match m) { return sum + m.probability; });
}

/// How many pairs of a sampled alignment are right. A pair is drawn with probability p, and is right with the same.
double expected_right_pairs(const Matches& matches) {
  return std::accumulate(matches.begin(), matches.end(), 0.0,
                         [](double sum, Match m) { return sum + m.probability * m.probability; });
}

/// How many residues could be paired, if two sequences of these lengths lay side by side as their sure pairs do. For
/// two reads it is their overlap.
int facing_residues(const Matches& matches, int m, int n) {
  const auto is_sure = [](Match match) { return match.probability > 0.5F; };
  const auto first = std::ranges::find_if(matches, is_sure);
  if (first == matches.end()) return std::min(m, n);
  const Match last = *std::find_if(matches.rbegin(), matches.rend(), is_sure);
  return std::min(first->i, first->j) + std::min(last.i - first->i, last.j - first->j) +
         std::min(m - last.i, n - last.j);
}

void raise_matched(std::vector<std::uint8_t>& matched, const Matches& matches, int Match::*position) {
  std::vector<float> sums(matched.size());
  for (const Match match : matches) sums[match.*position] += match.probability;
  for (std::size_t k = 0; k < sums.size(); ++k)
    matched[k] = std::max(matched[k], static_cast<std::uint8_t>(std::min(255.0F, 256 * sums[k])));
}

/// The edges of a spanning tree of greatest expected accuracy, by Prim's method. They connect all that is connected.
std::vector<SequencePair> spanning_tree(const ComparedPairs& compared) {
  const auto accuracy = [&](SequencePair pair) { return compared.accuracy[compared.cell(pair)]; };
  std::vector<SequencePair> edges;
  for (int y = 1; y < compared.size(); ++y) edges.push_back({0, y});
  // The edges before `next` are the tree so far. Each of the others joins a member y outside it to its best x inside.
  for (auto next = edges.begin(); next != edges.end(); ++next) {
    std::iter_swap(next, std::ranges::max_element(next, edges.end(), {}, accuracy));
    for (auto edge = next + 1; edge != edges.end(); ++edge)
      edge->x = accuracy({next->y, edge->y}) > accuracy(*edge) ? next->y : edge->x;
  }
  return edges;
}

}  // namespace

KinshipFinder::KinshipFinder(const Family& family)
    : family_(family), relations_(family.members.size()), parents_(first_numbers(family.size())) {
  for (const Member& member : family.members) matched_.emplace_back(member.codes.size());
}

int KinshipFinder::set_of(int x) {
  while (parents_[x] != x) x = parents_[x] = parents_[parents_[x]];
  return x;
}

bool KinshipFinder::binds(int x, int y, const Comparison& comparison) const {
  const int candidates = std::max(x, family_.backbone);  // each is a chance of a false relation
  if (comparison.log_odds.value() <= tuning::kClearLink + std::log(candidates)) return false;
  const Matches& matches = comparison.relating_matches();
  const double pairs = expected_pairs(matches);
  const int m = family_.members[x].length();
  const int n = family_.members[y].length();
  // Reads overlap at their ends. Two proteins that do so have the same tag, one at each end.
  const int facing = family_.alphabet == Alphabet::protein ? std::min(m, n) : facing_residues(matches, m, n);
  return pairs >= tuning::kShortStretch[family_.alphabet] || 2 * pairs >= facing;
}

void KinshipFinder::add(int x, int y, const Comparison& comparison) {
  const Matches& matches = comparison.relating_matches();
  Relation relation{y, static_cast<float>(comparison.log_odds.value()), static_cast<float>(expected_pairs(matches)),
                    static_cast<float>(expected_right_pairs(matches)), binds(x, y, comparison)};
  relations_[x].push_back(relation);
  relation.other = x;
  relations_[y].push_back(relation);
  if (!relation.binds) return;
  raise_matched(matched_[x], matches, &Match::i);
  raise_matched(matched_[y], matches, &Match::j);
  parents_[set_of(x)] = set_of(y);
}

void KinshipFinder::bind_uncompared_rows() {
  std::vector<int> first_of_block(family_.block_widths.size(), -1);
  for (int x = 0; x < family_.size(); ++x) {
    const int block = family_.members[x].block;
    if (block == Member::kLoose) continue;
    if (first_of_block[block] < 0) first_of_block[block] = x;
    const auto was_compared = [&](Relation with) { return with.other < std::max(x, family_.backbone); };
    if (std::ranges::any_of(relations_[x], was_compared)) continue;
    parents_[set_of(x)] = set_of(first_of_block[block]);
    std::ranges::fill(matched_[x], 255);
    const auto length = static_cast<float>(matched_[x].size());
    relations_[x].push_back({first_of_block[block], HUGE_VALF, length, length, true});
  }
}

// odds(x) = (mean over y of sqrt(odds(x, y)))^2, so that one lucky pair counts for less than in a plain mean. The core
// may have few members in the backbone, so the members that were placed beside x speak for it too.
double KinshipFinder::related_in_backbone(int x, const std::vector<bool>& core) const {
  double sum = 0;
  int compared = 0;
  double by_placed = 0;
  for (const Relation with : relations_[x]) {
    if (!core[with.other]) continue;
    if (with.other < family_.backbone) {
      sum += std::exp(std::min<double>(with.log_odds, tuning::kGreatestLogOdds) / 2);
      ++compared;
    } else if (with.binds) {
      by_placed = std::max(by_placed, logistic(with.log_odds - std::log(with.other)));
    }
  }
  return std::max(by_placed, compared > 0 ? logistic(2 * std::log(sum / compared)) : 0);
}

double KinshipFinder::covered_residues(int x, const std::vector<bool>& belongs) const {
  double covered = 0;
  bool is_bound = false;
  for (const Relation with : relations_[x]) {
    if (!belongs[with.other]) continue;
    covered = std::max<double>(covered, with.pairs);
    is_bound = is_bound || with.binds;
  }
  return is_bound ? std::max(covered, std::accumulate(matched_[x].begin(), matched_[x].end(), 0.0) / 255) : covered;
}

double KinshipFinder::surely_covered_residues(int x, const std::vector<bool>& belongs) const {
  double covered = 0;
  for (const Relation with : relations_[x]) {
    if (belongs[with.other] && with.log_odds > 0) covered = std::max<double>(covered, with.right_pairs);
  }
  return covered;
}

// The others are numbered from 1, by falling numbers of records.
void KinshipFinder::number_groups(const std::vector<bool>& belongs, int core_set, Kinship& kinship) {
  // Members of the core that do not belong are not shown to be related to each other, so each has a set of its own.
  const auto set_for = [&](int x) { return set_of(x) == core_set ? x : set_of(x); };
  std::vector<int> records(belongs.size());
  std::vector<int> sets;
  for (int x = 0; x < family_.size(); ++x) {
    if (belongs[x]) continue;
    if (records[set_for(x)] == 0) sets.push_back(set_for(x));
    records[set_for(x)] += family_.members[x].copies;
  }
  kinship.has_majority = 2 * std::accumulate(records.begin(), records.end(), 0) < std::ssize(family_.member_of);
  std::ranges::stable_sort(sets, std::greater{}, [&](int set) { return records[set]; });
  std::vector<int> numbers(belongs.size());
  for (int k = 0; k < std::ssize(sets); ++k) numbers[sets[k]] = k + 1;
  for (int x = 0; x < family_.size(); ++x) kinship.members[x].group = belongs[x] ? 0 : numbers[set_for(x)];
}

Kinship KinshipFinder::finish() {
  Kinship kinship = Kinship::of_all(family_.size());
  if (family_.size() == 1) return kinship;
  bind_uncompared_rows();
  std::vector<int> records(family_.members.size());
  for (int x = 0; x < family_.size(); ++x) records[set_of(x)] += family_.members[x].copies;
  const int core_set =
      set_of(std::ranges::max(first_numbers(family_.size()), {}, [&](int x) { return records[set_of(x)]; }));
  // Where nothing is bound, each member is judged against all the others.
  const bool has_core = records[core_set] > 1;
  std::vector<bool> core(records.size());
  for (int x = 0; x < family_.size(); ++x) core[x] = !has_core || set_of(x) == core_set;

  // Members are judged in order, so a placed one can rest on any neighbour that belongs.
  std::vector<bool> belongs(records.size());
  std::vector<bool> trusted = core;
  for (int x = 0; x < family_.size(); ++x) {
    const bool is_in_core = has_core && core[x];
    const bool is_shown_by_copies = is_in_core && family_.members[x].copies == records[core_set];
    double related = is_shown_by_copies ? 1 : x < family_.backbone ? related_in_backbone(x, core) : 0;
    for (const Relation with : relations_[x]) {
      // A neighbour is picked from the members before, so its odds are divided by their number.
      if (x < family_.backbone) break;
      const double of_pair = logistic(with.log_odds - std::log(std::max(x, with.other)));
      if (is_in_core && with.binds) related = std::max(related, of_pair);
      if (with.other < x) related = std::max(related, of_pair * kinship.members[with.other].related);
    }
    const double length = family_.members[x].length();
    const double covered = is_shown_by_copies ? length : std::min(length, covered_residues(x, trusted));
    const double coverage = std::min(1.0, std::max(related * covered, surely_covered_residues(x, trusted)) / length);
    kinship.members[x] = {related, coverage};
    const bool is_more_than_short =
        is_in_core || 2 * covered >= length || covered >= tuning::kShortStretch[family_.alphabet];
    belongs[x] = coverage >= kProbablyRelated || (related >= kProbablyRelated && is_more_than_short);
    trusted[x] = trusted[x] || belongs[x];
  }
  number_groups(belongs, core_set, kinship);
  return kinship;
}

void add_backbone(const ComparedPairs& compared, const Comparisons& learned, int threads, KinshipFinder& finder) {
  if (compared.pairs.empty() || compared.comparisons[0].log_odds) {
    for (std::size_t k = 0; k < compared.pairs.size(); ++k)
      finder.add(compared.pairs[k].x, compared.pairs[k].y, compared.comparisons[k]);
    return;
  }
  const std::vector<SequencePair> edges = spanning_tree(compared);
  parallel_in_order(edges.size(), threads, [&](std::size_t k) -> Delivery {
    return [&, k, comparison = learned.compare(edges[k].x, edges[k].y)] {
      finder.add(edges[k].x, edges[k].y, comparison);
    };
  });
}

}  // namespace robustalign::detail
