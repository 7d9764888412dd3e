#include <robustalign/msa/detail/confidence/evidence.hpp>

#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

/// The share of the pooled probability that lies in the column. Unlike that probability, it is not diluted by rows that
/// lack the region. The floor stands for what the cutoffs dropped.
float agreement(float pooled, float elsewhere, float pairs) {
  return pooled / (pooled + elsewhere + tuning::kChanceFloor * std::max(pairs, 1.0F));
}

/// The log odds of a probability, scaled to about [-2, 2].
float odds_term(float p) {
  return std::log((p + tuning::kChanceFloor) / (std::max(0.0F, 1 - p) + tuning::kChanceFloor)) / 3;
}

float count_term(float count) {
  return std::log(count) / 3;
}

}  // namespace

void ColumnEvidence::Cut::add(const RowLink& link, const LinkEvidence& evidence) {
  const float p = evidence.direct.value();
  const float weight = link.sureness * link.sureness * link.sureness * link.sureness;
  pairs += 1;
  direct += p;
  elsewhere += evidence.elsewhere.value();
  pooled += evidence.pooled.value();
  pooled_elsewhere += evidence.pooled_elsewhere.value();
  nearby += evidence.nearby.value();
  region += evidence.region.value();
  gaps += evidence.gaps.value();
  identity += link.identity;
  gap_rate += link.gap_rate;
  link_pairs += link.pairs;
  sureness += link.sureness;
  authority += weight;
  by_authority += weight * p;
  greatest_direct = std::max(greatest_direct, p);
  greatest_nearby = std::max(greatest_nearby, evidence.nearby.value());
  least_nearby = std::min(least_nearby, evidence.nearby.value());
  greatest_log_odds = std::max(greatest_log_odds, link.log_odds);
}

template <class Visit>
void ColumnEvidence::for_each_compared(Visit visit) const {
  for (int u = 0; u < std::ssize(residues_); ++u) {
    for (const RowLink& link : alignment_.links[residues_[u].member]) {
      if (const int v = leaf_of_[link.other]; v >= 0) visit(u, v, link, link.at(residues_[u].position));
    }
  }
}

void ColumnEvidence::load(std::span<const ColumnResidue> residues) {
  residues_ = residues;
  const auto leaves = static_cast<int>(residues.size());
  for (int u = 0; u < leaves; ++u) leaf_of_[residues[u].member] = u;
  edges_.clear();
  for_each_compared([&](int u, int v, const RowLink&, const LinkEvidence& pair) {
    const float by_all = agreement(pair.pooled.value(), pair.pooled_elsewhere.value(), 1) * pair.region.value();
    edges_.push_back({u, v, (pair.direct.value() + by_all) / 2});
  });
  tree_.build(leaves, edges_);

  cuts_.assign(joins().size(), {});
  for_each_compared(
      [&](int u, int v, const RowLink& link, const LinkEvidence& pair) { cuts_[tree_.join_of(u, v)].add(link, pair); });
  for (const ColumnResidue residue : residues) leaf_of_[residue.member] = -1;

  nodes_.assign(leaves, {});
  for (std::size_t k = 0; k < cuts_.size(); ++k) {
    const Node left = nodes_[joins()[k].left];
    const Node right = nodes_[joins()[k].right];
    const float across = left.leaves * right.leaves * cuts_[k].direct / std::max(cuts_[k].pairs, 1.0F);
    nodes_.push_back({left.leaves + right.leaves, left.inner + right.inner + across});
  }
}

bool ColumnEvidence::is_certain(std::size_t join) const {
  const Cut& cut = cuts_[join];
  return cut.pairs > 0 && cut.direct == cut.pairs && cut.nearby == cut.pairs &&
         nodes_[joins()[join].left].cohesion() > tuning::kCertainCohesion &&
         nodes_[joins()[join].right].cohesion() > tuning::kCertainCohesion;
}

// The letters are no term. The pair model has weighed them, and a row on the wrong copy of a repeat has the right ones.
CalibrationTerms ColumnEvidence::terms(std::size_t join) const {
  const Cut& cut = cuts_[join];
  const Node larger = nodes_[joins()[join].left];
  const Node smaller = nodes_[joins()[join].right];
  const auto in_column = static_cast<float>(residues_.size());
  const auto members = static_cast<float>(alignment_.family.size());
  const auto mean = [&](float sum) { return sum / std::max(cut.pairs, 1.0F); };
  const float log_odds = std::clamp(cut.greatest_log_odds, -tuning::kTellingLogOdds, tuning::kTellingLogOdds);
  return {odds_term(mean(cut.direct)), odds_term(mean(cut.elsewhere)), odds_term(mean(cut.pooled)),
          odds_term(agreement(cut.pooled, cut.pooled_elsewhere, cut.pairs)), odds_term(mean(cut.nearby)),
          odds_term(mean(cut.region)), odds_term(cut.authority > 0 ? cut.by_authority / cut.authority : 0),
          odds_term(cut.greatest_direct), odds_term(cut.greatest_nearby), odds_term(cut.least_nearby),
          std::sqrt(10 * mean(cut.gaps)),
          // Of the two rows as wholes.
          odds_term(mean(cut.sureness)), 2 * mean(cut.identity) - 1, cut.pairs > 0 ? std::asinh(log_odds) / 3 : 0,
          1 + odds_term(mean(cut.gap_rate)), count_term(1 + mean(cut.link_pairs)) - 1,
          // Of the two sides, and the whole column.
          odds_term(larger.cohesion()), odds_term(smaller.cohesion()), odds_term(nodes_.back().cohesion()),
          // Of how much evidence there is.
          cut.pairs > 0 ? 0.0F : 1.0F, count_term(1 + cut.pairs), count_term(larger.leaves), count_term(smaller.leaves),
          count_term(members), 2 * (larger.leaves + smaller.leaves) / in_column - 1, 2 * in_column / members - 1};
}

void for_each_column(const LinkedAlignment& alignment, int threads,
                     const std::function<void(int, const ColumnEvidence&)>& visit) {
  constexpr int kAtOnce = 32;  // columns, whose residues are gathered in one pass over the rows
  parallel_for((alignment.width + kAtOnce - 1) / kAtOnce, threads, [&](std::size_t part) {
    const int first = static_cast<int>(part) * kAtOnce;
    std::array<std::vector<ColumnResidue>, kAtOnce> by_column;
    for (int x = 0; x < alignment.family.size(); ++x) {
      const std::vector<int>& row = alignment.columns[x];
      for (auto at = std::ranges::lower_bound(row, first); at != row.end() && *at < first + kAtOnce; ++at)
        by_column[*at - first].push_back({x, static_cast<int>(at - row.begin())});
    }
    ColumnEvidence evidence(alignment);
    for (int k = 0; k < kAtOnce; ++k) {
      if (by_column[k].empty()) continue;
      heed_cancellation();
      evidence.load(by_column[k]);
      visit(first + k, evidence);
    }
  });
}

}  // namespace robustalign::detail
