#include <robustalign/msa/detail/large_family.hpp>

#include <robustalign/msa/detail/guide_tree.hpp>
#include <robustalign/pairwise/detail/completions.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>

#include <cmath>
#include <numeric>

namespace robustalign::detail {
namespace {

class CentreTree {
 public:
  CentreTree(std::span<const Codes> sequences, const Scoring& scoring, std::uint64_t seed, int threads)
      : sequences_(sequences),
        random_(seed, 1),
        threads_(threads),
        tree_{std::vector<Tree::Node>(sequences.size())},
        heights_(sequences.size()) {
    constexpr double kStepsPerNat = 16;
    const auto fixed = [&](double score) {
      return static_cast<std::int32_t>(
          std::lround(kStepsPerNat * std::clamp(score / scoring.matrix.units_per_nat(), -20.0, 20.0)));
    };
    scores_ = {code_count(scoring.matrix.alphabet()), {}, fixed(scoring.gaps.open), fixed(scoring.gaps.extend)};
    for (const double score : scoring.matrix.scores()) scores_.match.push_back(fixed(score));
    for (const Codes& codes : sequences) {
      self_scores_.push_back(std::accumulate(codes.begin(), codes.end(), 1.0, [&](double sum, Code c) {
        return sum + std::max(0, scores_.match[c * (scores_.codes + 1)]);
      }));
    }
    std::vector<int> all(sequences.size());
    std::iota(all.begin(), all.end(), 0);
    subtree(std::move(all));
  }

  Tree take() { return std::move(tree_); }

 private:
  static constexpr std::size_t kCentres = 64;

  double similarity(int x, int y) const {
    const double score = best_score({sequences_[x], sequences_[y], Mode::free_ends}, scores_);
    return std::min(1.0, score / std::min(self_scores_[x], self_scores_[y]));
  }

  /// Returns its root.
  int subtree(std::vector<int> members) {
    if (members.size() == 1) return members[0];
    random_.shuffle(members);  // the first are the centres
    const std::size_t centres = std::min(kCentres, members.size());
    std::vector<double> to_centres(members.size() * centres, 1);
    parallel_for(members.size(), threads_, [&](std::size_t k) {
      for (std::size_t c = 0; c < std::min(k, centres); ++c) {
        to_centres[k * centres + c] = similarity(members[k], members[c]);
        if (k < centres) to_centres[c * centres + k] = to_centres[k * centres + c];
      }
    });

    std::vector<std::vector<int>> groups(centres);
    std::vector<double> sums(centres * centres);
    for (std::size_t k = 0; k < members.size(); ++k) {
      const double* const row = &to_centres[k * centres];
      std::size_t nearest = k % centres;  // ties are dealt round, so that copies cannot pile up
      for (std::size_t c = 0; c < centres && k >= centres; ++c) nearest = row[c] > row[nearest] ? c : nearest;
      groups[nearest].push_back(members[k]);
      std::transform(row, row + centres, &sums[nearest * centres], &sums[nearest * centres], std::plus{});
    }
    std::vector<double> between(sums.size());
    for (std::size_t a = 0; a < centres; ++a) {
      for (std::size_t b = 0; b < centres; ++b) {
        between[a * centres + b] =
            (sums[a * centres + b] + sums[b * centres + a]) / static_cast<double>(groups[a].size() + groups[b].size());
      }
    }
    std::vector<int> roots;
    roots.reserve(2 * centres);
    for (std::vector<int>& group : groups) roots.push_back(subtree(std::move(group)));
    return graft(cluster(std::move(between), static_cast<int>(centres), Linkage::average), std::move(roots));
  }

  /// Adds the inner nodes of `top`, whose leaves are the given roots.
  int graft(const Tree& top, std::vector<int> roots) {
    std::vector<double> top_heights(roots.size());
    for (std::size_t k = roots.size(); k < top.nodes.size(); ++k) {
      Tree::Node node;
      const int first = top.nodes[k].children[0];
      double height = top_heights.emplace_back(top_heights[first] + top.nodes[first].length);
      for (const int child : top.nodes[k].children)
        height = std::max(height, heights_[node.children.emplace_back(roots[child])]);
      for (const int child : node.children) tree_.nodes[child].length = height - heights_[child];
      roots.push_back(static_cast<int>(tree_.nodes.size()));
      tree_.nodes.push_back(std::move(node));
      heights_.push_back(height);
    }
    return roots.back();
  }

  std::span<const Codes> sequences_;
  Random random_;
  int threads_;
  FixedScores<std::int32_t> scores_;
  std::vector<double> self_scores_;
  Tree tree_;
  std::vector<double> heights_;
};

}  // namespace

Tree tree_from_centres(std::span<const Codes> sequences, const Scoring& scoring, std::uint64_t seed, int threads) {
  return CentreTree(sequences, scoring, seed, threads).take();
}

std::vector<SequencePair> pairs_along(const Tree& tree, std::span<const std::vector<int>> members, std::uint64_t seed) {
  constexpr std::size_t kPartnersAcross = 16;
  constexpr std::size_t kMostAcross = 800;
  constexpr int kRandomPartners = 10;
  Random random(seed, 2);
  std::vector<SequencePair> pairs;
  const auto add = [&](int x, int y) {
    if (x != y) pairs.push_back({std::min(x, y), std::max(x, y)});
  };
  std::vector<std::vector<int>> below(members.begin(), members.end());
  for (std::size_t node = members.size(); node < tree.nodes.size(); ++node) {
    std::vector<int> large;
    for (const int child : tree.nodes[node].children) {
      std::vector<int> small = std::move(below[child]);
      if (small.size() > large.size()) std::swap(small, large);
      random.shuffle(small);
      const bool all = large.size() <= kPartnersAcross;
      const std::size_t count =
          all ? small.size() * large.size() : std::min(kMostAcross, small.size() * kPartnersAcross);
      for (std::size_t k = 0; k < count; ++k)
        add(small[k % small.size()], large[all ? k / small.size() : random.below(large.size())]);
      large.insert(large.end(), small.begin(), small.end());
    }
    below.push_back(std::move(large));
  }
  for (const int x : below.back()) {
    for (int k = 0; k < kRandomPartners; ++k) add(x, static_cast<int>(random.below(below.back().size())));
  }
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

}  // namespace robustalign::detail
