#include <robustalign/msa/detail/confidence/splitting.hpp>

#include <algorithm>
#include <set>

namespace robustalign::detail {
namespace {

/// A topological order of the parts, which are numbered from left to right. Each row lists its parts in order.
///
/// A part is *ready* when all parts before it in its rows are placed, and the leftmost ready part goes next. One
/// exception keeps each group's stretch together: while another group still waits at this column or an earlier one, the
/// parts that the last one made ready go first.
std::vector<int> in_order_of_rows(const Columns& rows, std::span<const int> origins) {
  std::vector<std::vector<int>> successors(origins.size());
  std::vector<int> waits_for(origins.size());
  for (const std::vector<int>& row : rows) {
    for (std::size_t k = 1; k < row.size(); ++k) {
      std::vector<int>& next = successors[row[k - 1]];
      if (std::ranges::count(next, row[k]) > 0) continue;
      next.push_back(row[k]);
      ++waits_for[row[k]];
    }
  }
  std::set<int> ready;
  for (int part = 0; part < std::ssize(origins); ++part) {
    if (waits_for[part] == 0) ready.insert(part);
  }
  std::vector<int> order;
  std::vector<int> freed;
  while (!ready.empty()) {
    if (order.empty() || origins[*ready.begin()] > origins[order.back()]) freed.clear();
    if (freed.empty()) freed.push_back(*ready.begin());
    const int part = order.emplace_back(freed.back());
    freed.pop_back();
    ready.erase(part);
    std::ranges::sort(successors[part], std::greater{});
    for (const int next : successors[part]) {
      if (--waits_for[next] == 0) ready.insert(freed.emplace_back(next));
    }
  }
  return order;
}

}  // namespace

SplitAlignment laid_out(const Columns& columns, int width, Columns parts) {
  const auto for_each_residue = [&](auto visit) {
    for (std::size_t x = 0; x < columns.size(); ++x) {
      for (std::size_t i = 0; i < columns[x].size(); ++i) visit(columns[x][i], parts[x][i]);
    }
  };
  std::vector<int> counts(width, 1);
  for_each_residue([&](int column, int part) { counts[column] = std::max(counts[column], part + 1); });
  std::vector<int> first_part;
  std::vector<int> origins;
  for (int column = 0; column < width; ++column) {
    first_part.push_back(static_cast<int>(origins.size()));
    origins.insert(origins.end(), counts[column], column);
  }
  for_each_residue([&](int column, int& part) { part += first_part[column]; });

  SplitAlignment made;
  std::vector<int> place(origins.size());
  for (const int part : in_order_of_rows(parts, origins)) {
    place[part] = static_cast<int>(made.origins.size());
    made.origins.push_back(origins[part]);
  }
  for (const int part : first_part) made.heirs.push_back(place[part]);
  for_each_residue([&](int, int& part) { part = place[part]; });
  made.columns = std::move(parts);
  return made;
}

SplitAlignment split_columns(const LinkedAlignment& alignment, const Kinship& kinship, const Calibration& calibration,
                             double least, int threads) {
  Columns parts = alignment.columns;
  for_each_column(alignment, threads, [&](int, const ColumnEvidence& evidence) {
    const std::span<const ColumnResidue> residues = evidence.residues();
    const std::vector<int> of_leaves =
        ColumnChances(evidence, calibration).parts(least, partner_weights(residues, alignment.family, kinship));
    for (std::size_t u = 0; u < residues.size(); ++u) parts[residues[u].member][residues[u].position] = of_leaves[u];
  });
  return laid_out(alignment.columns, alignment.width, std::move(parts));
}

}  // namespace robustalign::detail
