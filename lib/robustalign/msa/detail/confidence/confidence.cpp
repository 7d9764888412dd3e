#include <robustalign/msa/detail/confidence/confidence.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace robustalign::detail {
namespace {

/// Evidence takes the members to be related. This turns the probability that one is, at even prior odds, into that at
/// the prior odds of a sequence that a user has put in a family.
float allowing_for_strangers(double related) {
  return static_cast<float>(tuning::kMemberOdds * related / ((tuning::kMemberOdds - 1) * related + 1));
}

/// The votes of a newcomer's neighbours on one of its residues, each by the neighbour's weight.
struct Votes {
  /// From the neighbours that have a residue in the same column, or that would put the residue in another column.
  float cast = 0;
  /// For the residue's column; and the same, each times the tie of the neighbour's residue there.
  float for_column = 0;
  float tied = 0;
  /// For other columns.
  float against = 0;
  /// The neighbour's residue that is the best link to the column, or -1; and how good a link it is.
  int best = -1;
  float of_best = 0;
};

}  // namespace

ConfidenceModel::ConfidenceModel(const Family& family, const Kinship& kinship,
                                 std::span<const std::vector<Evidence>> evidence, const Calibration& calibration)
    : family_(family) {
  for (const Member& member : family.members) first_.push_back(first_.back() + member.length());
  holds_.reserve(first_.back());
  for (int x = 0; x < family.backbone; ++x) {
    for (const Evidence& each : evidence[x]) {
      // A residue that is alone in its column of the backbone meets only the roots that placed residues found. Their
      // outward chances hold all the doubt, so its own is 1.
      const double chance =
          each.others == 0
              ? 1
              : logistic(std::inner_product(calibration.begin(), calibration.end(), each.terms().begin(), 0.0));
      holds_.push_back(
          {static_cast<int>(holds_.size()), static_cast<float>(chance) * allowing_for_strangers(kinship.related[x])});
    }
  }
  holds_.resize(first_.back());
}

void ConfidenceModel::add(int member, double related, std::span<const Neighbour> neighbours, const Columns& columns) {
  const std::vector<int>& own = columns[member];
  std::vector<Votes> by_residue(own.size());
  for (const Neighbour& neighbour : neighbours) {
    const std::vector<int>& theirs = columns[neighbour.member];
    const auto weight = static_cast<float>(neighbour.weight);
    std::vector<int> present = theirs;
    std::ranges::sort(present);
    std::vector<float> matched(own.size());
    for (const auto [i, j, probability] : neighbour.matches) {
      Votes& votes = by_residue[i];
      matched[i] += probability;
      if (own[i] != theirs[j]) {
        votes.against += weight * probability;
        continue;
      }
      const int residue = first_[neighbour.member] + j;
      votes.for_column += weight * probability;
      votes.tied += weight * probability * tie(residue);
      const float merit = weight * probability * tie(residue) * (tuning::kLeastOutward + outward(holds_[residue].root));
      if (merit > votes.of_best) std::tie(votes.best, votes.of_best) = std::pair(residue, merit);
    }
    for (std::size_t i = 0; i < own.size(); ++i)
      by_residue[i].cast += weight * (std::ranges::binary_search(present, own[i]) ? 1 : matched[i]);
  }

  // Errors come together, so the root's outward chance already holds most of the doubt in a region. The mean vote of
  // several neighbours is therefore raised, in log odds, and only a power of their own ties is inherited.
  // With plurality = 1 - 1 / neighbours, so that a lone neighbour's vote stands as it is:
  //
  //   logit(agreed) = kVoteBonus plurality + (1 + kVoteSharpening plurality) logit(for_column / cast)
  //   tie           = if_related agreed (tied / for_column)^kInheritedTie
  float total = 0;
  for (const Neighbour& neighbour : neighbours) total += static_cast<float>(neighbour.weight);
  const float plurality = 1 - 1 / static_cast<float>(neighbours.size());
  const float if_related = allowing_for_strangers(related);
  for (int i = 0; i < std::ssize(own); ++i) {
    const Votes& votes = by_residue[i];
    const int residue = first_[member] + i;
    if (votes.best < 0) {
      // No neighbour's residue in this column matches it. It got the column only by lying next to residues that the
      // neighbours did place, which is still a little evidence.
      const float unopposed = std::max(tuning::kLeastUnopposed, 1 - votes.against / total);
      holds_[residue] = {residue, tuning::kUnvotedChance * unopposed * if_related};
      continue;
    }
    const float mean = std::clamp(votes.for_column / votes.cast, tuning::kLeastVote, 1 - tuning::kLeastVote);
    const auto agreed = static_cast<float>(logistic(
        tuning::kVoteBonus * plurality + (1 + tuning::kVoteSharpening * plurality) * std::log(mean / (1 - mean))));
    const float chance = if_related * agreed * std::pow(votes.tied / votes.for_column, tuning::kInheritedTie);
    const int root = holds_[votes.best].root;
    holds_[residue] = chance >= tuning::kWeakTie ? Hold{root, chance} : Hold{residue, chance * outward(root)};
  }
}

Confidences ConfidenceModel::finish(const Kinship& kinship, const Columns& columns, int width) const {
  // Calls visit(member, position, residue, column, how many rows it counts for).
  const auto for_each_residue = [&](auto visit) {
    for (int x = 0; x < family_.size(); ++x) {
      const Member& member = family_.members[x];
      const double copies = kinship.is_stranger(x) ? 0 : member.copies;
      for (int i = 0; i < member.length(); ++i)
        visit(x, i, first_[x] + i, columns[x][i], member.codes[i] == unknown_code(family_.alphabet) ? 0 : copies);
    }
  };
  // A residue's confidence is the mean of P(u ~ v) over the others v of its column. All residues of a root r lie in one
  // column. So with T(r) the sum of their ties, and S the sum of tie * share over the column, the sum factors:
  //
  //   sum over v of P(u ~ v) = tie(u) [T(r) - tie(u) + outward(r) (S - T(r) share(r))]
  //
  // Each residue counts once for each copy of its member, and u's own copies are homologous for sure.
  std::vector<float> ties_of_root(holds_.size());
  std::vector<double> shares(width);
  std::vector<double> counts(width);
  for_each_residue([&](int, int, int residue, int column, double count) {
    ties_of_root[holds_[residue].root] += static_cast<float>(count * tie(residue));
    shares[column] += count * tie(residue) * share(holds_[residue].root);
    counts[column] += count;
  });

  Confidences made{{}, std::vector<double>(columns.size()), std::vector<double>(width)};
  for (const std::vector<int>& row : columns) made.of_residues.emplace_back(row.size());
  std::vector<int> judged(columns.size());
  for_each_residue([&](int x, int i, int residue, int column, double count) {
    const double own_copies = std::max(0.0, count - 1);
    const double others = counts[column] - count + own_copies;
    if (others == 0) return;
    const int root = holds_[residue].root;
    const double same_root = ties_of_root[root] - count * tie(residue);
    const double other_roots = outward(root) * (shares[column] - ties_of_root[root] * share(root));
    const double chance = std::clamp((own_copies + tie(residue) * (same_root + other_roots)) / others, 0.0, 1.0);
    made.of_residues[x][i] = static_cast<float>(chance);
    made.of_members[x] += chance;
    ++judged[x];
    made.of_columns[column] += count * chance / counts[column];
  });
  for (std::size_t x = 0; x < judged.size(); ++x) made.of_members[x] /= std::max(1, judged[x]);
  for (double& chance : made.of_columns) chance = std::min(chance, 1.0);
  return made;
}

}  // namespace robustalign::detail
