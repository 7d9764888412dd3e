// The most typical record sets a strand. Shared k-mers then decide each record against all that are decided, and the
// learned model decides those too distant for that.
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

class Orientation {
 public:
  explicit Orientation(const Family& family) : family_(family), turned_(family.members.size()), known_(kWords) {
    for (const Member& member : family.members)
      other_codes_.push_back(encode(reverse_complement(member.sequence), Alphabet::nucleotide));
    waiting_ = most_typical_first();
    decide(waiting_[0], false);
  }

  void decide_by_words() {
    // A read that overlaps only the last one decided needs a round of its own.
    std::size_t before = 0;
    for (int round = 0; round < tuning::kMostStrandRounds && std::exchange(before, decided_.size()) < decided_.size();
         ++round) {
      for (const int x : waiting_) {
        if (turned_[x]) continue;
        const double given = known_words(codes(x, false));
        const double other = known_words(codes(x, true));
        // On a wrong strand the hits are chance. Two Poisson counts of mean m differ with a deviation of sqrt(2 m).
        if (std::abs(given - other) >
            tuning::kStrandWordsByChance + tuning::kStrandDeviations * std::sqrt(2 * std::min(given, other)))
          decide(x, other > given);
      }
      std::erase_if(waiting_, [&](int x) { return turned_[x].has_value(); });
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
    // Each decided record has a vote, and a row of a block outvotes all loose ones. The fractions add up to under 1,
    // so they only break ties.
    double for_turned = 0;
    for (int x = 0; x < family_.size(); ++x) {
      const double votes =
          (family_.members[x].block != Member::kLoose ? family_.size() : 1) + 0.5 / (x + 1) / family_.size();
      if (const std::optional<bool> turned = turned_[x]) for_turned += *turned ? votes : -votes;
    }
    std::vector<bool> other;
    for (int x = 0; x < family_.size(); ++x) other.push_back(turned_[x] == !(for_turned > 0));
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

  void decide(int x, bool turn) {
    turned_[x] = turn;
    decided_.push_back(x);
    if (known_count_ > kWords / tuning::kKnownWordParts) return;  // more would match by chance
    for_each(codes(x, turn), [&](Word word) {
      known_count_ += known_[word] ? 0 : 1;
      known_[word] = true;
    });
  }

  const Family& family_;
  std::vector<Codes> other_codes_;
  /// By record: whether it is on the other strand than the first record that was decided.
  std::vector<std::optional<bool>> turned_;
  std::vector<int> decided_;
  std::vector<int> waiting_;
  std::vector<bool> known_;
  std::size_t known_count_ = 0;
};

}  // namespace

std::vector<bool> on_other_strand(const Family& family, int threads, const Budget& budget) {
  Orientation orientation(family);
  orientation.decide_by_words();
  orientation.decide_by_model(threads, budget);
  return orientation.against_the_most();
}

}  // namespace robustalign::detail
