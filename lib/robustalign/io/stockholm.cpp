#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/column_marks.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace robustalign {
namespace detail {
namespace {

/// Collects the annotation of one alignment, whose lines may come before its rows and in blocks.
class MarkupLines {
 public:
  void add(std::string_view line) {
    const auto take_word = [&] {
      const std::string_view word = first_word(line);
      line = trim(line.substr(word.size()));
      return word;
    };
    const std::string_view kind = take_word();
    const bool by_column = kind == "#=GC" || kind == "#=GR";
    if (!by_column && kind != "#=GF" && kind != "#=GS") return;
    const std::string_view name = kind == "#=GS" || kind == "#=GR" ? take_word() : "";
    const std::string_view tag = take_word();
    if (by_column) {
      const auto [entry, is_new] = places_.try_emplace({name, tag}, by_column_.size());
      if (is_new) by_column_.push_back({name, tag});
      by_column_[entry->second].text += line;
    } else if (!tag.empty()) {
      free_text_.push_back({name, tag, std::string(line)});
    }
  }

  /// Joins the descriptions to the records' names. A line that fits no row, or not the columns, is left out with a
  /// note.
  Markup take(Records& records, std::vector<std::string>& notes) {
    std::unordered_map<std::string, int> rows{{"", Markup::Line::kOfAll}};
    for (int k = 0; k < std::ssize(records); ++k) rows.emplace(records[k].sequence.name, k);
    Markup markup;
    for (Entry& entry : free_text_) {
      const auto row = rows.find(std::string(entry.name));
      if (row == rows.end()) continue;
      if (entry.tag == "DE" && !entry.name.empty()) {
        if (!entry.text.empty()) records[row->second].sequence.name += ' ' + entry.text;
      } else {
        markup.free_text.push_back({row->second, std::string(entry.tag), std::move(entry.text)});
      }
    }
    std::size_t misfits = 0;
    for (Entry& entry : by_column_) {
      const auto row = rows.find(std::string(entry.name));
      if (row != rows.end() && entry.text.size() == records[0].sequence.residues.size()) {
        markup.by_column.push_back({row->second, std::string(entry.tag), std::move(entry.text)});
      } else if (++misfits == 1) {
        notes.push_back(fmt::format("left out the annotation {}, which does not fit the rows", quote(entry.tag)));
      }
    }
    return markup;
  }

 private:
  struct Entry {
    /// Empty for the whole alignment.
    std::string_view name;
    std::string_view tag;
    std::string text;
  };
  std::vector<Entry> free_text_;
  std::vector<Entry> by_column_;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> places_;
};

}  // namespace
}  // namespace detail

detail::Parsed detail::parse_stockholm(const TextFile& file) {
  LineReader lines(file);
  Parsed parsed;
  BlockRows rows;
  MarkupLines markup;
  bool ended = false;
  while (const auto line = lines.next()) {
    if (line->starts_with("//")) {
      Records records = std::exchange(rows, {}).take(file);
      require_one_length(records, file);
      if (!records.empty()) parsed.markup.push_back(markup.take(records, parsed.notes));
      markup = {};
      parsed.add_alignment(std::move(records), file);
      ended = line->size() == 2;  // cat may have joined the next header on
      if (!ended && !line->substr(2).starts_with("# STOCKHOLM")) throw lines.error("text follows the // of Stockholm");
      continue;
    }
    if (ended && !line->empty() && !line->starts_with("# STOCKHOLM"))
      throw lines.error("a second alignment must begin with # STOCKHOLM");
    ended &= line->empty();
    if (line->starts_with("#=")) markup.add(*line);
    if (line->empty()) rows.end_block();
    if (line->empty() || line->starts_with('#')) continue;
    const std::string_view name = first_word(*line);
    std::string residues(line->substr(name.size()));
    if (residues.empty()) throw lines.error("a row of a Stockholm alignment needs a name, a space and residues");
    std::ranges::replace(residues, '_', '-');
    rows.add(name, residues, lines);
  }
  if (!ended) throw lines.error("the alignment is cut short: it does not end with //");
  return parsed;
}

void detail::write_stockholm(const RowSource& source, const std::function<std::string(std::size_t row)>& confidence,
                             const Markup& markup, const TextSink& sink) {
  const std::span<const Sequence> rows = source.names;
  const std::vector<std::string> names = distinct_names(rows);
  std::size_t width = std::max<std::size_t>(widest(names) + 8, 12) + 2;
  // The last list is that of the whole alignment.
  std::vector<std::vector<const Markup::Line*>> by_row(rows.size() + 1);
  for (const Markup::Line& line : markup.by_column) {
    const bool of_all = line.row == Markup::Line::kOfAll;
    by_row[of_all ? rows.size() : line.row].push_back(&line);
    width = std::max(width, 7 + line.tag.size() + (of_all ? 0 : names[line.row].size()));
  }
  sink("# STOCKHOLM 1.0\n");
  const auto add_line = [&](const std::string& label, std::string_view content) {
    if (!content.empty()) sink(pad(label + ' ', width).append(content) + '\n');
  };
  for (const Markup::Line& line : markup.free_text) {
    if (line.row == Markup::Line::kOfAll) sink("#=GF " + line.tag + ' ' + line.text + '\n');
  }
  for (std::size_t k = 0; k < rows.size(); ++k)
    add_line("#=GS " + names[k] + " DE", trim(std::string_view(rows[k].name).substr(identifier(rows[k]).size())));
  for (const Markup::Line& line : markup.free_text) {
    if (line.row != Markup::Line::kOfAll) add_line("#=GS " + names[line.row] + ' ' + line.tag, line.text);
  }
  sink("\n");
  for (std::size_t k = 0; k < rows.size(); ++k) {
    add_line(names[k], source.whole(k));
    add_line("#=GR " + names[k] + " PP", confidence(k));
    for (const Markup::Line* line : by_row[k]) add_line("#=GR " + names[k] + ' ' + line->tag, line->text);
  }
  for (const Markup::Line* line : by_row.back()) add_line("#=GC " + line->tag, line->text);
  sink("//\n");
}

std::string to_stockholm(const MultipleAlignment& rows, const StockholmAnnotation& annotation) {
  constexpr int kOfAll = detail::Markup::Line::kOfAll;
  detail::Markup markup;
  if (!annotation.name.empty()) markup.free_text.push_back({kOfAll, "ID", annotation.name});
  if (!annotation.comment.empty()) markup.free_text.push_back({kOfAll, "CC", annotation.comment});
  const auto digits_of = [&](std::size_t k) {
    std::string digits = annotation.residue_confidence.empty() ? "" : rows[k].residues;
    for (std::size_t column = 0; column < digits.size(); ++column) {
      digits[column] =
          digits[column] == '-' ? '.' : detail::probability_digit(annotation.residue_confidence.at(k).at(column));
    }
    return digits;
  };
  std::string consensus;
  for (const double confidence : annotation.column_confidence) consensus += detail::probability_digit(confidence);
  markup.by_column.insert(markup.by_column.end(), {{kOfAll, "SS_cons", annotation.structure},
                                                   {kOfAll, "PP_cons", consensus},
                                                   {kOfAll, "stable", annotation.stable_columns}});
  return detail::written_by(detail::write_stockholm, detail::RowSource::of(rows), digits_of, markup);
}

}  // namespace robustalign
