#include <robustalign/ensemble/detail/learned/relatives_profile.hpp>

#include <robustalign/ensemble/detail/learned/excerpt.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {
namespace {

using ProfileResidue = RelativesProfile::Residue;

const LearnedWeights& proteins() {
  return LearnedWeights::builtin(Alphabet::protein);
}

/// Each residue of one protein, as a profile of nothing else.
std::vector<ProfileResidue> residues_alone(const Prepared& sequence) {
  Excerpt whole(sequence);
  const Side& side = whole.side(proteins(), 0);
  const float log_skip = std::log(proteins().regimes[0].short_skip);
  std::vector<ProfileResidue> residues(sequence.codes.size());
  for (std::size_t k = 0; k < residues.size(); ++k) {
    ProfileResidue& residue = residues[k];
    const float* const features = &side.features[k * kFeatures];
    const ResidueTerms terms = side.terms[k];
    std::copy_n(features, Network::kShared, residue.own_features.begin());
    // This undoes LearnedWeights::side(). The bias takes in what the composition takes off.
    residue.own_terms = {(features[Network::kShared] + features[Network::kShared + 1]) / 2 + std::log(terms.factor),
                         std::log(terms.after), std::log(terms.before),
                         std::log(std::log(std::max(terms.short_skip, 1e-30F)) / log_skip)};
    residue.code = sequence.codes[k];
    if (residue.code < RelativesProfile::kLetters) {
      residue.letters[residue.code] = 1;
    } else {
      std::ranges::copy(proteins().background, residue.letters.begin());
    }
    residue.features = residue.own_features;
    residue.terms = residue.own_terms;
  }
  return residues;
}

/// The weight of the sequence itself, and then of each relative: 1 over the number of those that are much like it.
std::vector<float> weights_by_redundancy(const Codes& sequence, std::span<const Relative> relatives) {
  constexpr Code kNone = 255;
  std::vector<Codes> rows{sequence};
  for (const Relative& relative : relatives) {
    Codes& row = rows.emplace_back(sequence.size(), kNone);
    for (const auto [i, j, probability] : relative.pairs)
      row[i] = probability > 0.5 ? relative.prepared->codes[j] : row[i];
  }
  std::vector<float> copies(rows.size(), 1);
  for (std::size_t x = 0; x < rows.size(); ++x) {
    heed_cancellation();
    for (std::size_t y = 0; y < x; ++y) {
      int both = 0;
      int same = 0;
      for (std::size_t i = 0; i < sequence.size(); ++i) {
        const int is_paired = static_cast<int>(rows[x][i] != kNone) & static_cast<int>(rows[y][i] != kNone);
        both += is_paired;
        same += is_paired & static_cast<int>(rows[x][i] == rows[y][i]);
      }
      const float identity = static_cast<float>(same) / static_cast<float>(both + 1);
      const float alike = std::max(0.0F, (identity - tuning::kIndependentBelow) / (1 - tuning::kIndependentBelow));
      copies[x] += alike * alike;
      copies[y] += alike * alike;
    }
  }
  for (float& count : copies) count = 1 / count;
  return copies;
}

template <std::size_t kSize>
void add_weighted(std::array<float, kSize>& sums, float weight, const std::array<float, kSize>& values) {
  for (std::size_t k = 0; k < kSize; ++k) sums[k] += weight * values[k];
}

/// Until the sums are divided, `occupancy` holds the weight of the partners and `depth` that of all that reach so far.
void add_relative(std::vector<ProfileResidue>& sums, float weight, std::span<const ProfileResidue> theirs,
                  std::span<const WeightedPair> pairs) {
  std::vector<float> matched(sums.size());
  for (const auto [i, j, probability] : pairs) {
    const auto share = static_cast<float>(weight * probability);
    add_weighted(sums[i].features, share, theirs[j].features);
    add_weighted(sums[i].letters, share, theirs[j].letters);
    add_weighted(sums[i].terms, share, theirs[j].terms);
    matched[i] += share;
    const auto leaves = [&, at = ResiduePair{i, j}, own = probability](int step) {
      const bool has_more = at.j + step >= 0 && at.j + step < std::ssize(theirs);
      return has_more ? static_cast<float>(weight * std::max(0.0, own - weight_of(pairs, {at.i + step, at.j + step})))
                      : 0;
    };
    sums[i].gap_after += leaves(1);
    sums[i].gap_before += leaves(-1);
  }
  // It reaches a residue as surely as it has a partner both there or before, and there or after.
  std::vector<float> later(matched.size());
  std::inclusive_scan(matched.rbegin(), matched.rend(), later.rbegin(),
                      [](float x, float y) { return std::max(x, y); });
  float earlier = 0;
  for (std::size_t i = 0; i < sums.size(); ++i) {
    earlier = std::max(earlier, matched[i]);
    sums[i].occupancy += matched[i];
    sums[i].depth += std::min(earlier, later[i]);
  }
}

template <std::size_t kSize>
std::vector<float> by_kind(std::span<const ProfileResidue> residues, std::array<float, kSize> ProfileResidue::*values) {
  std::vector<float> table;
  for (std::size_t k = 0; k < kSize; ++k) {
    for (const ProfileResidue& residue : residues) table.push_back((residue.*values)[k]);
  }
  return table;
}

/// row[j] = the sum over k of factors[k] * table[k * n + j]
void write_products(std::span<const float> factors, const std::vector<float>& table, float* row) {
  const std::size_t n = table.size() / factors.size();
  std::fill_n(row, n, 0.0F);
  for (std::size_t k = 0; k < factors.size(); ++k)
    std::transform(row, row + n, &table[k * n], row,
                   [factor = factors[k]](float sum, float x) { return sum + factor * x; });
}

}  // namespace

std::array<float, RelativesProfile::kOfResidue> RelativesProfile::Residue::inputs() const {
  std::array<float, kOfResidue> all{1, depth, conservation, 4 * gap_after, 4 * gap_before, 2 * (1 - occupancy)};
  std::ranges::copy(terms, std::ranges::copy(own_terms, all.end() - 2 * Network::kOwn).out);
  return all;
}

RelativesProfile::RelativesProfile(const Prepared& sequence, std::span<const Relative> relatives)
    : residues(residues_alone(sequence)), relatives_used(static_cast<int>(relatives.size())) {
  const std::vector<float> weights = weights_by_redundancy(sequence.codes, relatives);
  std::vector<Residue> sums(residues.size());
  std::vector<WeightedPair> itself;
  for (int i = 0; i < std::ssize(residues); ++i) itself.push_back({i, i, 1});
  add_relative(sums, weights[0], residues, itself);
  for (std::size_t k = 0; k < relatives.size(); ++k)
    add_relative(sums, weights[k + 1], residues_alone(*relatives[k].prepared), relatives[k].pairs);
  for (std::size_t i = 0; i < residues.size(); ++i) {
    const Residue& sum = sums[i];
    Residue mean{
        .own_features = residues[i].own_features, .own_terms = residues[i].own_terms, .code = residues[i].code};
    add_weighted(mean.features, 1 / sum.occupancy, sum.features);
    add_weighted(mean.letters, 1 / sum.occupancy, sum.letters);
    add_weighted(mean.terms, 1 / sum.occupancy, sum.terms);
    mean.gap_after = sum.gap_after / sum.depth;
    mean.gap_before = sum.gap_before / sum.depth;
    mean.occupancy = sum.occupancy / sum.depth;
    mean.depth = std::max(0.0F, 1 - 1 / sum.occupancy);
    mean.conservation = std::transform_reduce(mean.letters.begin(), mean.letters.end(), mean.letters.begin(), 0.0F);
    residues[i] = mean;
  }
}

ProfileCells::ProfileCells(std::span<const ProfileResidue> a, std::span<const ProfileResidue> b)
    : a_(a),
      b_(b),
      own_features_(by_kind(b, &ProfileResidue::own_features)),
      features_(by_kind(b, &ProfileResidue::features)),
      letters_(by_kind(b, &ProfileResidue::letters)) {}

void ProfileCells::write_row(int i, float* inputs, int stride) const {
  const Regime& regime = proteins().regimes[0];
  const ProfileResidue& own = a_[i];
  const auto input = [&](int k) { return inputs + k * stride; };
  std::array<float, Network::kShared> gained{};
  std::ranges::transform(own.own_features, regime.gains, gained.begin(), std::multiplies{});
  write_products(gained, own_features_, input(0));
  std::ranges::transform(own.features, regime.gains, gained.begin(), std::multiplies{});
  write_products(gained, features_, input(1));
  std::array<float, RelativesProfile::kLetters> of_letters{};
  for (std::size_t y = 0; y < of_letters.size(); ++y)
    of_letters[y] =
        std::transform_reduce(own.letters.begin(), own.letters.end(), &regime.log_odds[y * Regime::kStride], 0.0F);
  write_products(of_letters, letters_, input(2));
  std::ranges::transform(own.letters, proteins().background, of_letters.begin(), std::divides{});
  write_products(of_letters, letters_, input(3));
  for (int j = 0; j < std::ssize(b_); ++j) {
    const ProfileResidue& other = b_[j];
    const float depth = (own.depth + other.depth) / 2;
    // The log odds of the two residues, and of the two means; of the means' letters; and that their letters are equal.
    input(0)[j] += own.own_terms[Network::bias] + other.own_terms[Network::bias] +
                   regime.log_odds[own.code * Regime::kStride + other.code];
    input(1)[j] += own.terms[Network::bias] + other.terms[Network::bias] + input(2)[j];
    input(3)[j] = std::log(0.2F + input(3)[j]);
    input(4)[j] = depth;
    input(5)[j] = depth * input(1)[j];
    input(6)[j] = depth * input(3)[j];
    input(7)[j] = (own.conservation + other.conservation) / 2;
    input(8)[j] = std::abs(own.conservation - other.conservation);
    input(9)[j] = own.occupancy * other.occupancy;
  }
}

CellInputs ProfileCells::cells(std::span<const WeightedPair> by_letters) const {
  const auto write = [this, by_letters](int i, float* inputs, int stride) {
    write_row(i, inputs, stride);
    write_probabilities(by_letters, i, inputs + (kInputs - 2) * stride, stride);
  };
  return {static_cast<int>(a_.size()), static_cast<int>(b_.size()), kInputs, write};
}

}  // namespace robustalign::detail
