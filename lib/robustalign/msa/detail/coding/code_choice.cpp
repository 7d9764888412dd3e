#include <robustalign/msa/detail/coding/code_choice.hpp>

#include <algorithm>
#include <tuple>

namespace robustalign::detail {
namespace {

struct Candidate {
  int code;
  CodeChoice choice;
  /// The mean over the panel, in nats, less the costs of the code and of untranslated ends.
  float score = -HUGE_VALF;
  std::vector<StraightReading> readings;
};

void set_ends(std::span<ByStrand<GeneScores>> scores, const tuning::GeneEnds& ends) {
  for (ByStrand<GeneScores>& row : scores) row[0].ends = row[1].ends = &ends;
}

Candidate candidate_for(int code, const GenePanel& panel, int given_code, float other_strand) {
  Candidate made{code, {CodonModel(code)}};
  std::vector<ByStrand<GeneScores>>& scores = made.choice.scores = panel.scores(made.choice.model);
  const tuning::GeneEnds* best = nullptr;
  for (const tuning::GeneEnds* ends : {&tuning::kEndsOfGenes, &tuning::kEndsOfTranscripts}) {
    set_ends(scores, *ends);
    std::vector<StraightReading> readings;
    float score = ends->prior - code_cost(code, given_code);
    for (const ByStrand<GeneScores>& row : scores)
      score += readings.emplace_back(straight_reading(row, other_strand)).score / static_cast<float>(scores.size());
    if (best == nullptr || score > made.score)
      std::tie(best, made.score, made.readings) = std::tuple(ends, score, std::move(readings));
  }
  set_ends(scores, *best);
  return made;
}

/// Inside the coding ranges of one candidate, under the code of another.
int stops_within(const Candidate& ranges, const Candidate& code) {
  int count = 0;
  for (std::size_t x = 0; x < ranges.readings.size(); ++x)
    count += code.choice.scores[x][ranges.readings[x].strand].inner_stops(ranges.readings[x].frame);
  return count;
}

/// Whether each row is one open frame of the given strand.
bool is_all_open(const Candidate& candidate) {
  for (std::size_t x = 0; x < candidate.readings.size(); ++x) {
    const StraightReading& reading = candidate.readings[x];
    const int outside = std::max(reading.frame.front(), candidate.choice.scores[x][0].length - reading.frame.back());
    if (reading.strand != 0 || outside >= 3) return false;
  }
  return stops_within(candidate, candidate) == 0;
}

}  // namespace

float code_cost(int code, int given_code) {
  if (code == given_code) return 0;
  return std::ranges::count(tuning::kCommonCodes, code) > 0 ? tuning::kCommonCodeCost : tuning::kRareCodeCost;
}

CodeChoice choose_code(const GenePanel& panel, int given_code, float other_strand) {
  Candidate given = candidate_for(given_code, panel, given_code, other_strand);
  if (is_all_open(given)) return std::move(given.choice);
  // Only the candidates near the best are kept, since each holds scores for every base.
  std::vector<Candidate> others;
  for (const int code : GeneticCode::distinct_numbers()) {
    if (code == given_code) continue;
    others.push_back(candidate_for(code, panel, given_code, other_strand));
    std::ranges::stable_sort(others, std::greater{}, &Candidate::score);
    if (others.size() > tuning::kMostFittingCodes) others.pop_back();
  }
  Candidate& best = others[0];
  const int least_stops = stops_within(best, best);
  if (best.score <= given.score || stops_within(best, given) <= least_stops) return std::move(given.choice);
  for (const Candidate& other : others) {
    if (stops_within(best, other) <= least_stops) best.choice.fitting_codes.push_back(other.code);
  }
  return std::move(best.choice);
}

}  // namespace robustalign::detail
