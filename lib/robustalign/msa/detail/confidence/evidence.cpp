#include <robustalign/msa/detail/confidence/evidence.hpp>

#include <robustalign/msa/detail/tuning.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

struct Residue {
  int member;
  int position;
};

class EvidenceTable {
 public:
  EvidenceTable(const Family& family, const Columns& columns, const Kinship& kinship)
      : family_(family), columns_(columns), kinship_(kinship), pairs_(all_pairs(family.backbone)) {
    for (int x = 0; x < family.backbone; ++x) {
      table_.emplace_back(columns[x].size());
      width_ = std::max(width_, columns[x].back() + 1);
    }
    counts_.resize(width_);
    for_each_residue([&](Residue u) { counts_[column(u)] += counts(u) ? 1 : 0; });
    for_each_residue([&](Residue u) { at(u).others = counts_[column(u)] - (counts(u) ? 1 : 0); });
  }

  void add_direct(std::span<const Matches> direct) {
    for_each_aligned(direct,
                     [&](Residue u, Residue, float p) { at(u).direct += p / static_cast<float>(at(u).others); });
    for_each_aligned(direct, [&](Residue u, Residue v, float p) {
      at(u).by_relative = std::max(at(u).by_relative, p * at(v).direct);
    });
    std::vector<float> sums(width_);
    for_each_residue([&](Residue u) { sums[column(u)] += counts(u) ? at(u).direct : 0; });
    for_each_residue(
        [&](Residue u) { at(u).of_column = sums[column(u)] / static_cast<float>(std::max(1, counts_[column(u)])); });
  }

  void add_consistent(std::span<const Matches> consistent) {
    // Over the others v of u's column, with W(u, v) the sum of u's probabilities with all residues of v's sequence:
    //
    //   total(u)     = sum of (W(u, v) + W(v, u)) / 2
    //   agreement(u) = (sum of P(u, v) + kUnlistedAgreement unlisted) / (total(u) + unlisted)
    //
    // `unlisted` stands for what the cutoff dropped, and gives a residue with no links a low agreement.
    std::vector<std::vector<float>> totals;
    for (const std::vector<Evidence>& row : table_) totals.emplace_back(row.size());
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      const auto [x, y] = pairs_[k];
      std::vector<float> of_x(columns_[x].size());
      std::vector<float> of_y(columns_[y].size());
      for (const Match match : consistent[k]) {
        of_x[match.i] += match.probability;
        of_y[match.j] += match.probability;
      }
      for (int i = 0, j = 0; i < std::ssize(of_x); ++i) {
        const int partner = position_in(y, columns_[x][i], j);
        if (partner < 0) continue;
        if (counts({y, partner})) totals[x][i] += (of_x[i] + of_y[partner]) / 2;
        if (counts({x, i})) totals[y][partner] += (of_x[i] + of_y[partner]) / 2;
      }
    }
    for_each_aligned(consistent, [&](Residue u, Residue, float p) { at(u).agreement += p; });
    for_each_residue([&](Residue u) {
      const float unlisted = tuning::kUnlistedPerOther * static_cast<float>(std::max(1, at(u).others));
      at(u).agreement =
          (at(u).agreement + unlisted * tuning::kUnlistedAgreement) / (totals[u.member][u.position] + unlisted);
    });
  }

  std::vector<std::vector<Evidence>> take() { return std::move(table_); }

 private:
  Evidence& at(Residue u) { return table_[u.member][u.position]; }
  int column(Residue u) const { return columns_[u.member][u.position]; }
  bool counts(Residue u) const {
    return !kinship_.is_stranger(u.member) &&
           family_.members[u.member].codes[u.position] != unknown_code(family_.alphabet);
  }

  /// The position of y's residue in a column, or -1. `next` is where the search goes on, for columns in rising order.
  int position_in(int y, int wanted, int& next) const {
    while (next < std::ssize(columns_[y]) && columns_[y][next] < wanted) ++next;
    return next < std::ssize(columns_[y]) && columns_[y][next] == wanted ? next : -1;
  }

  template <class Visit>
  void for_each_residue(Visit visit) {
    for (int x = 0; x < family_.backbone; ++x) {
      for (int i = 0; i < std::ssize(columns_[x]); ++i) visit(Residue{x, i});
    }
  }

  /// Calls visit(u, v, probability) for each listed pair of one column, from both sides, where v counts.
  template <class Visit>
  void for_each_aligned(std::span<const Matches> matches, Visit visit) {
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      for (const Match match : matches[k]) {
        const Residue u{pairs_[k].x, match.i};
        const Residue v{pairs_[k].y, match.j};
        if (column(u) != column(v)) continue;
        if (counts(v)) visit(u, v, match.probability);
        if (counts(u)) visit(v, u, match.probability);
      }
    }
  }

  const Family& family_;
  const Columns& columns_;
  const Kinship& kinship_;
  std::vector<SequencePair> pairs_;
  int width_ = 0;
  std::vector<int> counts_;
  std::vector<std::vector<Evidence>> table_;
};

}  // namespace

Calibration Evidence::terms() const {
  const auto log_odds = [](float p) {
    return std::log((p + tuning::kOddsFloor) / (std::max(0.0F, 1 - p) + tuning::kOddsCeiling));
  };
  Calibration made{1, log_odds(direct), log_odds(agreement), log_odds(by_relative), log_odds(of_column)};
  constexpr std::size_t kHalf = std::tuple_size_v<Calibration> / 2;
  for (std::size_t k = 0; k < kHalf; ++k) made[kHalf + k] = made[k] / static_cast<float>(others);
  return made;
}

std::vector<std::vector<Evidence>> evidence_for(const Family& family, const Columns& columns, const Kinship& kinship,
                                                std::span<const Matches> direct, std::span<const Matches> consistent) {
  EvidenceTable table(family, columns, kinship);
  table.add_direct(direct);
  table.add_consistent(consistent);
  return table.take();
}

}  // namespace robustalign::detail
