#include <robustalign/ensemble/detail/learned/homolog_pool.hpp>

#include <robustalign/ensemble/detail/learned/regime_choice.hpp>
#include <robustalign/sequence/detail/words.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign {

Homologs::Homologs(std::span<const Sequence> proteins) : pool_(std::make_shared<detail::HomologPool>(proteins)) {}

namespace detail {
namespace {

/// Counts the k-mers that another protein shares with one, in the best band of diagonals.
class WordScreen {
 public:
  explicit WordScreen(const Codes& sequence) : length_(static_cast<int>(sequence.size())) {
    for_each_word(sequence, Alphabet::protein, kWord, [&](Word word, int start) {
      if (starts_[word].size() < kMostStarts) starts_[word].push_back(start);
    });
  }

  int shared_with(const Codes& other) {
    bands_.assign((length_ + other.size()) / tuning::kScreenBand + 2, 0);
    for_each_word(other, Alphabet::protein, kWord, [&](Word word, int start) {
      for (const int own : starts_[word]) ++bands_[(start - own + length_) / tuning::kScreenBand];
    });
    int most = 0;
    for (std::size_t k = 1; k < bands_.size(); ++k) most = std::max(most, bands_[k - 1] + bands_[k]);
    return most;
  }

 private:
  static constexpr int kWord = 3;
  /// A k-mer of a simple repeat would hit everywhere.
  static constexpr std::size_t kMostStarts = 8;

  int length_;
  std::vector<std::vector<int>> starts_{std::size_t{20} * 20 * 20};
  std::vector<int> bands_;
};

}  // namespace

HomologPool::HomologPool(std::span<const Sequence> proteins) {
  for (const Sequence& protein : proteins) proteins_.push_back(encode(without_gaps(protein), Alphabet::protein));
  std::erase(proteins_, Codes{});
  std::ranges::sort(proteins_, std::ranges::lexicographical_compare);
  proteins_.erase(std::unique(proteins_.begin(), proteins_.end()), proteins_.end());
  for (const Codes& protein : proteins_) residues_ += protein.size();
}

std::shared_ptr<const Prepared> HomologPool::prepared(int number) const {
  const auto prepare = [&] {
    Prepared made{learned_ensemble(Alphabet::protein), proteins_[number]};
    made.owner->prepare(made);
    return std::make_shared<const Prepared>(std::move(made));
  };
  return residues_ <= tuning::kMostKeptOfPool ? prepared_.get(number, prepare) : prepare();
}

std::vector<int> HomologPool::ranked_for(const Codes& sequence) const {
  WordScreen screen(sequence);
  std::vector<int> shared;
  for (const Codes& protein : proteins_) {
    heed_cancellation();
    shared.push_back(screen.shared_with(protein));
  }
  std::vector<int> ranked(proteins_.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::erase_if(ranked, [&](int number) { return proteins_[number] == sequence; });
  std::ranges::stable_sort(ranked, std::greater{}, [&](int number) { return shared[number]; });
  return ranked;
}

std::vector<Relative> HomologPool::relatives_of(const Prepared& sequence, const Budget& budget) const {
  const std::vector<int> ranked = ranked_for(sequence.codes);
  // Each homolog is a chance of a false relation.
  const double least = tuning::kSegmentOdds + std::log1p(std::min(ranked.size(), tuning::kMostComparedAtOnce));
  const LearnedWeights& model = LearnedWeights::builtin(Alphabet::protein);
  std::vector<Relative> relatives;
  const std::size_t at_once = ranked.size() <= tuning::kMostComparedAtOnce ? ranked.size() : tuning::kComparedInTier;
  for (std::size_t rank = 0, step = 1; rank < ranked.size(); step *= tuning::kTierGrowth) {
    const std::size_t before = relatives.size();
    for (std::size_t k = 0; k < at_once && rank < ranked.size(); ++k, rank += step) {
      std::shared_ptr<const Prepared> other = prepared(ranked[rank]);
      RegimePair::Component sum = RegimePair(model, sequence, *other).component(0, {tuning::kTellingPair}, budget);
      if (sum.log_weight <= least) continue;
      sum.posterior.pairs.shrink_to_fit();
      relatives.push_back({std::move(other), std::move(sum.posterior.pairs)});
    }
    if (static_cast<double>(relatives.size() - before) < tuning::kLeastTierYield * static_cast<double>(at_once)) break;
  }
  return relatives;
}

}  // namespace detail
}  // namespace robustalign
