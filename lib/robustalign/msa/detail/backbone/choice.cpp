// Greedy facility location. With cover(y, x) about the share of x's residues that are the same in y, each round adds to
// the backbone B the member that most raises
//
//   F(B) = sum over x of the greatest cover(y, x) for y in B
//
// That favours whole and central sequences, and takes an outlier only when no clade is left.
#include <robustalign/msa/detail/backbone/choice.hpp>

#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/sequence/detail/words.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace robustalign::detail {
namespace {

/// How well each member of a pool stands for each other, by the k-mers that they share.
class Coverage {
 public:
  Coverage(const Family& family, std::span<const int> pool) : size_(pool.size()), cover_(size_ * size_), piece_(size_) {
    int longest = 0;
    for (const int x : pool) longest = std::max(longest, family.members[x].length());
    const double same_letter = tuning::kSameLetter[family.alphabet];
    // The k-mers are long enough that the longest sequence holds only a small part of all that are possible.
    const int k = std::clamp(
        static_cast<int>(std::ceil(std::log(tuning::kWordsPerChanceWord * longest) / -std::log(same_letter))),
        tuning::kShortestCoverWord[family.alphabet], tuning::kLongestCoverWord[family.alphabet]);
    count_shared_words(family, pool, k);
    std::vector<float> words(size_);
    for (std::size_t x = 0; x < size_; ++x) words[x] = cover_[x * size_ + x];
    // Counts become identities. At identity p, a word of x is in y by descent with chance p^k, or else by accident:
    //
    //   shared / words(x) = p^k + (1 - p^k) chance,   where chance = 1 - exp(-words(y) same_letter^k)
    for (std::size_t y = 0; y < size_; ++y) {
      const auto chance = static_cast<float>(-std::expm1(-words[y] * std::pow(same_letter, k)));
      for (std::size_t x = 0; x < size_; ++x) {
        float& cover = cover_[y * size_ + x];
        if (cover == words[x] && words[x] > 0 && words[y] > words[x]) piece_[x] = true;
        cover = identity_from_words((cover / std::max(words[x], 1.0F) - chance) / (1 - chance), k);
      }
    }
  }

  /// Whether another member has all the k-mers of x, and more.
  bool is_piece(std::size_t x) const { return piece_[x]; }

  /// Up to `count` of the pool, by their places in it, the most useful first.
  std::vector<int> most_useful(std::size_t count, Pieces pieces) const {
    std::vector<int> chosen;
    std::vector<float> covered(size_);
    std::vector<float> gains(size_, HUGE_VALF);
    for (std::size_t y = 0; y < size_; ++y) gains[y] = piece_[y] && pieces == Pieces::left_out ? -1 : gains[y];
    // covered[x] is the greatest cover of x by a chosen member, and y's gain is the sum of max(0, cover - covered).
    // `covered` only rises, so an old gain bounds the present one from above. Hence a gain that is still the greatest
    // when `fresh` is the greatest of all. A gain of -1 bars a member.
    for (int fresh = -1; chosen.size() < count;) {
      const auto y = static_cast<int>(std::ranges::max_element(gains) - gains.begin());
      if (gains[y] < 0) break;
      const float* const cover = &cover_[y * size_];
      if (y != std::exchange(fresh, y)) {
        gains[y] = std::inner_product(covered.begin(), covered.end(), cover, 0.0F, std::plus{},
                                      [](float now, float then) { return std::max(0.0F, then - now); });
        continue;
      }
      for (std::size_t x = 0; x < size_; ++x) covered[x] = std::max(covered[x], cover[x]);
      chosen.push_back(y);
      gains[y] = -1;
    }
    return chosen;
  }

 private:
  /// Leaves in `cover_` how many distinct k-mers each two share. The diagonal has those of each one.
  void count_shared_words(const Family& family, std::span<const int> pool, int k) {
    std::vector<std::pair<Word, int>> holders;
    for (int x = 0; x < std::ssize(pool); ++x) {
      for (const Word word : distinct_words(family.members[pool[x]].codes, family.alphabet, k))
        holders.emplace_back(word, x);
    }
    std::ranges::sort(holders);
    for (auto first = holders.begin(), end = first; first != holders.end(); first = end) {
      while (end != holders.end() && end->first == first->first) ++end;
      for (auto y = first; y != end; ++y) {
        for (auto x = first; x != end; ++x) ++cover_[y->second * size_ + x->second];
      }
    }
  }

  std::size_t size_;
  /// [y * size + x]: about the share of x's residues that are the same in y.
  std::vector<float> cover_;
  std::vector<bool> piece_;
};

int median_length(const Family& family) {
  std::vector<int> lengths;
  for (const Member& member : family.members) lengths.push_back(member.length());
  const auto middle = lengths.begin() + family.size() / 2;
  std::ranges::nth_element(lengths, middle);
  return *middle;
}

/// The members that may be in the backbone. If there is one large alignment, only its rows may: the other sequences are
/// placed on it, and so it need not be compared with itself.
std::vector<int> eligible_members(const Family& family, int most) {
  std::vector<int> all = first_numbers(family.size());
  std::vector<int> rows;
  std::ranges::copy_if(all, std::back_inserter(rows), [&](int x) { return family.members[x].block != Member::kLoose; });
  const auto in_first = [&](int x) { return family.members[x].block == family.members[rows[0]].block; };
  return family.size() > most && 2 * std::ssize(rows) >= most && std::ranges::all_of(rows, in_first) ? rows : all;
}

/// The candidates for the backbone: a random sample, and the longest of the other members, in case nearly all are
/// fragments.
std::vector<int> pool_of(const Family& family, std::vector<int> eligible, int most) {
  const int size = tuning::kPoolPerSeat * most;
  if (std::ssize(eligible) <= size) return eligible;
  std::stable_sort(eligible.begin() + size - most / tuning::kSeatsPerLongest, eligible.end(),
                   [&](int x, int y) { return family.members[x].length() > family.members[y].length(); });
  eligible.resize(size);
  return eligible;
}

}  // namespace

Family with_backbone(Family family, int most, Pieces pieces) {
  // The time for all pairs grows with the square of the backbone's residues.

  const int usual = median_length(family);
  most = std::clamp(most * tuning::kUsualLength / usual, std::min(tuning::kLeastInBackbone, most), most);

  const std::vector<int> eligible = eligible_members(family, most);
  const std::vector<int> pool = pool_of(family, eligible, most);
  const Coverage coverage(family, pool);
  const std::vector<int> useful = coverage.most_useful(pool.size() / 2 + most, pieces);
  std::vector<int> rank(family.members.size(), family.size());
  std::vector<bool> in_backbone(family.members.size());
  std::vector<bool> block_is_in(family.block_widths.size());
  for (int k = 0; k < std::ssize(useful); ++k) {
    const int x = pool[useful[k]];
    rank[x] = k;
    in_backbone[x] = k < most;
    if (k < most && family.members[x].block != Member::kLoose) block_is_in[family.members[x].block] = true;
  }
  // Coordinates count only between two members that have them, so those members get further seats.
  for (int seats = most; const int x : eligible) {
    if (!family.members[x].trace.empty() && !in_backbone[x] && seats-- > 0) in_backbone[x] = true;
  }
  std::vector<bool> piece(family.members.size());
  for (std::size_t k = 0; k < pool.size(); ++k) piece[pool[k]] = coverage.is_piece(k);

  std::vector<int> order = first_numbers(family.size());
  // The order of placing. Among the members that are long enough to count as whole, the rank decides.
  const auto key = [&](int x) {
    const Member& member = family.members[x];
    return std::tuple(member.block == Member::kLoose, bool{piece[x]},
                      -std::min(member.length(), tuning::kWholeThirds * usual / 3), rank[x]);
  };
  std::ranges::stable_sort(order, {}, key);
  for (const int x : order) {
    const int block = family.members[x].block;
    if (block == Member::kLoose || block_is_in[block]) continue;
    block_is_in[block] = true;
    in_backbone[x] = true;
  }
  family.backbone = static_cast<int>(
      std::stable_partition(order.begin(), order.end(), [&](int x) { return bool{in_backbone[x]}; }) - order.begin());
  family.reorder(order);
  return family;
}

}  // namespace robustalign::detail
