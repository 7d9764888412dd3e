#include <robustalign/evaluate/detail/family_editor.hpp>

#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {

FamilyEditor::Rows FamilyEditor::all() const {
  return all_but({});
}

FamilyEditor::Rows FamilyEditor::all_but(const Rows& rows) const {
  Rows others;
  for (int row = 0; row < std::ssize(family_.rows); ++row) {
    if (!std::ranges::binary_search(rows, row)) others.push_back(row);
  }
  return others;
}

FamilyEditor::Rows FamilyEditor::branch() {
  const std::vector<Tree::Node>& nodes = family_.tree.nodes;
  const double wanted = 0.5 + random_.uniform() * static_cast<double>(family_.rows.size()) / 2;
  std::vector<int> sizes;
  std::pair<double, int> nearest{HUGE_VAL, family_.leaves[0]};
  for (int node = 0; node < std::ssize(nodes); ++node) {
    sizes.push_back(nodes[node].children.empty() ? 1 : 0);
    for (const int child : nodes[node].children) sizes.back() += sizes[child];
    // The small random part breaks ties.
    if (sizes.back() < std::ssize(family_.rows))
      nearest = std::min(nearest, {std::abs(sizes.back() - wanted) + 1e-6 * random_.uniform(), node});
  }
  std::vector<int> below = family_.tree.leaves(nearest.second);
  std::ranges::sort(below);
  Rows rows = all();
  std::erase_if(rows, [&](int row) { return !std::ranges::binary_search(below, family_.leaves[row]); });
  return rows;
}

std::vector<int> FamilyEditor::columns_of(int row) const {
  std::vector<int> columns;
  for (int column = 0; column < width(); ++column) {
    if (family_.rows[row].residues[column] != '-') columns.push_back(column);
  }
  return columns;
}

void FamilyEditor::add_columns(int at, std::span<const Origin> origins) {
  heed_cancellation();
  family_.origins.insert(family_.origins.begin() + at, origins.begin(), origins.end());
  for (Origin& origin : std::span(family_.origins).subspan(at, origins.size()))
    origin.event = static_cast<int>(family_.events.size()) - 1;
  for (Sequence& row : family_.rows) row.residues.insert(at, origins.size(), '-');
}

void FamilyEditor::require_room(double rows, double columns) const {
  constexpr double kBytesPerCell = 8;  // a row, its spare capacity, and a new stretch at each node of the tree
  require_memory((rows * kBytesPerCell + 2 * sizeof(Origin)) * columns, limits_, "this simulation");
}

void FamilyEditor::insert(int at, int length, const Rows& rows, const std::function<std::string(int)>& letters_of) {
  require_room(static_cast<double>(family_.rows.size()), 1.0 * width() + length);
  const int first_site = std::ranges::max(family_.origins, {}, &Origin::site).site + 1;
  std::vector<Origin> origins(length);
  for (int k = 0; k < length; ++k) origins[k].site = first_site + k;
  add_columns(at, origins);
  for (const int row : rows) family_.rows[row].residues.replace(at, length, letters_of(row));
}

void FamilyEditor::insert_inherited(int at, int length, const Rows& rows, StretchMaker& maker) {
  require_room(static_cast<double>(family_.rows.size()), 1.0 * width() + length);
  const std::vector<Tree::Node>& nodes = family_.tree.nodes;
  // By node: how many of the rows lie below it.
  std::vector<std::size_t> carriers(nodes.size());
  for (const int row : rows) carriers[family_.leaves[row]] = 1;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    for (const int child : nodes[node].children) carriers[node] += carriers[child];
  }
  // It arises at the rows' last common ancestor, so that a real stretch in one row stays as the donor has it.
  std::vector<Stretch> stretches(nodes.size());
  stretches.back() = maker.draw(length, random_);
  for (std::size_t node = nodes.size(); node-- > 0;) {
    for (const int child : nodes[node].children) {
      if (carriers[child] > 0)
        stretches[child] =
            maker.evolved(stretches[node], carriers[child] < rows.size() ? nodes[child].length : 0, random_);
    }
  }
  insert(at, length, rows, [&](int row) { return maker.letters_of(stretches[family_.leaves[row]]); });
}

void FamilyEditor::copy(ColumnRange from, int at, const Rows& rows, bool inverted) {
  require_room(static_cast<double>(family_.rows.size()), 1.0 * width() + from.size());
  std::vector<Origin> origins(family_.origins.begin() + from.first, family_.origins.begin() + from.end);
  if (inverted) std::ranges::reverse(origins);
  for (Origin& origin : origins) origin.inverted = origin.inverted != inverted;
  add_columns(at, origins);
  const int first = at <= from.first ? from.first + from.size() : from.first;
  for (const int row : rows) {
    std::string& residues = family_.rows[row].residues;
    const Sequence part{"", residues.substr(first, from.size())};
    residues.replace(at, from.size(), inverted ? reverse_complement(part).residues : part.residues);
  }
}

void FamilyEditor::move(ColumnRange from, int at, const Rows& rows, bool inverted) {
  copy(from, at, rows, inverted);
  const int shift = at <= from.first ? from.size() : 0;
  erase({from.first + shift, from.end + shift}, rows);
}

void FamilyEditor::erase(ColumnRange range, const Rows& rows) {
  for (const int row : rows) {
    std::string rest = family_.rows[row].residues;
    rest.replace(range.first, range.size(), range.size(), '-');
    if (rest.find_first_not_of('-') != std::string::npos) family_.rows[row].residues = std::move(rest);
  }
}

void FamilyEditor::mutate(ColumnRange range, int row, const RateModel& model, double distance) {
  const std::vector<double> transitions = model.transitions(Pam{distance});
  const std::size_t size = model.frequencies().size();
  for (char& letter : std::span(family_.rows[row].residues).subspan(range.first, range.size())) {
    const std::size_t code = code_of(letter, model.alphabet()).value_or(size);
    if (code >= size) continue;  // a gap, or an ambiguous letter
    const std::size_t next = weighted_choice(std::span(transitions).subspan(code * size, size), random_);
    const char changed = letters(model.alphabet())[next];
    if (next != code) letter = is_lower(letter) ? to_lower(changed) : changed;
  }
}

FamilyEditor::Rows FamilyEditor::add_sisters(int row, int count, double distance) {
  require_room(static_cast<double>(family_.rows.size()) + count, width());
  // The row's leaf becomes the parent of the row and its sisters. Children come before their parent, so they go first.
  std::vector<Tree::Node>& nodes = family_.tree.nodes;
  for (Tree::Node& node : nodes) {
    for (int& child : node.children) child += count + 1;
  }
  for (int& leaf : family_.leaves) leaf += count + 1;
  const Sequence original = family_.rows[row];
  nodes.insert(nodes.begin(), count + 1, {"", distance});
  Tree::Node& parent = nodes[std::exchange(family_.leaves[row], 0)];
  nodes[0] = {std::exchange(parent.name, "")};
  parent.children = {0};
  Rows sisters;
  for (int k = 1; k <= count; ++k) {
    sisters.push_back(static_cast<int>(family_.rows.size()));
    nodes[k].name = std::string(identifier(original)) + "_" + std::to_string(sisters.back() + 1);
    parent.children.push_back(k);
    family_.leaves.push_back(k);
    family_.rows.push_back({nodes[k].name, original.residues});
  }
  return sisters;
}

void FamilyEditor::drop_empty_columns() {
  std::vector<bool> used(width());
  for (const Sequence& row : family_.rows) {
    for (int column = 0; column < width(); ++column) used[column] = used[column] || row.residues[column] != '-';
  }
  const auto keep_used = [&](auto& by_column) {
    std::size_t kept = 0;
    for (std::size_t column = 0; column < used.size(); ++column) {
      if (used[column]) by_column[kept++] = by_column[column];
    }
    by_column.resize(kept);
  };
  for (Sequence& row : family_.rows) keep_used(row.residues);
  keep_used(family_.origins);
}

}  // namespace robustalign::detail
