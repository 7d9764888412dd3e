// The most typical record sets a strand. Shared k-mers then decide each record against all that are decided, and the
// learned model decides those too distant for that. The records that are left form further *groups* by their overlaps,
// and each group gets the strand that most of its records have.
#include <robustalign/msa/detail/input/strands.hpp>

#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace robustalign::detail {
namespace {

/// Finds the records that overlap one, by long k-mers. Each k-mer serves once, so a chain of tiled reads takes linear
/// time.
class OverlapIndex {
 public:
  OverlapIndex(const Family& family, std::span<const int> records) : votes_(family.members.size()) {
    for (const int x : records) {
      for (const Word word : distinct_words(family.members[x].codes, Alphabet::nucleotide, tuning::kOverlapWord))
        holders_.emplace_back(word, x);
    }
    std::ranges::sort(holders_);
  }

  /// Counts the k-mers of a decided record, on its two strands. Calls found(record, turn) for each record that then
  /// clearly lies on one of them, perhaps more than once.
  template <class Found>
  void add(const Codes& chosen, const Codes& other, Found found) {
    for (const bool turn : {false, true}) {
      for_each_word(turn ? other : chosen, Alphabet::nucleotide, tuning::kOverlapWord, [&](Word word, int) {
        for (auto at = std::ranges::lower_bound(holders_, word, {}, &std::pair<Word, int>::first);
             at != holders_.end() && at->first == word && at->second >= 0; ++at) {
          const int x = std::exchange(at->second, -1);
          if (std::abs(votes_[x] += turn ? 1 : -1) >= tuning::kLeastOverlapWords) found(x, votes_[x] > 0);
        }
      });
    }
  }

 private:
  std::vector<std::pair<Word, int>> holders_;
  /// By record: its k-mers on the other strand, less those on the chosen one.
  std::vector<int> votes_;
};

class Orientation {
 public:
  explicit Orientation(const Family& family)
      : family_(family), turned_(family.members.size()), group_(family.members.size()), known_(kWords) {
    for (const Member& member : family.members)
      other_codes_.push_back(encode(reverse_complement(member.sequence), Alphabet::nucleotide));
    waiting_ = most_typical_first();
    decide(waiting_[0], false);
  }

  void decide_by_words() {
    for (std::size_t before = 0; std::exchange(before, decided_.size()) < decided_.size();) {
      for (const int x : waiting_) {
        if (turned_[x]) continue;
        const double given = known_words(codes(x, false));
        const double other = known_words(codes(x, true));
        // On a wrong strand the hits are chance. Two Poisson counts of mean m differ with a deviation of sqrt(2 m).
        if (std::abs(given - other) >
            tuning::kStrandWordsByChance + tuning::kStrandDeviations * std::sqrt(2 * std::min(given, other)))
          decide(x, other > given);
      }
      decide_by_overlaps();
      std::erase_if(waiting_, [&](int x) { return turned_[x].has_value(); });
    }
  }

  void decide_further_groups() {
    for (const int x : waiting_) {
      if (turned_[x]) continue;
      ++groups_;
      decide(x, false);
      decide_by_overlaps();
    }
  }

  void decide_by_model(int threads, const Budget& budget) {
    const PairModel model = PairModel::learned(Alphabet::nucleotide);
    const auto prepared = [&](int x, bool turn) {
      return model.prepare(turn ? reverse_complement(family_.members[x].sequence) : family_.members[x].sequence);
    };
    parallel_for(waiting_.size(), threads, [&](std::size_t k) {
      const int x = waiting_[k];
      if (family_.members[x].length() > tuning::kLongestForStrandModel) return;
      std::array<double, 2> best{};
      for (const int y : std::span(decided_).first(std::min(tuning::kStrandPartners, decided_.size()))) {
        for (const bool turn : {false, true}) {
          const PairPosterior posterior =
              model.posterior(prepared(x, turn), prepared(y, turned_[y].value()), {1, false}, budget);
          best[turn ? 1 : 0] = std::max(best[turn ? 1 : 0], posterior.log_odds.value());
        }
      }
      if (std::abs(best[1] - best[0]) > tuning::kClearlyBetterStrand) turned_[x] = best[1] > best[0];
    });
  }

  std::vector<bool> against_the_most() const {
    // Each record has a vote, and a row of a block outvotes all loose ones. A group's first record breaks a tie.
    std::vector<std::int64_t> for_turned(groups_);
    std::vector<bool> has_voted(groups_);
    for (int x = 0; x < family_.size(); ++x) {
      const std::int64_t votes = 2 * std::int64_t{family_.members[x].block != Member::kLoose ? family_.size() : 1} +
                                 (has_voted[group_[x]] ? 0 : 1);
      has_voted[group_[x]] = true;
      for_turned[group_[x]] += turned_[x].value() ? votes : -votes;
    }
    std::vector<bool> other;
    for (int x = 0; x < family_.size(); ++x) other.push_back(turned_[x] != (for_turned[group_[x]] > 0));
    return other;
  }

 private:
  static constexpr int kWordLength = tuning::kStrandWord;
  static constexpr std::size_t kWords = std::size_t{1} << (2 * kWordLength);

  const Codes& codes(int x, bool turn) const { return turn ? other_codes_[x] : family_.members[x].codes; }

  template <class Visit>
  static void for_each(const Codes& bases, Visit visit) {
    for_each_word(bases, Alphabet::nucleotide, kWordLength, [&](Word word, int) { visit(word); });
  }

  /// The records, by how many others hold their k-mers on either strand. The order depends on neither the input's nor
  /// the strands.
  std::vector<int> most_typical_first() const {
    std::vector<std::uint8_t> holders(kWords);
    for (const Member& member : family_.members) {
      for (const Word word : distinct_words(member.codes, Alphabet::nucleotide, kWordLength))
        holders[word] += holders[word] < 255 ? 1 : 0;
    }
    std::vector<double> shared(turned_.size());
    for (int x = 0; x < family_.size(); ++x) {
      for_each(codes(x, false), [&](Word word) { shared[x] += holders[word] - 1; });
      for_each(codes(x, true), [&](Word word) { shared[x] += holders[word]; });
    }
    std::vector<int> order = first_numbers(family_.size());
    std::ranges::stable_sort(order, [&](int x, int y) {
      return shared[x] != shared[y]
                 ? shared[x] > shared[y]
                 : std::min(codes(x, false), codes(x, true)) < std::min(codes(y, false), codes(y, true));
    });
    return order;
  }

  double known_words(const Codes& bases) const {
    double count = 0;
    for_each(bases, [&](Word word) { count += known_[word] ? 1 : 0; });
    return count;
  }

  void decide_by_overlaps() {
    if (!overlaps_) {
      std::vector<int> open = waiting_;
      std::erase_if(open, [&](int x) { return turned_[x].has_value(); });
      if (open.empty()) return;
      overlaps_.emplace(family_, open);
    }
    for (; indexed_ < decided_.size(); ++indexed_) {
      const int x = decided_[indexed_];
      overlaps_->add(codes(x, turned_[x].value()), codes(x, !turned_[x].value()), [&](int y, bool turn) {
        if (!turned_[y]) decide(y, turn);
      });
    }
  }

  void decide(int x, bool turn) {
    turned_[x] = turn;
    group_[x] = groups_ - 1;
    decided_.push_back(x);
    if (known_count_ > kWords / tuning::kKnownWordParts) return;  // more would match by chance
    for_each(codes(x, turn), [&](Word word) {
      known_count_ += known_[word] ? 0 : 1;
      known_[word] = true;
    });
  }

  const Family& family_;
  std::vector<Codes> other_codes_;
  /// By record: whether it is on the other strand than the first record of its group that was decided.
  std::vector<std::optional<bool>> turned_;
  std::vector<int> group_;
  int groups_ = 1;
  std::vector<int> decided_;
  /// It has the records that the first round left open, and has seen the first `indexed_` decided ones.
  std::optional<OverlapIndex> overlaps_;
  std::size_t indexed_ = 0;
  std::vector<int> waiting_;
  std::vector<bool> known_;
  std::size_t known_count_ = 0;
};

}  // namespace

std::vector<bool> on_other_strand(const Family& family, int threads, const Budget& budget) {
  Orientation orientation(family);
  orientation.decide_by_words();
  orientation.decide_by_model(threads, budget);
  orientation.decide_further_groups();
  return orientation.against_the_most();
}

}  // namespace robustalign::detail
