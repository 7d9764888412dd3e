// Forward and backward sums in doubles, with one power of two as the scale of each row. With F(i, j) and B(i, j)
// the sums of what may precede and follow the pair (i, j), both without its odds,
//
//   P(i, j) = F(i, j) odds(i, j) B(i, j) / Z
//
// B is the F of the reversed sequences. A sum that lies far below its row's largest underflows, and yet the other
// direction may make it matter. So kFloor puts the error on the high side, and floor_is_harmless() bounds it.
#include <robustalign/ensemble/detail/scored/forward_backward.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/ensemble/detail/scored/probability_row.hpp>
#include <robustalign/ensemble/detail/scored/sum_row.hpp>
#include <robustalign/pairwise/detail/replay.hpp>
#include <robustalign/pairwise/detail/stripes.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/flush_to_zero.hpp>

#include <bit>

namespace robustalign::detail {
namespace {

/// Added to every F and B, in its row's scale. It is more than underflow can take, and times the least odds that
/// Weights lets through (e^-90, about 2^-130) it is still a normal number.
constexpr double kFloor = 0x1p-860;

Wide unmatched_weight(const Grid& grid, const Weights& weights) {
  return Wide::exp(grid.unmatched().cost(weights.open.log(), weights.extend.log()));
}

/// The sums of the paths from the start to each point, row by row.
///
/// A row begins with its Scale. The sums that precede each pair follow, from kHead on.
class ScaledRows {
 public:
  /// In bits: the row's sums are its numbers times 2^exponent.
  struct Scale {
    double exponent;
    /// log2 of the row's largest number.
    double largest;
  };

  static constexpr int kHead = Stripes::kWidest / sizeof(double);

  /// The padding of a reversed grid comes first, so that its places mirror those of the grid itself.
  ScaledRows(const Grid& grid, const Weights& weights, const Stripes& stripes, bool reversed)
      : grid_(grid),
        weights_(weights),
        width_(stripes.size()),
        places_(stripes.places() + (reversed ? width_ - 2 - grid.n() : 0)),
        profiles_(weights.by_position ? 1 : weights.codes),
        tables_((profiles_ + 2UL) * width_ * sizeof(double)),
        overhangs_(std::max(grid.m(), grid.n()) + 1, 1.0),
        extend_powers_(stripes.stretch() + 1, 1.0),
        z_(unmatched_weight(grid, weights)) {
    if (weights.by_position) {
      std::fill_n(odds(0), width_, 0);
    } else {
      fill_profiles();
    }
    const double extend = weights.extend.value();
    for (std::size_t k = 1; k < extend_powers_.size(); ++k) extend_powers_[k] = extend_powers_[k - 1] * extend;
    if (grid.mode != Mode::local) {
      const double open = grid.gaps_touch || grid.mode == Mode::global ? open_ : 0;
      for (std::size_t k = 1; k < overhangs_.size(); ++k) overhangs_[k] = k == 1 ? open : overhangs_[k - 1] * extend;
    }
    // The shorter overhang is the charged one, and it has the greater weight.
    fill_columns(odds(profiles_), [&](int j) { return overhangs_[j]; });
    fill_columns(odds(profiles_ + 1), [&](int j) { return overhangs_[grid.n() - 1 - j]; });
  }

  std::size_t row_size() const { return kHead + width_; }
  /// The sums of all paths, then of those that go down.
  std::size_t carry_size() const { return 2UL * width_; }
  /// The odds of residue i against each column. Scores by position have them only for the row that was made last.
  const double* odds_of(int i) const { return odds(weights_.by_position ? 0 : grid_.a[i]); }
  static Scale scale_of(const double* row) { return {row[0], row[1]}; }
  /// Z is whole once the last row is made.
  Wide z() const { return z_; }

  void start(double* row, double* carry) const {
    std::fill_n(row, row_size(), 0.0);
    std::fill_n(carry, carry_size(), 0.0);
    if (grid_.mode != Mode::global) return;
    for (int j = 0; j <= grid_.n(); ++j) carry[places_[j]] = overhangs_[j];
    carry[width_ + places_[0]] = open_;
  }

  /// Makes row i, from 1 to m, in the scale that brings the largest sum of the row above to about 1.
  /// A row that is made again, as in a replay, adds to Z only once.
  void advance(int i, const double* previous, double* row, double* carry) {
    if (weights_.by_position) fill_odds_by_position(i - 1);
    const bool open_ends = grid_.mode != Mode::global;
    const Scale above = scale_of(previous);
    const double exponent = above.exponent + above.largest;
    const SumRowResult result = fill_sum_row(
        {odds_of(i - 1), carry, carry + width_, row + kHead, width_, open_, extend_powers_.data(),
         grid_.gaps_touch ? 1.0 : 0.0, power_of_two(-above.largest), kFloor, open_ends ? odds(profiles_) : nullptr,
         odds(profiles_ + 1), power_of_two(std::min(-exponent, 1023.0)), overhangs_[i - 1], overhangs_[grid_.m() - i]});
    row[0] = exponent;
    row[1] = static_cast<double>(std::bit_cast<std::uint64_t>(result.largest) >> 52) - 1023;
    if (i <= rows_in_z_) return;
    rows_in_z_ = i;
    if (open_ends) {
      add_to_z(result.endings, exponent);
    } else if (i == grid_.m()) {
      // The corner holds the alignment with no pairs too, if its gaps may touch or it has just one.
      if (grid_.gaps_touch || grid_.n() == 0) z_ = {};
      add_to_z(carry[places_[grid_.n()]], exponent);
    }
  }

 private:
  void fill_profiles() const {
    const int codes = weights_.codes;
    std::vector<bool> used(codes);
    for (const Code code : grid_.a) used[code] = true;
    Codes columns(width_, codes);  // a code of their own for column 0 and the padding
    for (int j = 0; j < grid_.n(); ++j) columns[places_[j + 1]] = grid_.b[j];
    std::vector<double> of_code(codes + 1);
    for (int code = 0; code < codes; ++code) {
      if (!used[code]) continue;
      std::copy_n(&weights_.plain_match[code * codes], codes, of_code.begin());
      look_up(columns, of_code.data(), odds(code));
    }
  }
  void fill_odds_by_position(int i) const {
    const double* const first = &weights_.plain_match[weights_.place_of(grid_, {i, 0})];
    const std::ptrdiff_t step = grid_.is_reversed ? -1 : 1;
    double* const columns = odds(0);
    for (int j = 0; j < grid_.n(); ++j) columns[places_[j + 1]] = first[j * step];
  }
  template <class Value>
  void fill_columns(double* columns, Value value) const {
    std::fill_n(columns, width_, 0);
    for (int j = 0; j < grid_.n(); ++j) columns[places_[j + 1]] = value(j);
  }
  /// A row for each code; then for starts, and for ends.
  double* odds(int code) const { return tables_.as<double>() + static_cast<std::size_t>(code) * width_; }
  void add_to_z(double sum, double exponent) {
    z_ += Wide(sum).times_power_of_two(static_cast<std::int64_t>(exponent));
  }

  const Grid& grid_;
  const Weights& weights_;
  double open_ = weights_.open.value();
  int width_;
  /// Where each column lies in a striped row.
  const int* places_;
  int profiles_;
  Scratch tables_;
  /// The weight of an overhang, by its length.
  std::vector<double> overhangs_;
  std::vector<double> extend_powers_;
  Wide z_;
  int rows_in_z_ = 0;
};

/// Runs through the rows of a grid, keeping only the last.
class RollingRows {
 public:
  RollingRows(const Grid& grid, const Weights& weights, const Stripes& stripes, bool reversed)
      : rows_(grid, weights, stripes, reversed), memory_((2 * rows_.row_size() + rows_.carry_size()) * sizeof(double)) {
    rows_.start(row(0), row(2));
  }

  double* next() {
    if (++i_ % 8 == 0) heed_cancellation();
    rows_.advance(i_, row((i_ - 1) % 2), row(i_ % 2), row(2));
    return row(i_ % 2);
  }
  const ScaledRows& rows() const { return rows_; }

 private:
  double* row(int index) const { return memory_.as<double>() + index * rows_.row_size(); }

  ScaledRows rows_;
  Scratch memory_;
  int i_ = 0;
};

/// Whether the floor under a residue's pairs, in both directions, adds next to nothing to Z.
///
/// The floor in F(i, j) adds kFloor 2^forward.exponent odds(i, j) B(i, j) to Z, and odds B is one of the backward row's
/// sums. With the same for the floor in B, each adds at most about
///
///   kFloor 2^(forward.exponent + backward.exponent + largest)
bool floor_is_harmless(ScaledRows::Scale forward, ScaledRows::Scale backward, double log2_z) {
  constexpr double kSpareBits = 90;  // for 2^40 pairs, and 15 digits
  const double largest = std::max({0.0, forward.largest, backward.largest});
  return forward.exponent + backward.exponent + largest - log2_z < 860 - kSpareBits;
}

/// floor_is_harmless() for all residues, with an upper bound in place of the backward sums. It costs next to nothing,
/// and is enough for most pairs of a few hundred residues.
bool floor_is_harmless_by_bound(const Grid& grid, const Weights& weights, std::span<const ScaledRows::Scale> forward,
                                double log2_z) {
  const double open = weights.open.value();
  const double extend = weights.extend.value();
  // A path takes each residue of a in a pair or a gap, and may then skip any number of b's.
  const double along_row = 1 + open * std::min<double>(grid.n(), 1 / (1 - extend));
  std::vector<double> bits_by_code(weights.plain_match.size() / weights.codes);
  for (std::size_t code = 0; code < bits_by_code.size(); ++code) {
    const double best = std::ranges::max(std::span(weights.plain_match).subspan(code * weights.codes, weights.codes));
    bits_by_code[code] = std::log2(std::max(1.0, (best + std::max(open, extend)) * along_row));
  }
  // So no backward sum of residue i is above 2^bits, with bits summed over the residues from i on.
  double bits = 0;
  for (int i = grid.m() - 1; i >= 0; --i) {
    if (!floor_is_harmless(forward[i], {bits += bits_by_code[weights.by_position ? i : grid.a[i]], 0}, log2_z))
      return false;
  }
  return true;
}

}  // namespace

std::optional<double> scaled_log_z(const Grid& grid, const Weights& weights) {
  if (weights.plain_match.empty()) return std::nullopt;
  const FlushToZero flush;
  const Stripes stripes(grid.n() + 2, sizeof(double));
  RollingRows forward(grid, weights, stripes, false);
  std::vector<ScaledRows::Scale> scales(grid.m());
  for (ScaledRows::Scale& scale : scales) scale = ScaledRows::scale_of(forward.next());
  const double log_z = forward.rows().z().log();
  if (floor_is_harmless_by_bound(grid, weights, scales, log_z * std::numbers::log2e)) return log_z;
  const Grid reversed = grid.reversed();
  RollingRows backward(reversed, weights, stripes, true);
  for (int i = grid.m() - 1; i >= 0; --i) {
    if (!floor_is_harmless(scales[i], ScaledRows::scale_of(backward.next()), log_z * std::numbers::log2e))
      return std::nullopt;
  }
  return log_z;
}

std::optional<Posterior> scaled_posterior(const Grid& grid, const Weights& weights, const PosteriorOptions& options) {
  if (weights.plain_match.empty()) return std::nullopt;
  const FlushToZero flush;
  const Grid reversed = grid.reversed();
  const Stripes stripes(grid.n() + 2, sizeof(double));
  RollingRows forward(grid, weights, stripes, false);
  ScaledRows backward(reversed, weights, stripes, true);
  const RowRecurrence<double> backward_rows{
      grid.m(), backward.row_size(), backward.carry_size(),
      [&](double* row, double* carry) { backward.start(row, carry); },
      [&](int x, const double* previous, double* row, double* carry) { backward.advance(x, previous, row, carry); }};

  Posterior posterior;
  posterior.pairs.reserve(8 * grid.a.size());
  const int width = stripes.size();
  std::vector<WeightedPair> listed(width);
  std::vector<std::uint64_t> marks(width);
  const Scratch by_place(2UL * width * sizeof(double));
  const std::span<double> sums(by_place.as<double>(), 2UL * width);
  std::ranges::fill(sums, 0);
  bool in_range = true;
  double log2_z = 0;
  Replay<double>(backward_rows).run([&](int x, const double* from_end) {
    if (x == grid.m()) log2_z = backward.z().log() * std::numbers::log2e;
    if (x == 0 || !in_range) return;
    const int i = grid.m() - x;
    double* const from_start = forward.next();
    const ScaledRows::Scale scale = ScaledRows::scale_of(from_start);
    in_range = floor_is_harmless(scale, ScaledRows::scale_of(from_end), log2_z);
    if (!in_range) return;
    const auto exponent = static_cast<std::int64_t>(scale.exponent + ScaledRows::scale_of(from_end).exponent);
    double matched = 0;
    double entropy = 0;
    const int count = fill_probability_row(
        {forward.rows().odds_of(i), from_start + ScaledRows::kHead, from_end + ScaledRows::kHead + width - 1,
         (Wide(1).times_power_of_two(exponent) / backward.z()).value(), width, options.min_probability, i,
         listed.data(), marks.data(), options.positions ? sums.data() : nullptr, &sums[width], &matched, &entropy});
    // A threshold of 0 lets in column 0 and the padding.
    const auto pairs = count < width ? std::span(listed).first(count) : std::span(listed).subspan(1, grid.n());
    posterior.pairs.insert(posterior.pairs.end(), pairs.begin(), pairs.end());
    require_room_for_pairs(posterior.pairs.size(), options.limits.memory);
    if (options.positions) posterior.a.push_back(summarise_position(matched, entropy));
  });
  if (!in_range) return std::nullopt;
  for (int j = 1; options.positions && j <= grid.n(); ++j)
    posterior.b.push_back(summarise_position(sums[stripes.places()[j]], sums[width + stripes.places()[j]]));
  posterior.log_z = backward.z().log();
  return posterior;
}

}  // namespace robustalign::detail
