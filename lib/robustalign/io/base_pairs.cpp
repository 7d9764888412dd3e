#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace robustalign::detail {
namespace {

/// Checks base pairs as they are read.
class BasePairs {
 public:
  explicit BasePairs(std::size_t length) : totals_(length) {}

  void add(std::string_view first, std::string_view second, std::optional<double> probability,
           const LineReader& lines) {
    const std::int64_t x = to_integer(first).value_or(0);
    const std::int64_t y = to_integer(second).value_or(0);
    const auto [i, j] = std::minmax(x, y);
    if (i < 1 || i == j || j > std::ssize(totals_))
      throw lines.error(fmt::format("a base pair needs two positions from 1 to {}", totals_.size()));
    constexpr double kRounding = 0.02;
    if (!probability || *probability < 0 || *probability > 1 + 1e-6)
      throw lines.error("a probability must lie between 0 and 1");
    if (!pairs_.emplace(ResiduePair{static_cast<int>(i - 1), static_cast<int>(j - 1)}, std::min(*probability, 1.0))
             .second) {
      throw lines.error(fmt::format("the pair {}-{} comes twice", i, j));
    }
    for (const std::int64_t base : {i, j}) {
      if ((totals_[base - 1] += *probability) > 1 + kRounding)
        throw lines.error(fmt::format("the probabilities of base {} sum to more than 1", base));
    }
  }

  std::vector<WeightedPair> in_order() const {
    std::vector<WeightedPair> list;
    list.reserve(pairs_.size());
    for (const auto& [pair, probability] : pairs_) list.push_back({pair.i, pair.j, probability});
    return list;
  }

 private:
  std::map<ResiduePair, double> pairs_;
  std::vector<double> totals_;
};

/// Where a header puts the columns, from 0.
struct PairColumns {
  std::size_t i;
  std::size_t j;
  std::size_t probability;
  bool has_tabs;
};

/// Nothing for a table with no such header, or with names, as fold writes it.
std::optional<PairColumns> columns_of(const TextFile& file) {
  const std::string header = to_lower(LineReader(file).next_filled().value_or(""));
  const bool has_tabs = header.find('\t') != std::string::npos;
  const std::vector<std::string> cells = table_cells(header);
  const auto place = [&](std::initializer_list<std::string_view> names) {
    return static_cast<std::size_t>(std::ranges::find_first_of(cells, names) - cells.begin());
  };
  const PairColumns columns{place({"i"}), place({"j"}), place({"p", "prob", "probability"}), has_tabs};
  const bool complete = std::max({columns.i, columns.j, columns.probability}) < cells.size();
  return complete && place({"name"}) != 0 ? std::optional(columns) : std::nullopt;
}

std::vector<WeightedPair> pairs_under_header(const TextFile& file, const Sequence& rna, const PairColumns& columns) {
  BasePairs pairs(rna.residues.size());
  LineReader lines(file);
  lines.next_filled();
  while (const auto line = lines.next_filled()) {
    std::vector<std::string> cells = table_cells(*line);
    if (cells.empty()) continue;
    if (columns.has_tabs && line->find('\t') != std::string_view::npos) {  // cells may be empty, or prose
      cells.clear();
      for (const std::string_view cell : split(lines.untrimmed(), '\t'))
        std::ranges::replace(cells.emplace_back(unquoted(trim(cell.substr(0, cell.find('#'))))), ',', '.');
    }
    if (cells.size() <= std::max({columns.i, columns.j, columns.probability}))
      throw lines.error("a table of base pairs has the columns i, j and p");
    pairs.add(cells[columns.i], cells[columns.j], to_number(cells[columns.probability]), lines);
  }
  return pairs.in_order();
}

}  // namespace

bool is_dot_plot(const TextFile& file) {
  return trim(file.text()).starts_with("%!PS");
}

FoldedRna parse_dot_plot(const TextFile& file) {
  LineReader lines(file);
  std::optional<std::string_view> line;
  while ((line = lines.next()) && !line->starts_with("/sequence")) {
  }
  if (!line || line->find('(') == std::string_view::npos)
    throw file.error("this PostScript is no dot plot of RNAfold's: it has no /sequence");
  std::string name = file.filename();
  Record record{{name.substr(0, std::min(name.rfind("_dp.ps"), name.rfind(".ps")))}};
  for (line->remove_prefix(line->find('(') + 1); line; line = lines.next()) {
    append_residues(record, line->substr(0, line->find_first_of("\\)")), lines);
    if (line->find(')') != std::string_view::npos) break;
  }
  if (record.sequence.residues.empty() || record.sequence.residues.find('-') != std::string::npos)
    throw lines.error("the dot plot's sequence is empty or has gaps");
  BasePairs pairs(record.sequence.residues.size());
  bool ended = false;
  while ((line = lines.next())) {
    if (line->find("/sequence {") != std::string_view::npos)
      throw lines.error("a second dot plot begins here; give one to a file");
    ended |= line->starts_with("showpage");
    const std::vector<std::string_view> fields = words(*line);
    if (fields.empty() || fields.back() != "ubox" || !is_digit(fields[0][0])) continue;
    if (fields.size() != 4) throw lines.error("a line of a dot plot holds i, j, the root of a probability, and ubox");
    const std::optional<double> root = to_number(fields[2]);
    pairs.add(fields[0], fields[1], root ? std::optional(*root * *root) : std::nullopt, lines);
  }
  if (!ended) throw lines.error("the dot plot is cut short: it has no showpage");
  return {std::move(record.sequence), pairs.in_order()};
}

std::vector<WeightedPair> parse_base_pairs(const TextFile& file, const Sequence& rna) {
  if (is_dot_plot(file)) {
    FoldedRna plotted = parse_dot_plot(file);
    if (encode(plotted.sequence, Alphabet::nucleotide) != encode(rna, Alphabet::nucleotide)) {
      throw file.error(fmt::format("the dot plot is of another sequence than {}", quote(rna.name)));
    }
    return std::move(plotted.pairs);
  }
  if (is_dot_bracket(file)) {
    for (const GivenStructure& drawn : parse_dot_bracket(file)) {
      if (encode(drawn.sequence, Alphabet::nucleotide) != encode(rna, Alphabet::nucleotide)) continue;
      std::vector<WeightedPair> sure;
      for (const ResiduePair pair : drawn.pairs) sure.push_back({pair.i, pair.j, 1});
      return sure;
    }
    throw file.error(fmt::format("the dot-bracket file has no structure for the sequence of {}", quote(rna.name)));
  }
  if (const std::optional<PairColumns> columns = columns_of(file)) return pairs_under_header(file, rna, *columns);
  BasePairs pairs(rna.residues.size());
  LineReader lines(file);
  bool any_line = false;
  std::optional<std::string> other_name;
  bool any_own = false;
  while (const auto line = lines.next_filled()) {
    std::string_view numbers = *line;
    if (const std::vector<std::string_view> fields = split(lines.untrimmed(), '\t');
        fields.size() >= 4 && !trim(fields[3]).empty()) {
      numbers = {fields[1].data(), fields[3].data() + fields[3].size()};
      std::string name = unquoted(fields[0]);
      if (name.starts_with('\'') && !rna.name.starts_with('\'')) name.erase(0, 1);
      if (to_integer(unquoted(fields[1])) && identifier({name, ""}) != identifier(rna)) {
        other_name = name;
        continue;
      }
    }
    const std::vector<std::string> cells = table_cells(numbers);
    if (cells.empty() || (!std::exchange(any_line, true) && !to_number(cells[0]))) continue;  // a header
    if (cells.size() != 3) throw lines.error("a table of base pairs has the columns i, j and p");
    pairs.add(cells[0], cells[1], to_number(cells[2]), lines);
    any_own = true;
  }
  if (!any_own && other_name)
    throw file.error(fmt::format("the table has rows for {}, and none for {}", quote(*other_name), quote(rna.name)));
  if (!any_line) throw file.error("the file is empty; a table with no base pairs needs its header");
  return pairs.in_order();
}

}  // namespace robustalign::detail
