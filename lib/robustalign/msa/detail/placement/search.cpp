#include <robustalign/msa/detail/placement/search.hpp>

#include <robustalign/model/rate_model.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/random.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace robustalign::detail {
namespace {

constexpr std::size_t kLettersAtOnce = 32;

/// `size` is a multiple of kLettersAtOnce. The counts are bytes so that the compiler can use whole vectors of them.
int same_letters(const Code* a, const Code* b, std::size_t size) {
  constexpr std::size_t kMostInByte = 7 * kLettersAtOnce;
  int sum = 0;
  for (std::size_t first = 0; first < size; first += kMostInByte) {
    std::uint8_t same = 0;
    for (std::size_t k = first; k < std::min(size, first + kMostInByte); ++k) same += a[k] == b[k] ? 1 : 0;
    sum += same;
  }
  return sum;
}

}  // namespace

WordIndex::WordIndex(const Family& family) : family_(family), word_length_(tuning::kSearchWord[family.alphabet]) {
  std::size_t residues = 0;
  for (const Member& member : family.members) residues += member.codes.size();
  buckets_.resize(std::bit_ceil(std::min<std::size_t>(4 * residues, 1 << 22)));
}

std::size_t WordIndex::bucket_of(std::uint32_t word) const {
  return Random::mix(word) & (buckets_.size() - 1);
}

void WordIndex::add(int member) {
  for_each_word(family_.members[member].codes, family_.alphabet, word_length_, [&](Word word, int) {
    Bucket& bucket = buckets_[bucket_of(word)];
    if (bucket.size == tuning::kMostHolders || (bucket.size > 0 && holders_[bucket.first].member == member)) return;
    holders_.push_back({member, bucket.first});
    bucket = {static_cast<int>(holders_.size()) - 1, bucket.size + 1};
  });
}

NearMember WordIndex::nearest(int member) const {
  struct Votes {
    int weight = 0;
    int words = 0;
  };
  // By member, and all 0 between calls, so that a call clears only those it voted for. Scratch would have to be
  // cleared whole each time, which makes placing a family quadratic. A data member would be shared between threads.
  thread_local std::vector<Votes> kept;
  kept.resize(family_.members.size());
  const std::span<Votes> votes(kept);
  std::vector<int> voted;
  int words = 0;
  for_each_word(family_.members[member].codes, family_.alphabet, word_length_, [&](Word word, int) {
    ++words;
    const Bucket bucket = buckets_[bucket_of(word)];
    for (int k = bucket.first; k >= 0; k = holders_[k].next) {
      Votes& own = votes[holders_[k].member];
      if (own.words++ == 0) voted.push_back(holders_[k].member);
      own.weight +=
          bucket.size == tuning::kMostHolders ? 1 : tuning::kRareWordVotes;  // rare k-mers tell relatives apart
    }
  });
  if (voted.empty()) return {};
  const int best = std::ranges::max(voted, {}, [&](int holder) { return std::pair(votes[holder].weight, -holder); });
  const int shared = votes[best].words;
  for (const int holder : voted) votes[holder] = {};
  return {best,
          shared == words ? 1 : identity_from_words((shared - tuning::kWordsByChance) / (words + 1.0), word_length_)};
}

ColumnIndex::ColumnIndex(const Family& family, const Columns& columns) : family_(family) {
  for (int x = 0; x < family.backbone; ++x) {
    places_.resize(std::max<std::size_t>(places_.size(), columns[x].back() + 1));
    for (const int column : columns[x]) ++places_[column];
  }
  for (int& place : places_)
    place = tuning::kIndexedColumnParts * place >= family.backbone ? static_cast<int>(stride_++) : -1;
  stride_ = (stride_ / kLettersAtOnce + 1) * kLettersAtOnce;
}

std::vector<Code> ColumnIndex::spread(int member, std::span<const int> columns, Code gap) const {
  std::vector<Code> row(stride_, gap);
  const Codes& codes = family_.members[member].codes;
  for (std::size_t k = 0; k < codes.size(); ++k) {
    const int column = columns[k];
    if (column >= 0 && column < std::ssize(places_) && places_[column] >= 0 &&
        codes[k] != unknown_code(family_.alphabet))
      row[places_[column]] = codes[k];
  }
  return row;
}

void ColumnIndex::add(int member, std::span<const int> columns) {
  constexpr Code kGap = 254;
  const std::vector<Code> row = spread(member, columns, kGap);
  letters_.insert(letters_.end(), row.begin(), row.end());
  ++size_;
}

std::vector<NearMember> ColumnIndex::nearest(int member, std::span<const int> columns, std::size_t count) const {
  constexpr Code kOtherGap = 255;
  const std::vector<Code> own = spread(member, columns, kOtherGap);
  const auto letters =
      static_cast<double>(std::max<std::ptrdiff_t>(1, std::ssize(own) - std::ranges::count(own, kOtherGap)));
  std::vector<NearMember> best;
  // `best` is in falling order, with counts of letters for identities until the end. Once it is full, `least` is its
  // last count. The two kinds of gap differ, so gaps never count as the same.
  for (int y = 0, least = -1; y < size_; ++y) {
    const int same = same_letters(own.data(), &letters_[y * stride_], stride_);
    if (same <= least) continue;
    best.insert(std::ranges::upper_bound(best, same, std::greater{}, &NearMember::identity), {y, 1.0 * same});
    if (best.size() > count) best.pop_back();
    if (best.size() == count) least = static_cast<int>(best.back().identity);
  }
  for (NearMember& candidate : best) candidate.identity /= letters;
  return best;
}

ScoreSearch::ScoreSearch(const Family& family) : family_(family) {
  const bool protein = family.alphabet == Alphabet::protein;
  const Scoring scoring =
      ScoringFamily{RateModel::builtin(protein ? "gonnet" : "k80")}.at(Pam{tuning::kSearchDistance[family.alphabet]});
  const auto tenths = [](double score) { return static_cast<std::int32_t>(std::lround(10 * score)); };
  scores_ = {code_count(family.alphabet), {}, tenths(scoring.gaps.open), tenths(scoring.gaps.extend)};
  for (const double score : scoring.matrix.scores()) scores_.match.push_back(tenths(score));
}

std::vector<NearMember> ScoreSearch::nearest(int member, std::size_t count) const {
  std::vector<std::pair<std::int32_t, int>> found;
  for (int y = 0; y < family_.backbone; ++y) {
    if (std::max(family_.members[member].length(), family_.members[y].length()) > tuning::kLongestForScores) continue;
    found.emplace_back(-best_score({family_.members[member].codes, family_.members[y].codes, Mode::local}, scores_), y);
  }
  std::ranges::sort(found);
  std::vector<NearMember> best;
  for (const auto& [score, y] : std::span(found).first(std::min(count, found.size())))
    best.push_back({y, tuning::kIdentityByScore[family_.alphabet]});
  return best;
}

}  // namespace robustalign::detail
