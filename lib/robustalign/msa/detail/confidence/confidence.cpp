#include <robustalign/msa/detail/confidence/confidence.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

namespace robustalign::detail {
namespace {

void record_groups(int column, std::span<const ColumnResidue> residues, const ColumnChances& chances,
                   std::vector<double> weights, const Kinship& kinship, ColumnGroups& groups) {
  for (std::size_t u = 0; u < residues.size(); ++u)
    weights[u] = kinship.members[residues[u].member].group == 0 ? weights[u] : 0;
  const std::vector<int> parts = chances.parts(tuning::kApart, weights);
  for (std::size_t u = residues.size(); u-- > 0;) {
    if (weights[u] == 0 || std::cmp_greater_equal(parts[u], ColumnGroups::kNone)) continue;
    groups.of_residues[residues[u].member][residues[u].position] = static_cast<std::uint8_t>(parts[u]);
    if (parts[u] >= 2) continue;
    ColumnGroups::Group& group = groups.two_largest[column][parts[u]];
    group = {residues[u].member, group.rows + weights[u]};
  }
}

void record_query(int query, std::span<const ColumnResidue> residues, const ColumnChances& chances,
                  std::vector<std::vector<float>>& with_query) {
  std::vector<double> is_query;
  for (const ColumnResidue residue : residues) is_query.push_back(residue.member == query ? 1 : 0);
  const std::vector<double> homologous = chances.expected_homologs(is_query);
  for (std::size_t u = 0; u < residues.size(); ++u)
    with_query[residues[u].member][residues[u].position] = static_cast<float>(homologous[u] + is_query[u]);
}

}  // namespace

ColumnChances::ColumnChances(const ColumnEvidence& evidence, const Calibration& calibration)
    : joins_(evidence.joins()), of_joins_(joins_.size()) {
  for (std::size_t k = 0; k < joins_.size(); ++k)
    of_joins_[k] = evidence.is_certain(k) ? 1 : calibration.probability(evidence.terms(k));
}

// A leaf meets the whole other side of each join above it. So one pass up weighs the sides, and one pass down adds
// them.
std::vector<double> ColumnChances::expected_homologs(std::span<const double> weights) const {
  std::vector<double> below(weights.begin(), weights.end());
  for (const auto [left, right] : joins_) below.push_back(below[left] + below[right]);
  std::vector<double> outside(below.size());
  for (std::size_t k = joins_.size(); k-- > 0;) {
    const auto [left, right] = joins_[k];
    outside[left] = outside[weights.size() + k] + of_joins_[k] * below[right];
    outside[right] = outside[weights.size() + k] + of_joins_[k] * below[left];
  }
  outside.resize(weights.size());
  return outside;
}

std::vector<int> ColumnChances::parts(double least, std::span<const double> weights) const {
  const auto leaves = static_cast<int>(weights.size());
  // A part is known by one of its leaves. main[node] is the heaviest part below that node.
  std::vector<int> main = first_numbers(leaves);
  std::vector<int> part = main;
  std::vector<double> of_parts(weights.begin(), weights.end());
  std::vector<std::pair<int, int>> absorbed;
  for (std::size_t k = 0; k < joins_.size(); ++k) {
    int heavier = main[joins_[k].left];
    int lighter = main[joins_[k].right];
    if (of_parts[lighter] > of_parts[heavier]) std::swap(heavier, lighter);
    main.push_back(heavier);
    if (of_joins_[k] < least) continue;
    of_parts[heavier] += of_parts[lighter];
    absorbed.emplace_back(lighter, heavier);
  }
  for (auto join = absorbed.rbegin(); join != absorbed.rend(); ++join) part[join->first] = part[join->second];

  // Of two equal parts, that with the earlier leaf is first, so that neighbouring columns agree.
  std::vector<int> rank(leaves, -1);
  std::vector<int> order;
  for (const int each : part) {
    if (std::exchange(rank[each], 0) < 0) order.push_back(each);
  }
  std::ranges::stable_sort(order, std::greater{}, [&](int each) { return of_parts[each]; });
  for (int k = 0; k < std::ssize(order); ++k) rank[order[k]] = k;
  for (int& each : part) each = rank[each];
  return part;
}

std::vector<double> partner_weights(std::span<const ColumnResidue> residues, const Family& family,
                                    const Kinship& kinship) {
  std::vector<double> weights;
  weights.reserve(residues.size());
  for (const auto [x, position] : residues) {
    const Member& member = family.members[x];
    const bool counts = !kinship.is_stranger(x) && member.codes[position] != unknown_code(family.alphabet);
    weights.push_back(counts ? member.copies : 0);
  }
  return weights;
}

Confidences confidences_of(const LinkedAlignment& alignment, const Kinship& kinship, const Calibration& calibration,
                           int threads, std::optional<int> query) {
  Confidences made{.of_columns = std::vector<double>(alignment.width)};
  for (const std::vector<int>& row : alignment.columns) {
    made.of_residues.emplace_back(row.size());
    made.groups.of_residues.emplace_back(row.size(), ColumnGroups::kNone);
  }
  if (query) made.with_query = made.of_residues;
  made.groups.two_largest.resize(alignment.width);
  for_each_column(alignment, threads, [&](int column, const ColumnEvidence& evidence) {
    const std::span<const ColumnResidue> residues = evidence.residues();
    const std::vector<double> weights = partner_weights(residues, alignment.family, kinship);
    const ColumnChances chances(evidence, calibration);
    record_groups(column, residues, chances, weights, kinship, made.groups);
    if (query) record_query(*query, residues, chances, made.with_query);
    const std::vector<double> homologs = chances.expected_homologs(weights);
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    double sum = 0;
    for (std::size_t u = 0; u < residues.size(); ++u) {
      const double own_copies = std::max(0.0, weights[u] - 1);  // these are homologous for sure
      const double partners = total - weights[u] + own_copies;
      if (partners == 0) continue;
      const double chance = std::min(1.0, (own_copies + homologs[u]) / partners);
      made.of_residues[residues[u].member][residues[u].position] = static_cast<float>(chance);
      sum += weights[u] * chance;
    }
    made.of_columns[column] = std::min(1.0, sum / std::max(total, 1.0));
  });
  for (const std::vector<float>& row : made.of_residues) {
    const auto aligned = static_cast<double>(std::ssize(row) - std::ranges::count(row, 0.0F));
    made.of_members.push_back(std::accumulate(row.begin(), row.end(), 0.0) / std::max(1.0, aligned));
  }
  return made;
}

}  // namespace robustalign::detail
