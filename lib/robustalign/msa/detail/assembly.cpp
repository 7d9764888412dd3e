#include <robustalign/msa/detail/assembly.hpp>

#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

namespace robustalign::detail {

std::vector<Sequence> names_of(std::span<const MultipleAlignment> blocks) {
  std::vector<Sequence> names;
  for (const MultipleAlignment& block : blocks) {
    for (const Sequence& row : block) names.push_back({row.name});
  }
  return names;
}

std::vector<PlacedRow> rows_of(std::span<const MultipleAlignment> blocks, const Family& family, Columns columns,
                               const Kinship& kinship, Confidences confidences) {
  std::vector<PlacedRow> rows;
  std::vector<int> uses(columns.size());
  for (const MultipleAlignment& block : blocks) {
    for (const Sequence& record : block) {
      const int x = family.member_of[rows.size()];
      const bool is_last = ++uses[x] == family.members[x].copies;
      const auto taken = [&](auto& values) { return is_last ? std::move(values) : values; };
      PlacedRow row{.sequence = without_gaps(record),
                    .columns = taken(columns[x]),
                    .related = kinship.members[x].related,
                    .stranger = kinship.is_stranger(x),
                    .record = rows.size(),
                    .coverage = kinship.members[x].coverage,
                    .group = kinship.members[x].group};
      row.sequence.residues.shrink_to_fit();
      if (!confidences.of_members.empty()) {
        row.confidence = taken(confidences.of_residues[x]);
        row.mean_confidence = confidences.of_members[x];
      }
      if (!confidences.with_query.empty()) row.with_query = taken(confidences.with_query[x]);
      rows.push_back(std::move(row));
    }
  }
  return rows;
}

Tree tree_of_blocks(const Family& family, const Guide* guide, std::span<const NearMember> nearest) {
  const auto block_of = [&](int x) { return family.block_of[family.members[x].record]; };
  std::vector<Graft> grafts;
  for (int x = family.backbone; x < family.size(); ++x) {
    if (family.members[x].block == Member::kLoose)
      grafts.push_back({block_of(x), block_of(nearest[x].member), 1 - nearest[x].identity});
  }
  for (std::size_t record = 0; record < family.member_of.size(); ++record) {
    const int block = family.block_of[record];
    if (block != block_of(family.member_of[record])) grafts.push_back({block, block_of(family.member_of[record]), 0});
  }
  const auto blocks = static_cast<int>(family.block_widths.size());
  return guide != nullptr ? grafted(guide->tree, guide->blocks, grafts, blocks)
                          : grafted({{{}}}, std::vector{block_of(0)}, grafts, blocks);
}

Tree with_names(Tree tree, std::span<const MultipleAlignment> blocks, const Family& family) {
  const std::vector<std::string> names = distinct_names(names_of(blocks));
  for (std::size_t record = names.size(); record-- > 0;) tree.nodes[family.block_of[record]].name = names[record];
  return tree;
}

}  // namespace robustalign::detail
