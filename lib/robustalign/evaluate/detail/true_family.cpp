#include <robustalign/evaluate/detail/true_family.hpp>

#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {
namespace {

/// Over the columns that both rows have; 0 if there are none.
double identity_of_rows(const std::string& a, const std::string& b) {
  int same = 0;
  int both = 0;
  for (std::size_t column = 0; column < a.size(); ++column) {
    if (a[column] == '-' || b[column] == '-') continue;
    ++both;
    same += to_upper(a[column]) == to_upper(b[column]) ? 1 : 0;
  }
  return 1.0 * same / std::max(1, both);
}

/// In PAM, to about one part in a thousand of the range.
double distance_at(double identity, const RateModel& model) {
  PamRange range{0, 300};
  for (int halving = 0; halving < 10; ++halving) {
    const double middle = (range.low + range.high) / 2;
    (model.expected_identity(Pam{middle}) > identity ? range.low : range.high) = middle;
  }
  return range.low;
}

}  // namespace

std::vector<int> homology_classes(std::span<const Origin> origins) {
  std::vector<int> classes;
  for (const Origin& origin : origins) classes.push_back(2 * origin.site + (origin.inverted ? 1 : 0));
  return classes;
}

TrueFamily true_family(MultipleAlignment rows, Tree tree) {
  TrueFamily family{std::move(rows), std::move(tree)};
  family.leaves = family.tree.leaves();
  for (int column = 0; column < std::ssize(family.rows.at(0).residues); ++column) family.origins.push_back({column});
  return family;
}

TrueFamily true_family(MultipleAlignment rows, const RateModel& model, const Limits& limits) {
  const int count = static_cast<int>(rows.size());
  const std::string job = fmt::format("a tree of {} rows", count);
  require_memory(2.0 * sizeof(double) * count * count, limits, job);
  require_work(1.0 * count * count * (count + static_cast<double>(rows.at(0).residues.size())), limits, job);
  std::vector<double> identities(rows.size() * rows.size());
  for (std::size_t x = 0; x < rows.size(); ++x) {
    heed_cancellation();
    for (std::size_t y = x + 1; y < rows.size(); ++y)
      identities[x * rows.size() + y] = identity_of_rows(rows[x].residues, rows[y].residues);
  }
  Tree tree = cluster(std::move(identities), count, Linkage::average);
  // A node stands at half the share of residues that differ across it, and is to stand at half the distance.
  std::vector<double> shares(tree.nodes.size());
  std::vector<double> heights(tree.nodes.size());
  for (std::size_t node = rows.size(); node < tree.nodes.size(); ++node) {
    const std::vector<int>& children = tree.nodes[node].children;
    shares[node] = shares[children[0]] + tree.nodes[children[0]].length;
    heights[node] = distance_at(1 - 2 * shares[node], model) / 2;
    for (const int child : children) tree.nodes[child].length = std::max(0.0, heights[node] - heights[child]);
  }
  // Events add upper case, and only a reference that has none is counted whole.
  const bool is_marked =
      std::ranges::any_of(rows, [](const Sequence& row) { return std::ranges::any_of(row.residues, is_upper); });
  for (int row = 0; row < count; ++row) {
    tree.nodes[row].name = rows[row].name;
    if (!is_marked) std::ranges::transform(rows[row].residues, rows[row].residues.begin(), to_upper);
  }
  TrueFamily family = true_family(std::move(rows), std::move(tree));
  std::iota(family.leaves.begin(), family.leaves.end(), 0);
  return family;
}

}  // namespace robustalign::detail
