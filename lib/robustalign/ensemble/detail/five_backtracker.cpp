#include <robustalign/ensemble/detail/five_backtracker.hpp>

#include <numeric>

namespace robustalign::detail {

FiveBacktracker::FiveBacktracker(const FiveStates& problem) : problem_(problem) {
  static_assert(sizeof(Cell) == kBytesPerCell);
  cells_.reserve(static_cast<std::size_t>(problem.m()) * problem.n());
  std::vector<FiveSums> above(problem.n());
  std::vector<FiveSums> row(problem.n());
  std::vector<Wide> endings;
  for (int i = 0; i < problem.m(); ++i, std::swap(above, row)) {
    const ResidueTerms a = problem.a.terms[i];
    endings.push_back(fill_five_row(problem, false, i, above.data(), row.data()));
    double ends = 0;
    for (int j = 0; j < problem.n(); ++j) {
      const ResidueTerms b = problem.b.terms[j];
      const FiveSums& sums = row[j];
      const Wide per_total = Wide(1) / (sums.match + sums.gaps());
      const auto share = [&](Wide sum) { return static_cast<float>((sum * per_total).value()); };
      const double starts =
          i == 0 || j == 0 ? 1 : (Wide(problem.odds({i, j}) * a.start * b.start) / sums.match).value();
      ends += (sums.match * Wide(double{a.end} * b.end) / endings.back()).value();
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

}  // namespace robustalign::detail
