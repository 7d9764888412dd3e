// Structures in dots and brackets, or in Stockholm's WUSS notation.
#include <robustalign/io/detail/rna_files.hpp>

#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace robustalign::detail {
namespace {

/// The pairs whose two columns the row fills.
GivenStructure along_row(const GivenStructure& of_columns, const Sequence& row) {
  std::vector<int> position;
  int next = 0;
  for (const char letter : row.residues) position.push_back(letter == '-' ? -1 : next++);
  GivenStructure own{without_gaps(row)};
  for (const ResiduePair pair : of_columns.pairs) {
    if (position[pair.i] >= 0 && position[pair.j] >= 0) own.pairs.push_back({position[pair.i], position[pair.j]});
  }
  for (const int column : of_columns.unpaired) {
    if (position[column] >= 0) own.unpaired.push_back(position[column]);
  }
  return own;
}

}  // namespace

GivenStructure read_brackets(std::string_view structure, std::string_view unit) {
  constexpr std::string_view kOpening = "([{<";
  constexpr std::string_view kClosing = ")]}>";
  const bool x_closes = structure.find('X') != std::string_view::npos;
  GivenStructure found;
  std::map<char, std::vector<int>> open;  // by the mark that closes them
  for (int k = 0; k < std::ssize(structure); ++k) {
    const char mark = structure[k];
    if (const std::size_t kind = kOpening.find(mark); kind != std::string_view::npos || is_upper(mark)) {
      open[is_upper(mark) ? to_lower(mark) : kClosing[kind]].push_back(k);
    } else if (mark == 'x' && !x_closes) {
      found.unpaired.push_back(k);
    } else if (is_lower(mark) || kClosing.find(mark) != std::string_view::npos) {
      if (open[mark].empty())
        throw InputError(fmt::format("the bracket at {} {} of the structure was not opened", unit, k + 1));
      found.pairs.push_back({open[mark].back(), k});
      open[mark].pop_back();
    }
  }
  for (const auto& [mark, left] : open) {
    if (!left.empty())
      throw InputError(fmt::format("the bracket at {} {} of the structure is not closed", unit, left.back() + 1));
  }
  std::ranges::sort(found.pairs);
  return found;
}

std::vector<GivenStructure> structures_in(const MultipleAlignment& rows, const Markup& markup) {
  std::map<int, GivenStructure> by_row;
  for (const Markup::Line& line : markup.by_column) {
    if (line.tag != (line.row == Markup::Line::kOfAll ? "SS_cons" : "SS")) continue;
    try {
      by_row[line.row] = read_brackets(line.text, "column");
    } catch (const InputError& error) {
      throw InputError(fmt::format("in the line {}, {}; --constraints none ignores it", line.tag, error.what()));
    }
  }
  std::vector<GivenStructure> all;
  for (int k = 0; k < std::ssize(rows); ++k) {
    const auto found = by_row.find(by_row.contains(k) ? k : Markup::Line::kOfAll);
    if (found != by_row.end()) all.push_back(along_row(found->second, rows[k]));
  }
  return all;
}

std::vector<GivenStructure> parse_structures(const TextFile& file) {
  std::vector<GivenStructure> all;
  if (LineReader(file).next_filled().value_or("").starts_with("# STOCKHOLM")) {
    const AlignmentFile stockholm = parse_alignments(file);
    for (std::size_t k = 0; k < stockholm.alignments.size(); ++k)
      std::ranges::move(structures_in(stockholm.alignments[k], stockholm.markup[k]), std::back_inserter(all));
  } else if (is_dot_bracket(file)) {
    for (const GivenStructure& drawn : parse_dot_bracket(file)) all.push_back(along_row(drawn, drawn.sequence));
  }
  std::erase_if(all, [](const GivenStructure& given) { return given.pairs.empty() && given.unpaired.empty(); });
  return all;
}

}  // namespace robustalign::detail
