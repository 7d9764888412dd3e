#include <robustalign/report/msa_report.hpp>

#include <robustalign/sequence/detail/column_marks.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace robustalign::report {
namespace {

using MarkupLine = detail::Markup::Line;

/// Unpairs the partners of the columns that were cut, and the columns that a split has put before earlier ones. In
/// WUSS, an upper-case letter opens a pair of a pseudoknot.
void unpair_orphans(std::string& structure, std::vector<int> new_columns) {
  for (int last = -1; int& column : new_columns) {
    last = std::max(last, column);
    if (column < last) column = -1;
  }
  constexpr std::string_view kOpening = "<([{";
  constexpr std::string_view kClosing = ">)]}";
  std::map<char, std::vector<std::size_t>> open;
  for (std::size_t k = 0; k < structure.size(); ++k) {
    const char mark = structure[k];
    if (const std::size_t kind = kOpening.find(mark); kind != std::string_view::npos || detail::is_upper(mark)) {
      open[detail::is_upper(mark) ? detail::to_lower(mark) : kClosing[kind]].push_back(k);
    } else if (std::vector<std::size_t>& waiting = open[mark]; !waiting.empty()) {
      if (new_columns[k] < 0 || new_columns[waiting.back()] < 0) structure[k] = structure[waiting.back()] = '.';
      waiting.pop_back();
    }
  }
}

/// `new_columns` leads to the heaviest part of each column that was split, and this row may lie in another part.
std::vector<int> following_row(std::vector<int> new_columns, const PlacedRow& row, const FamilyAlignment& alignment) {
  if (alignment.original_columns.empty()) return new_columns;
  const auto origin_of = [&](int column) { return alignment.original_columns[column]; };
  for (int& column : new_columns) {
    if (column < 0) continue;
    const auto own = std::ranges::lower_bound(row.columns, origin_of(column), {}, origin_of);
    if (own != row.columns.end() && origin_of(*own) == origin_of(column)) column = *own;
  }
  return new_columns;
}

std::string moved_line(const MarkupLine& line, const std::vector<int>& new_columns, const FamilyAlignment& alignment) {
  std::string given = line.text;
  if (alignment.alphabet == Alphabet::nucleotide && line.tag.starts_with("SS") && !line.tag.starts_with("SS_PP"))
    unpair_orphans(given, new_columns);
  std::string moved(alignment.width, '.');
  for (std::size_t k = 0; k < new_columns.size(); ++k) {
    if (new_columns[k] >= 0) moved[new_columns[k]] = given[k];
  }
  return moved;
}

detail::Markup own_markup(const FamilyView& view) {
  const FamilyAlignment& alignment = view.alignment;
  detail::Markup markup;
  std::string consensus;
  std::string stable;
  for (const double confidence : alignment.column_confidence) consensus += detail::probability_digit(confidence);
  for (const bool is_stable : alignment.stable) stable += is_stable ? '*' : '.';
  if (const auto& pairs = alignment.base_pairs) {
    std::string chances(alignment.width, '.');
    std::string kinds = chances;
    for (const ConsensusPair& pair : *pairs) {
      chances[pair.first] = chances[pair.second] = detail::probability_digit(pair.probability);
      kinds[pair.first] = kinds[pair.second] = static_cast<char>('0' + pair.kinds);
    }
    markup.by_column = {{MarkupLine::kOfAll, "SS_cons", alignment.structure(true)},
                        {MarkupLine::kOfAll, "SS_PP", chances},
                        {MarkupLine::kOfAll, "SS_kinds", kinds}};
  }
  markup.by_column.push_back({MarkupLine::kOfAll, "PP_cons", consensus});
  if (!stable.empty()) markup.by_column.push_back({MarkupLine::kOfAll, "stable", stable});
  return markup;
}

/// Where two lines would have one tag, the later gets a number, as in SS_cons_2; ours come first.
detail::Markup markup_of(const FamilyView& view) {
  const FamilyAlignment& alignment = view.alignment;
  detail::Markup markup = own_markup(view);
  std::map<std::size_t, int> row_of_record;
  for (int k = 0; k < std::ssize(alignment.rows); ++k) row_of_record[alignment.rows[k].record] = k;
  std::set<std::pair<int, std::string>> taken;
  for (int k = 0; k < std::ssize(alignment.rows); ++k) taken.emplace(k, "PP");
  for (const MarkupLine& line : markup.by_column) taken.emplace(line.row, line.tag);

  for (const jobs::BlockMarkup& given : view.given_markup) {
    // Nothing if its row was dropped.
    const auto renumbered = [&](MarkupLine line) -> std::optional<MarkupLine> {
      if (line.row == MarkupLine::kOfAll) return line;
      const auto found = row_of_record.find(given.first_record + line.row);
      if (found == row_of_record.end()) return std::nullopt;
      line.row = found->second;
      return line;
    };
    for (const MarkupLine& each : given.markup.free_text) {
      std::optional<MarkupLine> line = renumbered(each);
      if (!line) continue;
      if (line->row == MarkupLine::kOfAll) {
        if (line->tag == "SQ") line->text = std::to_string(alignment.rows.size());
        // HMMER and Infernal take only one of each of these.
        const bool is_single = std::ranges::count(detail::words("ID AC SQ GA TC NC"), line->tag) > 0;
        if (is_single && !taken.emplace(MarkupLine::kOfAll, "#=GF " + line->tag).second)
          *line = {MarkupLine::kOfAll, "CC", "merged with " + each.tag + ' ' + each.text};
      }
      markup.free_text.push_back(std::move(*line));
    }
    for (const MarkupLine& each : given.markup.by_column) {
      std::optional<MarkupLine> line = renumbered(each);
      if (!line) continue;
      line->text = moved_line(each,
                              line->row == MarkupLine::kOfAll
                                  ? given.new_columns
                                  : following_row(given.new_columns, alignment.rows[line->row], alignment),
                              alignment);
      for (int number = 2; !taken.emplace(line->row, line->tag).second; ++number)
        line->tag = fmt::format("{}_{}", each.tag, number);
      markup.by_column.push_back(std::move(*line));
    }
  }
  markup.free_text.push_back({MarkupLine::kOfAll, "CC", describe(view.settings)});
  return markup;
}

}  // namespace

void write_family_stockholm(const FamilyView& view, const Sink& sink) {
  const FamilyAlignment& alignment = view.alignment;
  const std::vector<Sequence> names = row_names(alignment);
  const auto digits_of = [&](std::size_t k) {
    const PlacedRow& row = alignment.rows[k];
    std::string digits(alignment.width, '.');
    for (std::size_t i = 0; i < row.columns.size(); ++i)
      digits[row.columns[i]] = detail::probability_digit(row.confidence[i]);
    return digits;
  };
  detail::write_stockholm(
      {names, static_cast<std::size_t>(alignment.width), std::bind_front(columns_of_row, std::cref(alignment))},
      digits_of, markup_of(view), sink);
}

}  // namespace robustalign::report
