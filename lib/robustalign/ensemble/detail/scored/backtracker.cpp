#include <robustalign/ensemble/detail/scored/backtracker.hpp>

namespace robustalign::detail {
namespace {

/// Running shares of all but the last weight, out of 2^31.
template <std::size_t N>
std::array<std::uint32_t, N - 1> running_shares(const std::array<Wide, N>& weights) {
  std::array<Wide, N> sums = weights;
  for (std::size_t k = 1; k < N; ++k) sums[k] += sums[k - 1];
  std::array<std::uint32_t, N - 1> shares{};
  for (std::size_t k = 0; k + 1 < N && !sums.back().is_zero(); ++k) {
    shares[k] = static_cast<std::uint32_t>(std::lround((sums[k] / sums.back()).value() * 0x1p31));
  }
  return shares;
}

}  // namespace

// A forward sum is a sum of terms, one for each state before it, and a walk back takes a term with the chance
// term / sum. Along a path these cancel, to leave its weight / Z. Factors that all terms share are left out.
Backtracker::Backtracker(const Grid& grid, const Weights& weights, std::span<const ColumnSpan> band) {
  const SumOfWeights paths(grid, weights);
  const auto span_of = [&](int i) { return band.empty() ? ColumnSpan{0, grid.n()} : band[i]; };
  std::ptrdiff_t cells = 0;
  for (int i = 0; i < grid.m(); ++i) {
    row_offsets_.push_back(cells - span_of(i).first);
    cells += span_of(i).end - span_of(i).first;
  }
  choices_.reserve(cells);
  std::vector<Wide> endings;
  Wide ended = paths.of(grid.unmatched());
  // A last pair is dropped below this share of Z. `ended` is at most Z, so it can drop most of them before Z is known.
  const Wide too_rare(1e-20);
  const Wide z = sweep(
      grid, paths,
      [&](int i, const auto& above, const auto& row) {
        for (int j = span_of(i - 1).first + 1; j <= span_of(i - 1).end; ++j) {
          const Cell<Wide>& diagonal = above[j - 1];
          const Cell<Wide>& left = row[j - 1];
          const Wide start = grid.allows_overhang(i - 1, j - 1) ? paths.of(grid.overhang(i - 1, j - 1)) : Wide();
          const Wide after_down = grid.gaps_touch ? left.down : Wide();
          choices_.push_back(
              {running_shares(std::array{diagonal.match, diagonal.down, diagonal.right, start}),
               running_shares(
                   std::array{left.match * weights.open, after_down * weights.open, left.right * weights.extend}),
               running_shares(std::array{above[j].match * weights.open, above[j].down * weights.extend})});
          const Wide ending = paths.then(row[j].match, grid.overhang(grid.m() - i, grid.n() - j));
          if (ending < ended * too_rare || !grid.allows_overhang(grid.m() - i, grid.n() - j)) continue;
          ended += ending;
          endings.push_back(ending);
          last_pairs_.push_back({i - 1, j - 1});
        }
      },
      band);
  log_z_ = z.log();
  double sum = 0;
  for (std::size_t k = 0; k < endings.size(); ++k) {
    if (endings[k] < z * too_rare) continue;
    last_pairs_[last_pair_chances_.size()] = last_pairs_[k];
    last_pair_chances_.push_back(sum += (endings[k] / z).value());
  }
  last_pairs_.resize(last_pair_chances_.size());
  // Rounding must not give the empty alignment a chance that it does not have.
  const double with_pairs = 1 - (paths.of(grid.unmatched()) / z).value();
  for (double& chance : last_pair_chances_) chance = chance / sum * with_pairs;
}

Alignment Backtracker::draw(Random& random) const {
  Alignment alignment;
  const auto last = std::ranges::upper_bound(last_pair_chances_, random.uniform());
  if (last == last_pair_chances_.end()) return alignment;
  enum State { kMatch, kDown, kRight, kStart };
  const auto pick = [&](const auto& shares) {
    const auto roll = static_cast<std::uint32_t>(random() >> 33);
    int state = kMatch;
    for (const std::uint32_t share : shares) {
      if (roll < share) break;
      ++state;
    }
    return state;
  };
  ResiduePair at = last_pairs_[last - last_pair_chances_.begin()];
  alignment.reserve(std::min(at.i, at.j) + 1);
  for (int state = kMatch; state != kStart;) {
    const Choices& choices = choices_[row_offsets_[at.i] + at.j];
    if (state == kMatch) {
      alignment.push_back(at);
      state = pick(choices.before_match);
      at = {at.i - 1, at.j - 1};
    } else if (state == kDown) {
      state = pick(choices.before_down);
      --at.i;
    } else {
      state = pick(choices.before_right);
      --at.j;
    }
  }
  std::ranges::reverse(alignment);
  return alignment;
}

}  // namespace robustalign::detail
