// Sums over the structures of bases i to j, where b is the weight of an unpaired base in a multiloop:
//
//   paired(i, j)  i pairs with j       = bias * [hairpin + two-pair loops + closing * several(i + 1, j - 1)]
//   branch(i, j)  one stem, from i     = b branch(i, j - 1) + stem * paired(i, j)
//   single(i, j)  one stem             = b single(i + 1, j) + branch(i, j)
//   several(i, j) two stems or more    = sum over k of some(i, k) branch(k + 1, j)
//   some(i, j)    one stem or more     = single(i, j) + several(i, j)
//
// They are stored by span d = j - i, so that each sum runs along whole rows. The outside pass takes
// the derivative of ln Z by each of them, in reverse order, and P(i, j) is paired times its derivative.
#include <robustalign/rna/detail/mccaskill.hpp>

#include <robustalign/rna/detail/mean_loops.hpp>
#include <robustalign/rna/detail/vector_sums.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/flush_to_zero.hpp>

namespace robustalign::detail {
namespace {

/// A row of n - d values for each span d. Rows have zeros on both sides, for sums that read past them.
template <class Real>
class BySpan {
 public:
  static constexpr int kMargin = kLongestLoop + 2;

  /// With `recent`, only the last few spans are kept.
  BySpan(int n, bool recent) : n_(n), recent_(recent), values_(start(recent ? kRecent - 1 : n) + n + kMargin) {}

  Real* operator[](int d) { return values_.data() + start(recent_ ? d % kRecent : d); }
  Real* cleared(int d) {
    std::fill_n((*this)[d], recent_ ? n_ : n_ - d, Real{});
    return (*this)[d];
  }

 private:
  static constexpr int kRecent = kLongestLoop + 4;

  std::size_t start(std::size_t row) const {
    return kMargin + row * (n_ + kMargin) - (recent_ ? 0 : row * (row - 1) / 2);
  }

  int n_;
  bool recent_;
  std::vector<Real> values_;
};

template <class Real, class AnyLoops>
class McCaskill {
 public:
  explicit McCaskill(const AnyLoops& loops)
      : loops_(loops),
        n_(loops.size()),
        unpaired_(loops.weights().multi_unpaired),
        exponents_(n_ + 1),
        paired_(n_, false),
        branch_(n_, false),
        some_(n_, false) {}

  std::optional<PairProbabilities> run(double min_probability) {
    if (!inside()) return std::nullopt;
    sum_exterior();
    PairProbabilities result{before_[n_].log()};
    if (!outside(min_probability, result.pairs)) return std::nullopt;
    std::ranges::sort(result.pairs, {}, &WeightedPair::pair);
    return result;
  }

 private:
  static constexpr bool kScaled = std::is_same_v<Real, double>;
  static constexpr int kFirstSpan = kShortestHairpin + 1;
  using ByKind = std::array<BySpan<Real>, Loops::kKinds>;

  ByKind recent_by_kind() const { return {{{n_, true}, {n_, true}, {n_, true}}}; }
  static double plain(Real value) {
    if constexpr (kScaled)
      return value;
    else
      return value.value();
  }
  /// Takes a value, or a product of two, from the scales of their spans to that of span d.
  Real rescale(int d, int from, int other = 0) const {
    return Real(power_of_two(exponents_[from] + exponents_[other] - exponents_[d]));
  }

  /// Calls visit(p, span, weight in the scale of d), of the inner pair, for each small loop that (i, i + d) closes.
  template <class Visit>
  void for_each_small_loop(int i, int d, std::span<const Real> shrink, Visit visit) const {
    for (const auto [u, v] : Loops::kSmallLoops) {
      const int p = i + 1 + u;
      const int inner = d - 2 - u - v;
      if (inner >= kFirstSpan && loops_.can_pair(p, p + inner))
        visit(p, inner, Real(loops_.small_loop(i, i + d, p, p + inner)) * shrink[u + v]);
    }
  }

  /// By the number of unpaired bases in a loop that a pair of span d closes.
  std::array<Real, kLongestLoop + 1> shrink_factors(int d) const {
    std::array<Real, kLongestLoop + 1> factors{};
    for (int size = 0; size <= std::min(kLongestLoop, d - 2); ++size) factors[size] = rescale(d, d - 2 - size);
    return factors;
  }

  /// Sets `sums`, by kind, to the long loops' terms; term(kind, u, size) makes one, for sizes up to `longest`.
  template <class MakeTerm>
  void sum_long_loops(std::array<std::vector<Real>, Loops::kKinds>& sums, int count, int longest, MakeTerm term) {
    for (std::vector<Term<Real>>& list : terms_) list.clear();
    for (int size = 2; size <= std::min(longest, kLongestLoop); ++size) {
      for (int u = 0; u <= size; ++u) {
        if (const Loops::Kind kind = Loops::kind_of(u, size - u); kind != Loops::kSmall)
          terms_[kind].push_back(term(kind, u, size));
      }
    }
    for (int kind = 0; kind < Loops::kKinds; ++kind) {
      sums[kind].assign(count, Real{});
      add_terms(sums[kind].data(), count, terms_[kind]);
    }
  }

  /// A long loop weighs by_sides times a factor of each pair. `inner` holds paired times the inner pair's factor, so
  /// all loops of one shape add one shifted row. The closing pair's factor comes last. False if a sum is out of range.
  bool inside() {
    ByKind inner = recent_by_kind();
    BySpan<Real> single(n_, true);
    BySpan<Real> several(n_, true);
    std::array<std::vector<Real>, Loops::kKinds> long_loops;
    for (int d = kFirstSpan; d < n_; ++d) {
      heed_cancellation();
      const int count = n_ - d;
      exponents_[d] = exponents_[d - 1];
      const auto shrink = shrink_factors(d);
      sum_long_loops(long_loops, count, d - 2 - kFirstSpan, [&](int kind, int u, int size) {
        return Term<Real>{Real(loops_.weights().by_sides[u][size - u]) * shrink[size],
                          inner[kind][d - 2 - size] + 1 + u};
      });
      terms_[0].clear();
      for (int k = kFirstSpan; d - k - 1 >= kFirstSpan; ++k)
        terms_[0].push_back({rescale(d, k, d - k - 1), some_[k], branch_[d - k - 1] + k + 1});
      add_terms(several.cleared(d), count, terms_[0]);

      const Real from_nothing = rescale(d, 0);
      for (int i = 0; i < count; ++i) {
        Real sum{};
        if (loops_.can_pair(i, i + d)) {
          sum = Real(loops_.hairpin(i, i + d)) * from_nothing +
                Real(loops_.multiloop_closing(i, i + d)) * shrink[0] * several[d - 2][i + 1];
          const auto closing = loops_.closing_factors(i, i + d);
          for (int kind = 0; kind < Loops::kKinds; ++kind) sum += Real(closing[kind]) * long_loops[kind][i];
          for_each_small_loop(i, d, shrink, [&](int p, int span, Real weight) { sum += weight * paired_[span][p]; });
          sum = sum * Real(loops_.bias(i, i + d));
          branch_[d][i] = Real(loops_.multiloop_branch(i, i + d)) * sum;
        }
        paired_[d][i] = sum;
        branch_[d][i] += unpaired_ * branch_[d - 1][i];
        single[d][i] = unpaired_ * single[d - 1][i + 1] + branch_[d][i];
        some_[d][i] = single[d][i] + several[d][i];
      }
      if (!normalise(d, {paired_[d], some_[d], branch_[d], single[d], several[d]})) return false;
      for (int i = 0; i < count; ++i) {
        const auto factors =
            loops_.can_pair(i, i + d) ? loops_.inner_factors(i, i + d) : std::array<double, Loops::kKinds>{};
        for (int kind = 0; kind < Loops::kKinds; ++kind) inner[kind][d][i] = Real(factors[kind]) * paired_[d][i];
      }
    }
    return true;
  }

  /// Keeps the largest value of a span from growing far above 1. False if one is out of range.
  bool normalise(int d, const std::array<Real*, 5>& rows) {
    if constexpr (kScaled) {
      double total = 0;
      for (int i = 0; i < n_ - d; ++i) total += rows[0][i] + rows[1][i];
      if (!std::isfinite(total)) return false;
      if (total < 0x1p32) return true;
      exponents_[d] += std::ilogb(total);
      const double factor = std::ldexp(1.0, -std::ilogb(total));
      for (double* row : rows) std::transform(row, row + n_ - d, row, [&](double value) { return value * factor; });
    }
    return true;
  }

  /// The sums for the bases before each position, and for those from it on. They are not scaled, and Z = before[n].
  ///
  ///   before[j + 1] = before[j] + sum over i of before[i] stem(i, j)
  ///   after[i]      = after[i + 1] + sum over j of stem(i, j) after[j + 1]
  void sum_exterior() {
    before_.assign(n_ + 1, Wide(1));
    after_ = before_;
    const auto stem = [&](int i, int j) {
      return loops_.can_pair(i, j)
                 ? (Wide(paired_[j - i][i]) * Wide(loops_.exterior_stem(i, j))).times_power_of_two(exponents_[j - i])
                 : Wide();
    };
    for (int j = 0; j < n_; ++j) {
      before_[j + 1] = before_[j];
      for (int i = 0; i + kFirstSpan <= j; ++i) before_[j + 1] += before_[i] * stem(i, j);
    }
    for (int i = n_ - 1; i >= 0; --i) {
      after_[i] = after_[i + 1];
      for (int j = i + kFirstSpan; j < n_; ++j) after_[i] += stem(i, j) * after_[j + 1];
    }
  }

  /// Each name here is the derivative of ln Z by the scaled sum of that name. With ' for that, and without the scales:
  ///
  ///   some'(i, j)    = sum over k of several'(i, k) branch(j + 1, k)
  ///   several'(i, j) = some'(i, j) + closing * bias * paired'(i - 1, j + 1)
  ///   single'(i, j)  = some'(i, j) + b single'(i - 1, j)
  ///   branch'(i, j)  = single'(i, j) + b branch'(i, j + 1) + sum over h of several'(h, j) some(h, i - 1)
  ///   paired'(i, j)  = stem * branch'(i, j) + before[i] * exterior stem * after[j + 1] / Z
  ///                    + sum over the pairs (p, q) around it of two-pair loop * bias * paired'(p, q)
  ///
  /// False if a derivative is out of range.
  bool outside(double min_probability, std::vector<WeightedPair>& pairs) {
    ByKind closing = recent_by_kind();
    BySpan<Real> paired(n_, true);
    BySpan<Real> single(n_, true);
    BySpan<Real> branch(n_, true);
    BySpan<Real> several(n_, false);
    std::array<std::vector<Real>, Loops::kKinds> long_loops;
    std::vector<Real> some;
    for (int d = n_ - 1; d >= kFirstSpan; --d) {
      heed_cancellation();
      const int count = n_ - d;
      sum_long_loops(long_loops, count, n_ - 3 - d, [&](int kind, int u, int size) {
        return Term<Real>{Real(loops_.weights().by_sides[u][size - u]) * rescale(d + 2 + size, d),
                          closing[kind][d + 2 + size] - 1 - u};
      });
      some.assign(count, Real{});
      branch.cleared(d);
      for (int k = kFirstSpan; d + k + 1 < n_; ++k) {  // the span of the other part
        const Real factor = rescale(d + k + 1, d, k);
        const Term<Real> to_right{factor, several[d + k + 1], branch_[k] + d + 1};
        const Term<Real> to_left{factor, several[d + k + 1], some_[k]};
        add_terms(some.data(), count - k - 1, {&to_right, 1});
        add_terms(branch[d] + k + 1, count - k - 1, {&to_left, 1});
      }

      const Real grow = d + 1 < n_ ? unpaired_ * rescale(d + 1, d) : Real{};
      const auto shrink = shrink_factors(d);
      const Wide scale_over_z = Wide(1).times_power_of_two(exponents_[d]) / before_[n_];
      single.cleared(d);
      for (BySpan<Real>& of_kind : closing) of_kind.cleared(d);
      for (int i = 0; i < count; ++i) {
        const int j = i + d;
        several[d][i] += some[i];
        single[d][i] = some[i] + grow * single[d + 1][i - 1];
        branch[d][i] += single[d][i] + grow * branch[d + 1][i];
        // What underflowed inside was below 2^-1022, and matters only if its derivative is huge.
        constexpr double kLargest = 0x1p900;
        if (kScaled && !(plain(branch[d][i]) < kLargest)) return false;
        if (!loops_.can_pair(i, j)) continue;

        Real sum = paired[d][i] + Real(loops_.multiloop_branch(i, j)) * branch[d][i];
        const Wide exterior = before_[i] * Wide(loops_.exterior_stem(i, j)) * after_[j + 1] * scale_over_z;
        if constexpr (kScaled)
          sum += exterior.value();
        else
          sum += exterior;
        const auto inner = loops_.inner_factors(i, j);
        for (int kind = 0; kind < Loops::kKinds; ++kind) sum += Real(inner[kind]) * long_loops[kind][i];
        if (kScaled && !(plain(sum) < kLargest)) return false;

        const double probability = std::min(1.0, plain(sum * paired_[d][i]));
        if (probability >= min_probability && probability > 0) pairs.push_back({i, j, probability});
        sum = sum * Real(loops_.bias(i, j));
        const auto outer = loops_.closing_factors(i, j);
        for (int kind = 0; kind < Loops::kKinds; ++kind) closing[kind][d][i] = Real(outer[kind]) * sum;
        several[d - 2][i + 1] += Real(loops_.multiloop_closing(i, j)) * shrink[0] * sum;
        for_each_small_loop(i, d, shrink, [&](int p, int span, Real weight) { paired[span][p] += weight * sum; });
      }
      paired.cleared(d);
    }
    return true;
  }

  const AnyLoops& loops_;
  int n_;
  Real unpaired_;
  /// The sums of span d are held divided by 2 to this power.
  std::vector<int> exponents_;
  BySpan<Real> paired_;
  BySpan<Real> branch_;
  BySpan<Real> some_;
  std::vector<Wide> before_;
  std::vector<Wide> after_;
  std::array<std::vector<Term<Real>>, Loops::kKinds> terms_;
};

}  // namespace

template <class Real, class AnyLoops>
std::optional<PairProbabilities> mccaskill(const AnyLoops& loops, double min_probability) {
  const FlushToZero flush;
  return McCaskill<Real, AnyLoops>(loops).run(min_probability);
}

template std::optional<PairProbabilities> mccaskill<double>(const Loops&, double);
template std::optional<PairProbabilities> mccaskill<Wide>(const Loops&, double);
template std::optional<PairProbabilities> mccaskill<double>(const MeanLoops&, double);

}  // namespace robustalign::detail
