#include <robustalign/msa/detail/confidence/row_link.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace robustalign::detail {
namespace {

constexpr float kStepsPerNat = 20;
constexpr float kEvenStep = 127.5F;

/// For each residue of the own row, the other row's residue in its column, or -1.
std::vector<int> partners_in_columns(std::span<const int> own, std::span<const int> theirs) {
  std::vector<std::pair<int, int>> by_column;
  for (int j = 0; j < std::ssize(theirs); ++j) by_column.emplace_back(theirs[j], j);
  if (!std::ranges::is_sorted(theirs)) std::ranges::sort(by_column);
  std::vector<int> partners(own.size(), -1);
  int next = 0;
  for (std::size_t i = 0; i < own.size(); ++i) {
    if (next < std::ssize(theirs) && theirs[next] == own[i]) {
      partners[i] = next++;
    } else if (const auto found = std::ranges::lower_bound(by_column, std::pair(own[i], 0));
               found != by_column.end() && found->first == own[i]) {
      partners[i] = found->second;
      next = found->second + 1;
    }
  }
  return partners;
}

/// Probabilities for each pair of residues that share a column, in order.
struct AlignedChances {
  AlignedChances(const Matches& matches, std::span<const int> partners, std::size_t other_length) {
    std::vector<float> of_pair(partners.size());
    std::vector<float> of_own(partners.size());
    std::vector<float> of_other(other_length);
    for (const auto [i, j, probability] : matches) {
      of_own[i] += probability;
      of_other[j] += probability;
      if (partners[i] == j) of_pair[i] = probability;
    }
    for (std::size_t i = 0; i < partners.size(); ++i) {
      if (partners[i] < 0) continue;
      together.push_back(of_pair[i]);
      matched.push_back((of_own[i] + of_other[partners[i]]) / 2);
    }
  }

  std::vector<float> together;
  /// That one of the two has any partner in the other's row; the mean of the two.
  std::vector<float> matched;
};

/// Over the values within `reach` of each one.
std::vector<float> running_means(std::span<const float> values, std::size_t reach) {
  std::vector<double> sums{0};
  for (const float value : values) sums.push_back(sums.back() + value);
  std::vector<float> means;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const std::size_t first = k - std::min(k, reach);
    const std::size_t end = std::min(values.size(), k + reach + 1);
    means.push_back(static_cast<float>((sums[end] - sums[first]) / static_cast<double>(end - first)));
  }
  return means;
}

/// For each pair of residues that share a column, 1 if a gap in either row follows it.
std::vector<float> gaps_after(std::span<const int> partners) {
  std::vector<float> gaps;
  for (std::size_t i = 0; i < partners.size(); ++i) {
    if (partners[i] >= 0) gaps.push_back(i + 1 < partners.size() && partners[i + 1] != partners[i] + 1 ? 1 : 0);
  }
  return gaps;
}

/// Wherever the probability rises along a diagonal, paths have come in from a gap or have started.
float expected_runs(const Matches& matches) {
  float runs = 0;
  auto diagonal = matches.begin();
  for (const auto [i, j, probability] : matches) {
    while (std::pair(diagonal->i, diagonal->j) < std::pair(i - 1, j - 1)) ++diagonal;
    runs += std::max(0.0F, probability - (diagonal->i == i - 1 && diagonal->j == j - 1 ? diagonal->probability : 0));
  }
  return runs;
}

}  // namespace

const std::array<float, 256> Chance::kValues = []() noexcept {
  std::array<float, 256> values{};
  for (std::size_t step = 1; step < values.size(); ++step)
    values[step] = static_cast<float>(logistic((static_cast<float>(step) - kEvenStep) / kStepsPerNat));
  values.back() = 1;
  return values;
}();

Chance::Chance(float probability) {
  constexpr float kNegligible = 0.002F;
  if (probability >= 1 - kNegligible) {
    step_ = 255;
  } else if (probability > kNegligible) {
    step_ = static_cast<std::uint8_t>(std::lrint(kEvenStep + kStepsPerNat * std::log(probability / (1 - probability))));
  }
}

RowLink::RowLink(int other_member, const Comparison& comparison, const Matches& pooled, std::span<const int> own,
                 std::span<const int> theirs)
    : other(other_member),
      identity(static_cast<float>(comparison.identity)),
      log_odds(static_cast<float>(comparison.log_odds.value_or(HUGE_VAL))) {
  for (const Match match : comparison.own_matches()) {
    pairs += match.probability;
    sureness += match.probability * match.probability;
  }
  sureness /= 1 + pairs;  // so that a few chance pairs do not look sure
  gap_rate = expected_runs(comparison.own_matches()) / (1 + pairs);

  const std::vector<int> partners = partners_in_columns(own, theirs);
  const AlignedChances direct(comparison.own_matches(), partners, theirs.size());
  const AlignedChances mixed(pooled, partners, theirs.size());
  const std::vector<float> nearby = running_means(direct.together, tuning::kNearbyPairs);
  const std::vector<float> region = running_means(direct.matched, tuning::kRegionPairs);
  const std::vector<float> gaps = running_means(gaps_after(partners), tuning::kRegionPairs);
  // A residue with no partner is never read, so it repeats the evidence before it.
  LinkEvidence evidence;
  for (std::size_t first = 0, k = 0; first < own.size(); first += kBlock) {
    std::array<LinkEvidence, kBlock> block;
    for (std::size_t i = first; i < first + kBlock; ++i) {
      if (i < own.size() && partners[i] >= 0) {
        evidence = {Chance(direct.together[k]),
                    Chance(direct.matched[k] - direct.together[k]),
                    Chance(mixed.together[k]),
                    Chance(mixed.matched[k] - mixed.together[k]),
                    Chance(nearby[k]),
                    Chance(region[k]),
                    Chance(gaps[k])};
        ++k;
      }
      block[i - first] = evidence;
    }
    if (blocks_.empty() || blocks_.back() != block) blocks_.push_back(block);
    block_of_.push_back(static_cast<int>(blocks_.size()) - 1);
  }
  blocks_.shrink_to_fit();
}

}  // namespace robustalign::detail
