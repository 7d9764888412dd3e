#include <robustalign/msa/detail/coding/gene_scores.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace robustalign::detail {

GeneScores::GeneScores(const Codes& strand, const CodonModel& model, const tuning::GeneEnds& usual_ends)
    : length(static_cast<int>(strand.size())), ends(&usual_ends) {
  const std::array<float, kCodons> usage = model.usage(strand);
  for (const int codon : codons_of(strand)) {
    stops.push_back(model.code().translate(std::span(strand).subspan(codons.size(), 3)) == '*');
    codons.push_back(stops.back() ? -stop_cost : codon == kNoCodon ? 0 : usage[codon]);
    starts.push_back(codon == kStartCodon ? 1 : 0);
  }
  cut_ends[length % 3] = 0;
}

float GeneScores::start(int first) const {
  if (first >= 3) return std::log(starts[first] * std::exp(ends->atg_inside) + std::exp(ends->other_start_inside));
  return ends->open + ends->cut * cut_starts[first] + (first == 0 ? ends->whole * starts[0] : 0);
}

float GeneScores::end(int past) const {
  const bool is_inside = past + 3 <= length;
  const float at_edge = ends->open + ends->cut * cut_ends[past % 3];
  if (!stops[past - 3]) return is_inside ? -HUGE_VALF : at_edge;
  return stop_cost + (is_inside ? ends->stop_inside : at_edge + ends->whole);
}

std::array<Reading, 3> GeneScores::straight_readings() const {
  std::array<Reading, 3> readings;
  for (int frame = 0; frame < 3; ++frame) {
    std::pair<int, int> range;
    float so_far = -HUGE_VALF;
    for (int base = frame, first = frame; base + 3 <= length; base += 3) {
      if (const float afresh = start(base); afresh > so_far) std::tie(so_far, first) = std::pair(afresh, base);
      so_far += codons[base];
      if (const float score = so_far + end(base + 3); score > readings[frame].score)
        std::tie(readings[frame].score, range) = std::pair(score, std::pair(first, base + 3));
    }
    for (int base = range.first; base <= range.second; base += 3) readings[frame].frame.push_back(base);
  }
  return readings;
}

GeneScores GeneScores::with_no_faults() const {
  constexpr float kProhibitive = 1e4;  // nats; more would round the other scores away
  GeneScores strict = *this;
  strict.stop_cost = strict.frameshift_cost = kProhibitive;
  for (std::size_t first = 0; first < stops.size(); ++first)
    strict.codons[first] -= stops[first] ? kProhibitive - stop_cost : 0;
  return strict;
}

int GeneScores::inner_stops(const ReadingFrame& frame) const {
  int count = 0;
  for (std::size_t k = 0; k + 2 < frame.size(); ++k) count += frame[k + 1] == frame[k] + 3 && stops[frame[k]] ? 1 : 0;
  return count;
}

float GeneScores::of(const ReadingFrame& frame) const {
  float score = start(frame.front()) + end(frame.back());
  for (std::size_t k = 0; k + 1 < frame.size(); ++k)
    score += frame[k + 1] == frame[k] + 3 ? codons[frame[k]] : -frameshift_cost;
  return score;
}

float GeneScores::without_faults(const ReadingFrame& frame) const {
  return of(frame) + stop_cost * static_cast<float>(inner_stops(frame)) +
         frameshift_cost * static_cast<float>(frameshifts(frame));
}

int frameshifts(const ReadingFrame& frame) {
  int count = 0;
  for (std::size_t k = 1; k + 2 < frame.size(); ++k) count += frame[k + 1] < frame[k] + 3 ? 1 : 0;
  return count;
}

std::string translation(const Codes& bases, const ReadingFrame& frame, const GeneticCode& code) {
  std::string letters;
  for (std::size_t k = 0; k + 1 < frame.size(); ++k)
    letters += code.translate(std::span(bases).subspan(frame[k], frame[k + 1] - frame[k]));
  std::ranges::replace(letters, '*', 'X');
  return letters;
}

}  // namespace robustalign::detail
