#include <robustalign/ensemble/detail/learned/segment_search.hpp>

#include <robustalign/ensemble/detail/pair_lists.hpp>
#include <robustalign/sequence/detail/strand.hpp>

#include <algorithm>
#include <set>

namespace robustalign::detail {
namespace {

/// The same residues, counted along the other strand if `inverted`.
ResidueRange mirrored(ResidueRange range, int length, bool inverted) {
  return inverted ? ResidueRange{length - range.end, length - range.first} : range;
}

ResidueRange range_of(const Alignment& pairs, int ResiduePair::*position) {
  return {pairs.front().*position, pairs.back().*position + 1};
}

/// The consecutive pairs with the greatest sum of gain(pair); none if no pair gains.
template <class Gain>
Alignment best_stretch(const Alignment& pairs, Gain gain) {
  std::span<const ResiduePair> best;
  double best_sum = 0;
  double sum = 0;
  for (auto first = pairs.begin(), at = first; at != pairs.end(); ++at) {
    sum += gain(*at);
    if (sum <= 0) {
      sum = 0;
      first = at + 1;
    } else if (sum > best_sum) {
      best_sum = sum;
      best = {first, at + 1};
    }
  }
  return {best.begin(), best.end()};
}

Prepared other_strand(const Prepared& sequence) {
  Prepared turned{sequence.owner, reverse_complement(sequence.codes)};
  turned.owner->prepare(turned);
  return turned;
}

}  // namespace

SegmentSearch::SegmentSearch(const PreparedSequence& a, const PreparedSequence& b, PairPosterior principal)
    : a_(a.data_),
      b_(b.data_),
      model_(LearnedWeights::builtin(a_->owner->alphabet())),
      m_(static_cast<int>(a_->codes.size())),
      n_(static_cast<int>(b_->codes.size())),
      log_odds_(principal.log_odds.value()),
      confidences_(std::move(principal)),
      likeliest_(expected_accuracy_alignment(confidences_.pairs)) {
  if (log_odds_ < tuning::kPartOdds) return;
  runs_ = runs_of(likeliest_, confidences_, false);
  Run whole;
  for (const Run& run : runs_) whole.pairs.insert(whole.pairs.end(), run.pairs.begin(), run.pairs.end());
  if (whole.pairs.empty()) return;
  principal_ = as_segment(whole, log_odds_);
  if (log_odds_ > tuning::kSegmentOdds) {
    segments_ = {*principal_};
  } else {
    runs_.clear();
  }
}

bool SegmentSearch::is_break(ResiduePair from, ResiduePair to) const {
  const auto [fewer, more] = std::minmax({to.i - from.i - 1, to.j - from.j - 1});
  return fewer >= tuning::kBreakInBoth[model_.alphabet] || more >= tuning::kBreakInOne[model_.alphabet];
}

// A pair stays if one of its residues probably has some partner. Its own probability may be low: the register of a
// stretch can be in doubt, or a second copy can share the weight, though the stretch surely corresponds.
std::vector<SegmentSearch::Run> SegmentSearch::runs_of(const Alignment& alignment, const Posterior& posterior,
                                                       bool inverted) const {
  const auto matched = [&](ResiduePair pair) { return 1 - std::min(posterior.a[pair.i].gap, posterior.b[pair.j].gap); };
  double surest = 0;
  for (const ResiduePair pair : alignment) surest = std::max(surest, matched(pair));
  std::vector<Run> runs;
  for (const ResiduePair pair : alignment) {
    if (matched(pair) < surest / 2) continue;
    if (runs.empty() || is_break(runs.back().pairs.back(), pair)) runs.push_back({{}, inverted});
    runs.back().pairs.push_back(pair);
  }
  // Beside a shared domain the network finds some partner for unrelated residues too, but cannot say which. So a run
  // keeps only the stretch over which the partners are most clearly these. A rival copy does not blur that.
  const auto clarity = [&](ResiduePair pair) {
    const double of_rarer = 1 - std::max(posterior.a[pair.i].gap, posterior.b[pair.j].gap);
    return weight_of(posterior.pairs, pair) / std::max(of_rarer, 1e-9) * matched(pair) / surest - tuning::kClearPartner;
  };
  for (Run& run : runs) run.pairs = best_stretch(run.pairs, clarity);
  std::erase_if(runs, [](const Run& run) { return run.pairs.empty(); });
  return runs;
}

Segment SegmentSearch::as_segment(const Run& run, double log_odds) const {
  const ResidueRange of_a = range_of(run.pairs, &ResiduePair::i);
  const ResidueRange of_b = mirrored(range_of(run.pairs, &ResiduePair::j), n_, run.inverted);
  Segment segment{{of_a.first, of_b.first}, {of_a.end, of_b.end}, run.inverted, run.pairs, log_odds};
  const Codes& b = run.inverted ? turned_b_.value().codes : b_->codes;
  int known = 0;
  for (auto& [i, j] : segment.pairs) {
    if (a_->codes[i] != unknown_code(model_.alphabet) && b[j] != unknown_code(model_.alphabet)) {
      ++known;
      segment.identity += a_->codes[i] == b[j] ? 1 : 0;
    }
    if (run.inverted) j = n_ - 1 - j;
  }
  segment.identity /= std::max(1, known);
  return segment;
}

std::vector<ResidueRange> SegmentSearch::paired_ranges(const Run& run, int ResiduePair::*side) const {
  std::vector<ResidueRange> ranges;
  for (const ResiduePair pair : run.pairs) {
    if (ranges.empty() || pair.*side - ranges.back().end >= tuning::kBreakInBoth[model_.alphabet])
      ranges.push_back({pair.*side});
    ranges.back().end = pair.*side + 1;
  }
  for (ResidueRange& range : ranges) range = mirrored(range, n_, run.inverted && side == &ResiduePair::j);
  return ranges;
}

std::vector<ResidueRange> SegmentSearch::uncovered(bool of_a) const {
  std::vector<ResidueRange> covered;
  for (const Run& run : runs_) {
    for (const ResidueRange range : paired_ranges(run, of_a ? &ResiduePair::i : &ResiduePair::j))
      covered.push_back(range);
  }
  std::vector<ResidueRange> rest = ranges_outside(std::move(covered), of_a ? m_ : n_);
  std::erase_if(rest, [&](ResidueRange range) { return range.size() < tuning::kShortestSegment[model_.alphabet]; });
  return rest;
}

std::unique_ptr<RegimePair> SegmentSearch::window(ResidueRange of_a, ResidueRange of_b, bool inverted,
                                                  const Run* without) {
  if (inverted && !turned_b_) turned_b_ = other_strand(*b_);
  std::vector<int> joints_a;
  std::vector<int> joints_b;
  for (const Run& run : runs_) {
    if (&run == without) continue;
    const ResidueRange in_a = range_of(run.pairs, &ResiduePair::i);
    const ResidueRange in_b = mirrored(range_of(run.pairs, &ResiduePair::j), n_, run.inverted != inverted);
    joints_a.insert(joints_a.end(), {in_a.first, in_a.end});
    joints_b.insert(joints_b.end(), {in_b.first, in_b.end});
  }
  return std::make_unique<RegimePair>(
      model_, Excerpt(*a_, of_a, std::move(joints_a)),
      Excerpt(inverted ? turned_b_.value() : *b_, mirrored(of_b, n_, inverted), std::move(joints_b)));
}

double SegmentSearch::own_log_odds(const Run& run, const Budget& budget) {
  const ResidueRange of_b = mirrored(range_of(run.pairs, &ResiduePair::j), n_, run.inverted);
  return WindowSum(window(range_of(run.pairs, &ResiduePair::i), of_b, run.inverted, &run), {.min_probability = 1},
                   budget)
      .log_odds;
}

// Between two long gaps the principal alignment can pick up a few pairs by chance. Such a run would keep its residues
// from the segment that really has them.
void SegmentSearch::drop_chance_runs(const Budget& budget) {
  std::vector<Run> kept;
  for (const Run& run : runs_) {
    if (&run == &runs_.front() || &run == &runs_.back() || own_log_odds(run, budget) >= tuning::kPartOdds)
      kept.push_back(run);
  }
  runs_ = std::move(kept);
}

void SegmentSearch::search(ResidueRange of_a, ResidueRange of_b, const Budget& budget) {
  const RegimeRequest request{PairOptions{}.min_probability, true, budget.limits().memory};
  std::optional<WindowSum> best;
  bool best_is_inverted = false;
  for (const bool inverted : {false, true}) {
    // The principal sum held every alignment on the given strand, so no window there has higher odds.
    if (inverted ? model_.alphabet != Alphabet::nucleotide : log_odds_ < tuning::kSegmentOdds) continue;
    std::unique_ptr<RegimePair> pair = window(of_a, of_b, inverted);
    if (!pair->is_promising(budget)) continue;
    WindowSum sum(std::move(pair), request, budget);
    const double least = best ? best->log_odds : runs_.empty() ? tuning::kSegmentOdds : tuning::kPartOdds;
    if (sum.log_odds <= least) continue;
    best = std::move(sum);
    best_is_inverted = inverted;
  }
  if (!best) return;
  const Posterior posterior = mixed_posterior({&*best, 1}, m_, n_, request, PairOptions{}.prior);
  std::ranges::move(runs_of(expected_accuracy_alignment(posterior.pairs), posterior, best_is_inverted),
                    std::back_inserter(runs_));
  if (!best_is_inverted) add_confidences(posterior);
}

void SegmentSearch::add_confidences(const Posterior& posterior) {
  add_times(further_pairs_, 1, posterior.pairs);
  std::vector<WeightedPair> free = posterior.pairs;
  for (WeightedPair& pair : free) pair.weight *= confidences_.a[pair.i].gap * confidences_.b[pair.j].gap;
  keep_from(free, PairOptions{}.min_probability);
  for (const auto [i, j, probability] : free) {
    for (PositionSummary* residue : {&confidences_.a[i], &confidences_.b[j]})
      residue->gap = std::max(0.0, residue->gap - probability);
  }
  add_times(confidences_.pairs, 1, std::move(free));
}

// Where a repeat has gained a copy, the principal alignment may change copies anywhere. Each copy is then found in two
// halves.
void SegmentSearch::join_runs() {
  std::ranges::stable_sort(runs_, {}, [](const Run& run) { return run.pairs.front(); });
  for (std::size_t k = 0; k < runs_.size(); ++k) {
    Alignment& pairs = runs_[k].pairs;
    for (auto next = runs_.begin() + static_cast<std::ptrdiff_t>(k) + 1; next != runs_.end();) {
      const ResiduePair last = pairs.back();
      const auto follows = [&](ResiduePair pair) { return pair.i > last.i && pair.j > last.j; };
      const auto first = std::ranges::find_if(next->pairs, follows);
      if (next->inverted != runs_[k].inverted || first == next->pairs.end() || is_break(last, *first) ||
          first - next->pairs.begin() >= tuning::kShortestSegment[model_.alphabet]) {
        ++next;
        continue;
      }
      pairs.insert(pairs.end(), first, next->pairs.end());
      next = runs_.erase(next);
    }
  }
}

// A gap that is too short to end a segment can still hold another one: a short copy, or a swapped or inverted stretch.
void SegmentSearch::cut_runs_around_others() {
  const auto holds_another = [&](const Run& run, ResiduePair from, ResiduePair to) {
    return std::ranges::any_of(runs_, [&](const Run& other) {
      const ResiduePair middle = other.pairs[other.pairs.size() / 2];
      const int j = other.inverted != run.inverted ? n_ - 1 - middle.j : middle.j;
      return (from.i < middle.i && middle.i < to.i) || (from.j < j && j < to.j);
    });
  };
  std::vector<Run> parts;
  for (const Run& run : runs_) {
    for (std::size_t k = 0; k < run.pairs.size(); ++k) {
      const ResiduePair from = run.pairs[k > 0 ? k - 1 : 0];
      const ResiduePair to = run.pairs[k];
      const bool is_long_gap = std::max(to.i - from.i, to.j - from.j) > tuning::kBreakInBoth[model_.alphabet];
      if (k == 0 || (is_long_gap && holds_another(run, from, to))) parts.push_back({{}, run.inverted});
      parts.back().pairs.push_back(to);
    }
  }
  runs_ = std::move(parts);
  std::ranges::stable_sort(runs_, {}, [](const Run& run) { return run.pairs.front(); });
}

// Where two segments meet, a few residues can fit either. Only a copy shares a longer stretch with another segment.
void SegmentSearch::part_runs() {
  for (Run& run : runs_) {
    for (const Run& other : runs_) {
      if (std::pair(other.pairs.size(), &other) <= std::pair<std::size_t, const Run*>(run.pairs.size(), &run)) continue;
      for (const auto side : {&ResiduePair::i, &ResiduePair::j}) {
        const bool is_mirrored = side == &ResiduePair::j && run.inverted != other.inverted;
        const ResidueRange taken = mirrored(range_of(other.pairs, side), n_, is_mirrored);
        const auto is_taken = [&](ResiduePair pair) { return taken.holds(pair.*side); };
        const auto shared = std::ranges::count_if(run.pairs, is_taken);
        if (shared < tuning::kShortestSegment[model_.alphabet] && 2 * shared < std::ssize(run.pairs))
          std::erase_if(run.pairs, is_taken);
      }
    }
  }
}

void SegmentSearch::search_further(int shortest, const Budget& budget) {
  // The stretches of b go first, against all of a. Those of a have then met all of b that is still uncovered.
  for (const bool of_a : {false, true}) {
    std::set<ResidueRange> searched;
    while (runs_.size() < tuning::kMostSegments && !(of_a && runs_.empty())) {
      std::vector<ResidueRange> open = uncovered(of_a);
      std::erase_if(open, [&](ResidueRange range) { return range.size() < shortest || searched.contains(range); });
      if (open.empty()) break;
      const ResidueRange longest = *searched.insert(std::ranges::max(open, {}, &ResidueRange::size)).first;
      if (!of_a) {
        search({0, m_}, longest, budget);
        continue;
      }
      ResidueRange covered{0, n_};
      for (const ResidueRange rest : uncovered(false)) {
        if (rest.first == 0) covered.first = rest.end;
        if (rest.end == n_) covered.end = rest.first;
      }
      search(longest, covered, budget);
    }
  }
}

void SegmentSearch::complete(const Budget& budget) {
  if (m_ == 0 || n_ == 0) return;
  const std::size_t principal_runs = runs_.size();
  drop_chance_runs(budget);
  search_further(tuning::kShortestSegment[model_.alphabet], budget);
  stopped_early_ = runs_.size() >= tuning::kMostSegments;
  if (runs_.size() == principal_runs && principal_runs <= 1) return;

  join_runs();
  cut_runs_around_others();
  part_runs();
  std::vector<Segment> found;
  for (const Run& run : runs_) {
    if (const double log_odds = own_log_odds(run, budget); log_odds >= tuning::kPartOdds)
      found.push_back(as_segment(run, log_odds));
  }
  // Parts that show a relation only together stay one segment.
  if (!found.empty()) segments_ = std::move(found);
}

}  // namespace robustalign::detail
