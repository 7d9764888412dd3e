// The five-state sums in floats or doubles, with one power of two as the scale of each row.
#include <robustalign/ensemble/detail/learned/five_row.hpp>
#include <robustalign/ensemble/detail/matrix_product.hpp>
#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/pairwise/detail/replay.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/flush_to_zero.hpp>

namespace robustalign::detail {
namespace {

/// In bits. A row's largest sum is brought to 2^kTop, which leaves room for the greatest weights of one more row.
template <class T>
constexpr int kTop = std::numeric_limits<T>::max_exponent - 72;
/// 2^kFloorBits is added before every pair, in its row's scale. That is more than underflow can take, so sums are
/// never too small, and five_floor_is_harmless() bounds the excess.
template <class T>
constexpr int kFloorBits = std::numeric_limits<T>::min_exponent + 16;

/// A row's sums are its numbers times 2^exponent, and the largest number is about 2^largest.
struct RowScale {
  std::int64_t exponent;
  std::int64_t largest;
};

/// The odds of the pairs, a row at a time.
template <class T>
class OddsRows {
 public:
  OddsRows(const FiveStates& problem, const Stripes& stripes)
      : problem_(problem),
        stripes_(stripes),
        size_(stripes.size()),
        memory_((Regime::kStride + problem.regime.gains.size() + kBlockRows) * size_ * sizeof(float)),
        features_(of_letters(Regime::kStride)),
        products_(features_ + problem.regime.gains.size() * size_) {
    Codes codes(size_);
    std::vector<float> factors(size_);
    std::fill(features_, products_, 0.0F);
    for (int j = 0; j < problem.n(); ++j) {
      const int place = stripes.places()[j];
      codes[place] = problem.codes_b[j];
      factors[place] = problem.b.terms[j].factor;
    }
    for (std::size_t k = 0; k < problem.regime.gains.size(); ++k) {
      float* const row = features_ + k * size_;
      const float* const features = &problem.b.features[k];
      const float gain = problem.regime.gains[k];
      for (int j = 0; j < problem.n(); ++j) row[stripes.places()[j]] = gain * features[j * kFeatures];
    }
    std::array<bool, Regime::kStride> done{};
    for (const Code code : problem.codes_a) {
      if (std::exchange(done[code], true)) continue;
      const float* const by_code = &problem.regime.odds[code * Regime::kStride];
      std::ranges::transform(codes, factors, of_letters(code),
                             [&](Code b, float factor) { return by_code[b] * factor; });
    }
  }

  void fill(int i, T* odds) {
    const bool has_features = !problem_.regime.gains.empty();
    if (const int first = i - i % kBlockRows; has_features && first != first_of_products_) {
      std::fill_n(products_, kBlockRows * size_, 0.0F);
      if (!problem_.further.empty()) start_from_further(first);
      multiply_add({&problem_.a.features[first * kFeatures], features_, products_, kBlockRows, kFeatures, size_});
      first_of_products_ = first;
    }
    kernel_({size_, problem_.a.terms[i].factor, of_letters(problem_.codes_a[i]),
             has_features ? products_ + i % kBlockRows * size_ : nullptr, odds});
  }

 private:
  /// The odds of a letter against each column, times the column's factor.
  float* of_letters(int code) const { return memory_.as<float>() + code * size_; }

  void start_from_further(int first) {
    const int n = problem_.n();
    for (int i = first; i < std::min(first + kBlockRows, problem_.m()); ++i) {
      float* const row = products_ + (i - first) * size_;
      const float* const further = &problem_.further[static_cast<std::size_t>(i) * n];
      for (int j = 0; j < n; ++j) row[stripes_.places()[j]] = further[j];
    }
  }

  const FiveStates& problem_;
  const Stripes& stripes_;
  int size_;
  Scratch memory_;
  /// [k * size + place], with the gains.
  float* features_;
  /// The products of the features, for one block of rows.
  float* products_;
  int first_of_products_ = -1;
  void (*kernel_)(const OddsRow<T>&) = five_kernels(T{}).odds;
};

/// The weights of a sweep from the start of both sequences, or from their ends.
template <class T>
class Direction {
 public:
  /// Before the first row. The scale never goes below this, in which a start weighs 2^kTop.
  static constexpr RowScale kFirstScale{-kTop<T>, kTop<T>};

  Direction(const FiveStates& problem, const Stripes& stripes, bool backward)
      : problem_(problem),
        to_next_(backward ? -1 : 1),
        after_(backward ? &ResidueTerms::before : &ResidueTerms::after),
        before_(backward ? &ResidueTerms::after : &ResidueTerms::before),
        start_(backward ? &ResidueTerms::end : &ResidueTerms::start),
        memory_(8UL * stripes.size() * sizeof(T)) {
    const int size = stripes.size();
    const auto array = [&](int k) { return memory_.as<T>() + k * size; };
    // A reach is the product of the skips from the column at which this direction enters a stretch, up to column j.
    T long_reach = 1;
    for (int lane = 0; lane < stripes.lanes(); ++lane) {
      T short_reach = long_reach = 1;
      for (int k = 0; k < stripes.stretch(); ++k) {
        const int j = lane * stripes.stretch() + (backward ? stripes.stretch() - 1 - k : k);
        const ResidueTerms b = terms_or_zeros(problem.b, j);
        const T before_next = terms_or_zeros(problem.b, j + to_next_).*before_;
        short_reach *= b.short_skip;
        long_reach *= problem.regime.long_skip;
        const std::array<T, 7> values{b.*after_,
                                      before_next,
                                      b.short_skip,
                                      b.*start_,
                                      backward ? b.start : b.end,
                                      short_reach * before_next,
                                      long_reach * before_next};
        for (int which = 0; which < std::ssize(values); ++which) array(which)[stripes.places()[j]] = values[which];
      }
      array(7)[lane] = short_reach;
    }
    columns_ = {size, array(0), array(1), array(2), array(3), array(4), array(5), array(6), array(7), long_reach};
  }

  /// Runs the kernel on row i, and brings `scale` from the row before to this one. Returns the kernel's total.
  template <class Kernel>
  T sweep_row(int i, RowScale& scale, const T* odds, T* carry, Kernel kernel) const {
    const std::int64_t exponent = next_exponent(scale);
    const ResidueTerms a = problem_.a.terms[i];
    const FiveRowResult<T> result =
        kernel(FiveRow<T>{problem_.regime, columns_, a.*after_, terms_or_zeros(problem_.a, i + to_next_).*before_,
                          a.short_skip, static_cast<T>(a.*start_ * two_to(-exponent)),
                          two_to(scale.exponent - exponent), two_to(kFloorBits<T>), odds, carry});
    scale = {exponent, static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(double{result.largest}) >> 52) - 1023};
    return result.total;
  }

  static std::int64_t next_exponent(RowScale scale) {
    // The sums can dip for one row, where the weights before a pair are small. Following them would overflow the next.
    constexpr std::int64_t kSteepestFall = -2;
    return std::max(kFirstScale.exponent, scale.exponent + std::max(scale.largest - kTop<T>, kSteepestFall));
  }

 private:
  static T two_to(std::int64_t exponent) { return static_cast<T>(power_of_two(static_cast<double>(exponent))); }
  static ResidueTerms terms_or_zeros(const Side& side, int k) {
    return k >= 0 && k < std::ssize(side.terms) ? side.terms[k] : ResidueTerms{0, 0, 0};
  }

  const FiveStates& problem_;
  /// From a residue's index to that of the next in this direction: 1 or -1.
  int to_next_;
  float ResidueTerms::*after_;
  float ResidueTerms::*before_;
  float ResidueTerms::*start_;
  Scratch memory_;
  FiveColumns<T> columns_{};
};

/// Whether the floor under a row's pairs, in both directions, adds less than a millionth to Z in all.
///
/// Under one pair, one direction's floor adds itself times the other direction's sum through that pair. That is at most
/// about 2^(kFloorBits + forward.exponent + backward.exponent + largest), and there are 2^log2_cells pairs.
template <class T>
bool five_floor_is_harmless(RowScale forward, RowScale backward, double log2_z, double log2_cells) {
  constexpr std::int64_t kGreatestOdds = 32;  // bits; a forward row's floor meets sums that lack them
  const std::int64_t largest = std::max(backward.largest, forward.largest + kGreatestOdds);
  return static_cast<double>(forward.exponent + backward.exponent + largest + kFloorBits<T>) + log2_cells < log2_z - 20;
}

/// Appends the row's pairs that reach the threshold.
template <class T>
void list_pairs(int i, int n, const Stripes& stripes, const FiveProbabilities<T>& row, T least, WeightedPair* spare,
                std::vector<WeightedPair>& pairs) {
  const int lanes = stripes.lanes();
  const int stretch = stripes.stretch();
  WeightedPair* next = spare;
  for (int lane = 0; lane < lanes; ++lane) {
    if (row.greatest[lane] < least) continue;
    const T* p = row.probabilities + lane;
    for (int j = lane * stretch; j < std::min(n, (lane + 1) * stretch); ++j, p += lanes) {
      *next = {i, j, std::min(*p, T{1})};
      next += *p >= least ? 1 : 0;  // a branch would be taken at random
    }
  }
  pairs.insert(pairs.end(), spare, next);
}

template <class T>
std::optional<RegimePosterior> scaled_five_states(const FiveStates& problem, const RegimeRequest& request) {
  const FlushToZero flush;
  const Stripes stripes(problem.n(), sizeof(T));
  const std::size_t size = stripes.size();
  const std::size_t carry_size = FiveRow<T>::carry_size(stripes.size());
  const FiveKernels<T> kernels = five_kernels(T{});
  OddsRows<T> odds(problem, stripes);
  const Direction<T> from_end(problem, stripes, true);
  const Direction<T> from_start(problem, stripes, false);

  // Row x of the replay is that of the x-th residue from the end: its odds, and then its sums.
  std::vector<RowScale> scales(problem.m() + 1, Direction<T>::kFirstScale);
  Wide z;
  int rows_in_z = 0;
  const RowRecurrence<T> backward{
      problem.m(), 2 * size, carry_size,
      [&](T* row, T* carry) {
        std::fill_n(row, 2 * size, T{0});
        std::fill_n(carry, carry_size, T{0});
      },
      [&](int x, const T*, T* row, T* carry) {
        const int i = problem.m() - x;
        odds.fill(i, row);
        const T beginnings = from_end.sweep_row(i, scales[x] = scales[x - 1], row, carry,
                                                [&](const FiveRow<T>& at) { return kernels.backward(at, row + size); });
        if (x <= rows_in_z) return;
        rows_in_z = x;
        z += Wide(double{beginnings} * problem.a.terms[i].start).times_power_of_two(scales[x].exponent);
      }};

  const Scratch memory((carry_size + 3 * size) * sizeof(T));
  T* const carry = memory.as<T>();
  std::fill_n(carry, carry_size + 3 * size, T{0});
  if (request.rough_z_only) {
    for (int x = 1; x <= problem.m(); ++x) {
      heed_cancellation();
      backward.advance(x, nullptr, carry + carry_size, carry);
    }
    return RegimePosterior{z.log()};
  }
  FiveProbabilities<T> wanted{nullptr, 0, carry + carry_size, carry + carry_size + size, carry + carry_size + 2 * size};
  std::vector<WeightedPair> spare(size + 1);
  RegimePosterior posterior;
  posterior.pairs.reserve(32 * problem.codes_a.size());
  const double log2_cells = std::log2(1.0 * problem.m() * problem.n());
  RowScale scale = Direction<T>::kFirstScale;
  T threshold = 0;
  bool in_range = true;
  Replay<T>(backward).run([&](int x, const T* row) {
    if (x == problem.m()) threshold = static_cast<T>(request.threshold(posterior.log_z = z.log()));
    if (x == 0 || !in_range) return;
    const int i = problem.m() - x;
    // P(i, j) = (the forward sum before the pair) * (the backward sum with it) * 2^exponent / Z. The last factor may
    // lie outside the range of T, so each of the two sums takes its square root.
    const auto exponent = static_cast<double>(Direction<T>::next_exponent(scale) + scales[x].exponent);
    wanted.backward = row + size;
    wanted.root_factor = static_cast<T>(std::exp((exponent * std::numbers::ln2 - posterior.log_z) / 2));
    const T matched =
        from_start.sweep_row(i, scale, row, carry, [&](const FiveRow<T>& at) { return kernels.forward(at, wanted); });
    in_range = five_floor_is_harmless<T>(scale, scales[x], posterior.log_z * std::numbers::log2e, log2_cells);
    if (!in_range) return;
    list_pairs(i, problem.n(), stripes, wanted, threshold, spare.data(), posterior.pairs);
    require_room_for_pairs(posterior.pairs.size(), request.bytes);
    posterior.expected_pairs += matched;
    if (request.positions) posterior.matched_a.push_back(matched);
  });
  if (!in_range) return std::nullopt;
  for (int j = 0; request.positions && j < problem.n(); ++j)
    posterior.matched_b.push_back(wanted.column_sums[stripes.places()[j]]);
  return posterior;
}

}  // namespace

std::optional<RegimePosterior> scaled_regime_posterior(const FiveStates& problem, const RegimeRequest& request,
                                                       Precision precision) {
  return precision == Precision::floats ? scaled_five_states<float>(problem, request)
                                        : scaled_five_states<double>(problem, request);
}

}  // namespace robustalign::detail
