#include <robustalign/experiment/stability.hpp>

#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace robustalign::experiment {
namespace {

/// An alignment as a partition of its residues into columns. Residues count from 0 through all sequences in turn.
/// A residue's partners are the others in its part. No pair is ever listed, so n residues cost O(n log n).
class Partition {
 public:
  /// From placement_text().
  explicit Partition(std::string_view text) {
    std::vector<std::int64_t> keys;
    for (const std::string_view run : detail::words(text, ";,")) {
      const std::vector<std::string_view> parts = detail::split(run, '+');
      const std::int64_t first = detail::to_integer(parts.at(0)).value();
      // A residue that is in no column gets a key of its own.
      for (std::int64_t k = 0; k < detail::to_integer(parts.at(1)).value(); ++k)
        keys.push_back(first < 0 ? -1 - std::ssize(keys) : first + k);
    }
    number(keys);
  }

  /// Their common refinement: two residues share a part if they do in both. So it has just the pairs that both have.
  Partition(const Partition& one, const Partition& other) {
    std::vector<std::int64_t> keys(one.parts_.size());
    for (std::size_t k = 0; k < keys.size(); ++k)
      keys[k] = one.parts_[k] * std::ssize(other.sizes_) + other.parts_.at(k);
    number(keys);
  }

  std::size_t residues() const { return parts_.size(); }
  int partners(std::size_t residue) const { return sizes_[parts_[residue]] - 1; }
  double pairs() const {
    return std::accumulate(sizes_.begin(), sizes_.end(), 0.0,
                           [](double sum, int size) { return sum + size * (size - 1.0) / 2; });
  }

  /// Of its columns of two residues or more, the share that some alignments, this among them, all have unchanged.
  /// `common` and `most` are their Common. A residue's common partners are a subset of its partners in each, so all
  /// give it the same ones exactly when common.partners(k) == most[k].
  double columns_kept(const Partition& common, std::span<const int> most) const {
    double all = 0;
    double kept = 0;
    // Each of a column's n residues adds 1/n, and all n pass or fail together, so both sums are whole but for rounding.
    for (std::size_t k = 0; k < residues(); ++k) {
      if (partners(k) == 0) continue;
      all += 1.0 / (partners(k) + 1);
      kept += common.partners(k) == most[k] ? 1.0 / (partners(k) + 1) : 0;
    }
    return std::round(kept) / std::round(all);
  }

 private:
  /// Numbers the parts from 0, one for each distinct key.
  void number(std::span<const std::int64_t> keys) {
    std::vector<std::int64_t> distinct(keys.begin(), keys.end());
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
    sizes_.resize(distinct.size());
    for (const std::int64_t key : keys)
      ++sizes_[parts_.emplace_back(static_cast<int>(std::ranges::lower_bound(distinct, key) - distinct.begin()))];
  }

  /// By residue.
  std::vector<int> parts_;
  /// By part, in residues.
  std::vector<int> sizes_;
};

/// What some alignments of one case share.
struct Common {
  explicit Common(const Partition& first) : partition(first), most(first.residues()) { note_partners(first); }

  void add(const Partition& other) {
    partition = Partition(partition, other);
    note_partners(other);
    ++count;
  }
  void note_partners(const Partition& one) {
    for (std::size_t k = 0; k < most.size(); ++k) most[k] = std::max(most[k], one.partners(k));
  }

  Partition partition;
  /// By residue: the most partners that it has in any one.
  std::vector<int> most;
  int count = 1;
};

std::optional<Common> common_to(std::span<const std::optional<Outcome>> rows) {
  std::optional<Common> common;
  for (const std::optional<Outcome>& row : rows) {
    if (row.value().placement.empty()) continue;
    const Partition own(row->placement);
    common ? common->add(own) : void(common.emplace(own));
  }
  return common;
}

}  // namespace

std::string placement_text(const Placement& placement) {
  std::string text;
  for (const std::vector<int>& columns : placement) {
    for (std::size_t first = 0, end = 0; first < columns.size(); first = end) {
      const auto follows = [&](std::size_t k) { return columns[k] == (columns[first] < 0 ? -1 : columns[k - 1] + 1); };
      for (end = first + 1; end < columns.size() && follows(end);) ++end;
      text += fmt::format("{}+{}{}", columns[first], end - first, end < columns.size() ? ',' : ';');
    }
  }
  return text;
}

// With P(s) the pairs of setting s, and b the baseline:
//   agreement of s = |P(s) ∩ P(b)| / |P(b)|
//   shared pairs   = |the intersection of all P(s)| / |P(b)|
// and likewise for whole columns. A setting that gave no alignment is left out. If b has no pairs, all four are NaN.
void compare_settings(const Plan& plan, Outcomes& outcomes, int threads) {
  const Config& config = plan.config();
  detail::parallel_for(plan.cases().size(), threads, [&](std::size_t number) {
    const auto rows = std::span(outcomes).subspan(number * config.settings.size(), config.settings.size());
    const std::string& of_baseline = rows[config.baseline_for(measure::kAgreement)].value().placement;
    if (of_baseline.empty()) return;
    const Partition baseline(of_baseline);
    const Common all = common_to(rows).value();
    for (std::optional<Outcome>& row : rows) {
      if (row.value().placement.empty()) continue;
      Common both(baseline);
      both.add(Partition(row->placement));
      const Measures found{{measure::kAgreement, both.partition.pairs() / baseline.pairs()},
                           {measure::kColumnAgreement, baseline.columns_kept(both.partition, both.most)},
                           {measure::kSharedPairs, all.partition.pairs() / baseline.pairs()},
                           {measure::kSharedColumns, baseline.columns_kept(all.partition, all.most)}};
      for (std::size_t k = 0; k < config.measures.size(); ++k) {
        if (const auto value = found.find(config.measures[k]); value != found.end()) row->values[k] = value->second;
      }
    }
  });
}

std::vector<Steadiness> steadiness_of(const Plan& plan, const Outcomes& outcomes, std::size_t number) {
  const std::size_t settings = plan.config().settings.size();
  const std::optional<Common> all = common_to(std::span(outcomes).subspan(number * settings, settings));
  if (!all || all->count < 2) return {};
  std::vector<Steadiness> found;
  std::size_t residue = 0;
  for (const Sequence& sequence : plan.load(number).sequences) {
    std::vector<float>& shares = found.emplace_back(Steadiness{sequence.name}).shares;
    for (; shares.size() < sequence.residues.size() && residue < all->most.size(); ++residue) {
      const int most = all->most[residue];
      shares.push_back(most == 0 ? 1 : static_cast<float>(all->partition.partners(residue)) / static_cast<float>(most));
    }
  }
  return found;
}

}  // namespace robustalign::experiment
