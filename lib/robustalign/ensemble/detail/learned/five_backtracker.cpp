#include <robustalign/ensemble/detail/learned/five_backtracker.hpp>

#include <robustalign/support/detail/cancellation.hpp>

#include <numeric>

namespace robustalign::detail {

FiveBacktracker::FiveBacktracker(const FiveStates& problem) : problem_(problem) {
  static_assert(sizeof(Cell) == kBytesPerCell);
  cells_.reserve(static_cast<std::size_t>(problem.m()) * problem.n());
  std::vector<FiveSums> above(problem.n());
  std::vector<FiveSums> row(problem.n());
  std::vector<Wide> endings;
  for (int i = 0; i < problem.m(); ++i, std::swap(above, row)) {
    heed_cancellation();
    const ResidueTerms a = problem.a.terms[i];
    endings.push_back(fill_five_row(problem, false, i, above.data(), row.data()));
    double ends = 0;
    for (int j = 0; j < problem.n(); ++j) {
      const ResidueTerms b = problem.b.terms[j];
      const FiveSums& sums = row[j];
      // Where a piece is pinned, there are cells that no path reaches, and rows in which none ends.
      const auto part = [](Wide sum, Wide total) { return sum.is_zero() ? 0 : (sum / total).value(); };
      const Wide total = sums.match + sums.gaps();
      const Wide per_total = total.is_zero() ? total : Wide(1) / total;
      const auto share = [&](Wide sum) { return static_cast<float>((sum * per_total).value()); };
      const double starts = i == 0 || j == 0 ? 1 : part(Wide(problem.odds({i, j}) * a.start * b.start), sums.match);
      ends += part(sums.match * Wide(double{a.end} * b.end), endings.back());
      cells_.push_back({{share(sums.match), share(sums.short_down), share(sums.long_down), share(sums.short_right),
                         share(sums.long_right)},
                        static_cast<float>(starts),
                        static_cast<float>(ends)});
    }
  }
  const Wide z = std::accumulate(endings.begin(), endings.end(), Wide());
  double sum = 0;
  for (const Wide of_row : endings) last_rows_.push_back(sum += (of_row / z).value());
}

ResiduePair FiveBacktracker::last_pair(Random& random) const {
  const auto i =
      static_cast<int>(std::ranges::upper_bound(last_rows_, random.uniform() * last_rows_.back()) - last_rows_.begin());
  const std::span<const Cell> row(&cell({i, 0}), problem_.n());
  const double roll = random.uniform() * row.back().ends;
  return {i, static_cast<int>(std::ranges::partition_point(row, [&](const Cell& at) { return at.ends <= roll; }) -
                              row.begin())};
}

Alignment FiveBacktracker::draw(Random& random) const {
  const Regime& regime = problem_.regime;
  Alignment pairs;
  ResiduePair at = last_pair(random);
  // State k of the cell before is drawn in proportion to its term in fill_five_row(), shares[k] * ways[k]. The factors
  // that all terms have (the odds, or the skip) are left out. Along a path the chances multiply to its weight / Z.
  for (int state = match;;) {
    // What each state of the cell before is multiplied by on its way to this one.
    std::array<double, kStates> ways{};
    if (state == match) {
      pairs.push_back(at);
      if (random.uniform() < cell(at).starts) break;
      ways.fill(double{problem_.a.terms[at.i].before} * problem_.b.terms[at.j].before);
      at = {at.i - 1, at.j - 1};
    } else {
      const bool goes_right = state >= short_right;
      --(goes_right ? at.j : at.i);
      const double open = state == short_down || state == short_right ? regime.short_open : regime.long_open;
      ways[match] = open * problem_.a.terms[at.i].after * problem_.b.terms[at.j].after;
      if (goes_right) ways[short_down] = ways[long_down] = open * regime.touch;
      if (state == long_right) ways[long_down] = regime.long_turn;
    }
    ways[state] = 1;
    double total = 0;
    for (int k = 0; k < kStates; ++k) ways[k] = total += ways[k] * cell(at).shares[k];
    const double roll = random.uniform() * total;
    state = total > 0 ? static_cast<int>(std::ranges::upper_bound(ways, roll) - ways.begin()) : match;
  }
  std::ranges::reverse(pairs);
  return pairs;
}

PiecewiseBacktracker::PiecewiseBacktracker(const FiveStates& whole, const Alignment& cuts) : whole_(whole) {
  for (std::size_t k = 0; k <= cuts.size(); ++k) {
    pieces_.push_back(std::make_unique<FivePiece>(whole, k > 0 ? std::optional(cuts[k - 1]) : std::nullopt,
                                                  k < cuts.size() ? std::optional(cuts[k]) : std::nullopt));
    backtrackers_.emplace_back(pieces_.back()->problem());
  }
}

Alignment PiecewiseBacktracker::draw(Random& random) const {
  Alignment pairs;
  for (std::size_t k = 0; k < pieces_.size(); ++k) {
    if (k > 0) pairs.pop_back();  // this piece begins with it
    const ResiduePair origin = pieces_[k]->origin();
    for (const auto [i, j] : backtrackers_[k].draw(random)) pairs.push_back({origin.i + i, origin.j + j});
  }
  return pairs;
}

}  // namespace robustalign::detail
