#include <robustalign/msa/detail/coding/gene_panel.hpp>

#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace robustalign::detail {
namespace {

/// The relative's base that faces the first of this codon, if all three face bases in a row; otherwise -1.
int facing_codon(std::span<const int> partners, int first) {
  const int other = partners[first];
  return other >= 0 && partners[first + 1] == other + 1 && partners[first + 2] == other + 2 ? other : -1;
}

/// An end of the gene counts as cut by the share of the rows in which it is, so that one row's chance end decides
/// little.
void add_cut_ends(std::span<const int> partners, int other_length, GeneScores& sums) {
  const auto is_paired = [](int partner) { return partner >= 0; };
  const auto first = std::ranges::find_if(partners, is_paired);
  const auto last = std::find_if(partners.rbegin(), partners.rend(), is_paired);
  const auto shift_at_first = static_cast<int>(*first - (first - partners.begin()));
  const auto shift_at_last = static_cast<int>(*last - (partners.rend() - last - 1));
  for (int frame = 0; frame < 3; ++frame) {
    sums.cut_starts[frame] += (frame + shift_at_first) % 3 != 0 ? 1 : 0;
    sums.cut_ends[frame] += (frame + shift_at_last - other_length) % 3 != 0 ? 1 : 0;
  }
}

/// A gap of whole codons speaks for a gene in any frame, and another gap against it.
void add_gaps(std::span<const int> partners, float weight, GeneScores& scores) {
  for (int i = 0, last = -1; i < std::ssize(partners); ++i) {
    if (partners[i] < 0) continue;
    const int shift = last < 0 ? 0 : partners[i] - partners[last] - (i - last);
    const int middle = (last + i) / 2;
    last = i;
    for (int first = std::max(0, middle - 2); shift != 0 && first <= middle && first < std::ssize(scores.codons);
         ++first)
      scores.codons[first] += weight * (shift % 3 == 0 ? tuning::kWholeCodonGap : -tuning::kBrokenCodonGap);
  }
}

/// Favours the codons that face those of a relative's reading, and disfavours those that face its untranslated start.
void lean_towards(const ReadingFrame& theirs, std::span<const int> partners, GeneScores& scores) {
  for (int first = 0; first < std::ssize(scores.codons); ++first) {
    const int facing = facing_codon(partners, first);
    if (facing < 0 || facing >= theirs.back()) continue;
    if (facing + 3 <= theirs.front()) {
      scores.codons[first] -= tuning::kLeaning;
    } else if ((facing - theirs.front()) % 3 == 0) {
      scores.codons[first] += tuning::kLeaning;
    }
  }
}

}  // namespace

std::vector<const Codes*> evenly_among_longer(std::span<const Codes* const> sequences, std::size_t count) {
  std::vector<const Codes*> all(sequences.begin(), sequences.end());
  std::ranges::sort(all, [](const Codes* a, const Codes* b) {
    return a->size() != b->size() ? a->size() > b->size() : std::ranges::lexicographical_compare(*a, *b);
  });
  all.erase(std::unique(all.begin(), all.end(), [](const Codes* a, const Codes* b) { return *a == *b; }), all.end());
  if (all.size() <= count) return all;
  const std::size_t longer = std::max(count, all.size() * 3 / 4);
  std::vector<const Codes*> chosen;
  for (std::size_t k = 0; k < count; ++k) chosen.push_back(all[(2 * k + 1) * longer / (2 * count)]);
  return chosen;
}

StraightReading straight_reading(const ByStrand<GeneScores>& scores, float other_strand) {
  StraightReading best;
  std::vector<float> all;
  for (const int strand : {0, 1}) {
    for (Reading& reading : scores[strand].straight_readings()) {
      all.push_back(reading.score -= static_cast<float>(strand) * other_strand);
      if (reading.score > best.score) best = {std::move(reading), strand};
    }
  }
  float total = 0;
  for (const float score : all) total += std::exp(score - best.score);
  best.sureness = 1 / total;
  return best;
}

GenePanel::GenePanel(std::span<const Codes* const> sequences, const MsaOptions& options, const Budget& budget) {
  const PairModel model = PairModel::learned(Alphabet::nucleotide);
  std::vector<PreparedSequence> prepared;
  std::vector<std::pair<int, int>> pairs;
  for (const Codes* bases : evenly_among_longer(sequences, tuning::kGenePanel)) {
    for (int x = 0; x < size(); ++x) pairs.emplace_back(x, size());
    const Codes other = reverse_complement(*bases);
    rows_.push_back({{*bases, other}, {codons_of(*bases), codons_of(other)}});
    Sequence spelt;
    for (const Code code : *bases) spelt.residues += letters(Alphabet::nucleotide)[code];
    prepared.push_back(model.prepare(spelt));
  }
  parallel_in_order(pairs.size(), options.threads, [&](std::size_t k) -> Delivery {
    const PairOptions sure_ones{tuning::kFacingBase, false, PairOptions{}.prior, tuning::kPanelIdentity};
    Alignment sure;
    for (const WeightedPair& pair :
         model.posterior(prepared[pairs[k].first], prepared[pairs[k].second], sure_ones, budget).pairs)
      sure.push_back(pair.pair());
    return [this, both = pairs[k], sure = std::move(sure)] { relate(both.first, both.second, sure); };
  });
}

void GenePanel::relate(int x, int y, const Alignment& pairs) {
  if (pairs.size() < tuning::kLeastFacingBases) return;
  const auto differing = std::ranges::count_if(
      pairs, [&](ResiduePair pair) { return rows_[x].strands[0][pair.i] != rows_[y].strands[0][pair.j]; });
  for (const auto& [own, other] : {std::pair(x, y), std::pair(y, x)}) {
    const auto m = static_cast<int>(rows_[own].strands[0].size());
    const auto n = static_cast<int>(rows_[other].strands[0].size());
    Relative relative{other,
                      {std::vector(m, -1), std::vector(m, -1)},
                      static_cast<double>(differing) / static_cast<double>(pairs.size())};
    for (ResiduePair pair : pairs) {
      if (own == y) std::swap(pair.i, pair.j);
      relative.partners[0][pair.i] = pair.j;
      relative.partners[1][m - 1 - pair.i] = n - 1 - pair.j;
    }
    rows_[own].relatives.push_back(std::move(relative));
  }
}

// Relatives share most of their differences from the row, so n of them count as the square root of n. But a stop in
// any one of them counts in full, since it marks where the family's gene cannot be.
void GenePanel::add_relative(const Row& row, const Relative& relative, int strand, const CodonModel& model,
                             const CodonModel::Changes& changes, GeneScores& scores) const {
  const float weight = 1 / std::sqrt(static_cast<float>(row.relatives.size()));
  const std::vector<int>& partners = relative.partners[strand];
  const Row& other = rows_[relative.row];
  for (int first = 0; first < std::ssize(scores.codons); ++first) {
    const int facing = facing_codon(partners, first);
    const int own = row.codons[strand][first];
    const int theirs = facing < 0 ? kNoCodon : other.codons[strand][facing];
    scores.starts[first] += (theirs == kNoCodon ? own : theirs) == kStartCodon ? 1 : 0;
    if (own == kNoCodon || theirs == kNoCodon || model.is_stop(own)) continue;
    scores.codons[first] += model.is_stop(theirs) ? -tuning::kRelativesStop : weight * changes[own][theirs];
  }
  // Between distant genes, an alignment of the bases breaks codons by its own errors.
  const double trust = std::clamp(2 - 2 * relative.differing / tuning::kMostDifferingForGaps, 0.0, 1.0);
  add_gaps(partners, weight * static_cast<float>(trust), scores);
  add_cut_ends(partners, static_cast<int>(other.strands[strand].size()), scores);
}

std::vector<ByStrand<GeneScores>> GenePanel::scores(const CodonModel& model) const {
  std::map<double, CodonModel::Changes> tables;
  const auto changes_for = [&](double differing) -> const CodonModel::Changes& {
    const double nearest =
        std::ranges::min(tuning::kDifferingLevels, {}, [&](double at) { return std::abs(at - differing); });
    return (tables.contains(nearest) ? tables.find(nearest) : tables.emplace(nearest, model.changes(nearest)).first)
        ->second;
  };
  std::vector<ByStrand<GeneScores>> all;
  for (const Row& row : rows_) {
    const auto pooled = [&](int strand) {
      GeneScores scores(row.strands[strand], model, tuning::kEndsOfGenes);
      for (const Relative& relative : row.relatives)
        add_relative(row, relative, strand, model, changes_for(relative.differing), scores);
      for (const std::span<float> sums :
           {std::span<float>(scores.starts), std::span<float>(scores.cut_starts), std::span<float>(scores.cut_ends)}) {
        for (float& sum : sums) sum /= static_cast<float>(1 + row.relatives.size());
      }
      return scores;
    };
    all.push_back({pooled(0), pooled(1)});
  }
  return all;
}

std::vector<StraightReading> GenePanel::readings(std::span<const ByStrand<GeneScores>> scores,
                                                 float other_strand) const {
  std::vector<StraightReading> readings;
  for (const ByStrand<GeneScores>& own : scores) readings.push_back(straight_reading(own, other_strand));
  std::vector<int> order = first_numbers(size());
  std::ranges::stable_sort(order, std::greater{}, [&](int x) { return readings[x].score; });
  std::vector<bool> is_read(rows_.size());
  for (const int x : order) {
    const Relative* leader = nullptr;
    for (const Relative& relative : rows_[x].relatives) {
      if (is_read[relative.row] && (leader == nullptr || readings[relative.row].score > readings[leader->row].score))
        leader = &relative;
    }
    is_read[x] = true;
    if (leader == nullptr) continue;
    const StraightReading& theirs = readings[leader->row];
    ByStrand<GeneScores> leaning = scores[x];
    lean_towards(theirs.frame, leader->partners[theirs.strand], leaning[theirs.strand]);
    StraightReading led = straight_reading(leaning, other_strand);
    const bool is_own = led.strand == readings[x].strand && (led.frame[0] - readings[x].frame[0]) % 3 == 0;
    led.sureness = std::max(theirs.sureness, is_own ? readings[x].sureness : 0);
    led.score = scores[x][led.strand].of(led.frame) - static_cast<float>(led.strand) * other_strand;
    readings[x] = std::move(led);
  }
  return readings;
}

}  // namespace robustalign::detail
