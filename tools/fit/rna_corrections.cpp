// Fits the corrections of consensus_energies(), with a margin as in a structured support vector machine. Each row of a
// family is folded with a handicap on its true base pairs. The corrections then move weight from what it folded into to
// the family's structure.
#include "rfam_families.hpp"

#include <robustalign/rna/detail/consensus_energies.hpp>
#include <robustalign/rna/detail/loop_weights.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>

#include <stdexcept>

namespace robustalign::tools {
namespace {

/// For each base, the later base that it pairs with, or -1.
using Closings = std::vector<int>;

Closings closings_of(const Alignment& pairs, int length) {
  Closings closings(length, -1);
  for (const auto [i, j] : pairs) closings[i] = j;
  return closings;
}

/// The outermost pairs among bases [first, end).
Alignment stems_in(const Closings& closings, int first, int end) {
  Alignment stems;
  for (int i = first; i < end; ++i) {
    if (closings[i] >= 0) i = stems.emplace_back(ResiduePair{i, closings[i]}).j;
  }
  return stems;
}

/// Of the loop that (i, j) closes.
double loop_weight(const detail::Loops& loops, int i, int j, const Alignment& stems) {
  if (stems.empty()) return loops.hairpin(i, j);
  if (stems.size() == 1) {
    const auto [p, q] = stems[0];
    const int u = p - i - 1;
    const int v = j - q - 1;
    const detail::Loops::Kind kind = detail::Loops::kind_of(u, v);
    if (kind == detail::Loops::kSmall) return loops.small_loop(i, j, p, q);
    if (u + v > detail::kLongestLoop) return 0;
    return loops.weights().by_sides[u][v] * loops.closing_factors(i, j)[kind] * loops.inner_factors(p, q)[kind];
  }
  double weight = loops.multiloop_closing(i, j);
  int unpaired = j - i - 1;
  for (const auto [p, q] : stems) {
    weight *= loops.multiloop_branch(p, q);
    unpaired -= q + 1 - p;
  }
  return weight * std::pow(loops.weights().multi_unpaired, unpaired);
}

double log_weight(const detail::Loops& loops, const Closings& closings) {
  double sum = 0;
  for (const auto [i, j] : stems_in(closings, 0, loops.size())) sum += std::log(loops.exterior_stem(i, j));
  for (int i = 0; i < loops.size(); ++i) {
    if (closings[i] >= 0) sum += std::log(loop_weight(loops, i, closings[i], stems_in(closings, i + 1, closings[i])));
  }
  return sum;
}

struct KnownRna {
  Sequence rna;
  Closings truth;
};

/// Each with those of the family's base pairs that its bases allow. Long rows are left out for time.
std::vector<KnownRna> known_rows(const RfamFamily& family) {
  constexpr int kLongest = 300;
  const EnergyModel energies = EnergyModel::builtin();
  std::vector<KnownRna> known;
  for (const Sequence& row : family.rows) {
    const Sequence rna = without_gaps(row);
    const detail::Loops loops(rna, energies.weights());
    const auto position = [&](int column) {
      return column - static_cast<int>(std::count(row.residues.begin(), row.residues.begin() + column, '-'));
    };
    Alignment pairs;
    for (const auto [i, j] : family.base_pairs) {
      if (row.residues[i] != '-' && row.residues[j] != '-' && loops.can_pair(position(i), position(j)))
        pairs.push_back({position(i), position(j)});
    }
    Closings truth = closings_of(pairs, loops.size());
    if (!pairs.empty() && loops.size() <= kLongest && std::isfinite(log_weight(loops, truth)))
      known.push_back({rna, std::move(truth)});
  }
  return known;
}

Closings rival_of(const KnownRna& known, const EnergyModel& energies) {
  constexpr float kMargin = 0.4F;  // nats for each base pair
  const auto length = static_cast<int>(known.truth.size());
  detail::PairBias bias(length);
  for (int i = 0; i < length; ++i) {
    for (int j = i + 1; j < length; ++j) bias(i, j) = std::exp(known.truth[i] == j ? -kMargin : kMargin / 4);
  }
  const Folding folding = detail::biased_fold(known.rna, energies, nullptr, std::move(bias), 1, kRnaLimits);
  Closings rival = closings_of(bracket_pairs(folding.structure), length);
  return std::isfinite(log_weight({known.rna, energies.weights()}, rival)) ? rival : known.truth;
}

/// Of the sum of ln(weight of the truth / weight of its rival), by finite differences.
std::vector<double> gradient_at(const std::vector<double>& corrections, std::span<const KnownRna* const> batch) {
  const EnergyModel energies = detail::corrected_energies(corrections);
  std::vector<Closings> rivals(batch.size());
  detail::parallel_for(batch.size(), 0, [&](std::size_t k) { rivals[k] = rival_of(*batch[k], energies); });
  const auto lead_under = [&](const EnergyModel& model) {
    double sum = 0;
    for (std::size_t k = 0; k < batch.size(); ++k) {
      const detail::Loops loops(batch[k]->rna, model.weights());
      sum += log_weight(loops, batch[k]->truth) - log_weight(loops, rivals[k]);
    }
    return sum;
  };
  const double lead = lead_under(energies);
  std::vector<double> gradient(corrections.size());
  detail::parallel_for(gradient.size(), 0, [&](std::size_t k) {
    std::vector<double> moved = corrections;
    moved[k] += 1;
    gradient[k] = lead_under(detail::corrected_energies(moved)) - lead;
  });
  return gradient;
}

}  // namespace

std::vector<double> fit_rna_corrections(const FitInput& input) {
  constexpr std::size_t kBatch = 96;
  constexpr double kGreatestStep = 6;   // in 0.01 kcal/mol
  constexpr double kPullToZero = 2e-4;  // nats for each 0.01 kcal/mol squared, in one batch
  std::vector<std::vector<KnownRna>> families;
  for (const RfamFamily& family : rfam_families(input)) {
    if (std::vector<KnownRna> rows = known_rows(family); !rows.empty()) families.push_back(std::move(rows));
  }
  if (families.empty()) throw std::runtime_error("no family gave an example to fit");
  detail::Random random(1, 0);
  std::vector<double> corrections(detail::kEnergyCorrections);
  std::vector<double> squares(corrections.size());
  const auto steps = static_cast<double>(input.share_of(500));
  // RMSProp, with a step that falls to 0.
  for (int step = 0; step < steps; ++step) {
    std::vector<const KnownRna*> batch;
    while (batch.size() < kBatch) {
      const std::vector<KnownRna>& rows = families[random.below(families.size())];
      batch.push_back(&rows[random.below(rows.size())]);
    }
    const std::vector<double> gradient = gradient_at(corrections, batch);
    for (std::size_t k = 0; k < corrections.size(); ++k) {
      const double slope = gradient[k] - kPullToZero * corrections[k];
      squares[k] = std::lerp(squares[k], slope * slope, std::max(0.05, 1.0 / (step + 1)));
      corrections[k] += kGreatestStep * (1 - step / steps) * slope / (std::sqrt(squares[k]) + 1e-3);
    }
  }
  for (double& correction : corrections) correction = std::round(correction) + 0.0;
  return corrections;
}

}  // namespace robustalign::tools
