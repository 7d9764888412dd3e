#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign {
namespace detail {
namespace {

bool is_letter_row(const std::vector<std::string>& cells) {
  return cells.size() >= 4 && std::ranges::all_of(cells, [](const std::string& cell) {
           return cell.size() == 1 && (is_letter(cell[0]) || cell[0] == '*' || cell[0] == '-');
         });
}

/// From a comment such as NCBI's "in 1/2 Bit Units" or "scale = ln(2)/3", or our "scale = 0.23".
std::optional<double> stated_units_per_nat(std::string_view comment) {
  const std::string lower = to_lower(comment);
  std::vector<std::string_view> fields = words(lower, ",;=\"");
  fields.emplace_back();  // so that the last word has a next
  for (std::size_t k = 0; k + 1 < fields.size(); ++k) {
    std::optional<double> per_bit;
    if (fields[k].starts_with("1/") && fields[k + 1] == "bit") per_bit = to_number(fields[k].substr(2));
    if (fields[k].starts_with("ln(2)/")) per_bit = to_number(fields[k].substr(6));
    if (per_bit > 0) return *per_bit * std::numbers::log2e;
    if (const auto nats = to_number(fields[k + 1]); fields[k] == "scale" && nats > 1e-6) return 1 / *nats;
  }
  return std::nullopt;
}

}  // namespace

bool is_score_table(const TextFile& file) {
  LineReader lines(file);
  while (const auto line = lines.next()) {
    if (const std::vector<std::string> cells = table_cells(*line); !cells.empty()) return is_letter_row(cells);
  }
  return false;
}

ScoreMatrix parse_score_matrix(const TextFile& file) {
  std::optional<double> units_per_nat;
  std::string letters;
  std::string rows_seen;
  std::vector<double> scores;
  LineReader lines(file);
  while (const auto line = lines.next()) {
    std::vector<std::string> cells = table_cells(*line);
    if (cells.empty()) {
      if (!units_per_nat) units_per_nat = stated_units_per_nat(*line);
    } else if (letters.empty()) {
      if (!is_letter_row(cells))
        throw lines.error("a substitution matrix begins with a row of letters, such as A R N D");
      for (const std::string& cell : cells) {
        if (letters.find(to_upper(cell[0])) != std::string::npos)
          throw lines.error(fmt::format("{} comes twice", cell));
        letters += to_upper(cell[0]);
      }
      scores.resize(letters.size() * letters.size());
    } else {
      if (rows_seen.size() == letters.size()) throw lines.error("the table is complete, and more follows");
      const bool labelled = !to_number(cells[0]);
      const char letter = labelled ? to_upper(cells[0][0]) : letters[rows_seen.size()];
      if ((labelled && cells[0].size() != 1) || letters.find(letter) == std::string::npos ||
          rows_seen.find(letter) != std::string::npos) {
        throw lines.error(fmt::format("{} names no row, or one that came before", quote(cells[0])));
      }
      if (labelled) cells.erase(cells.begin());
      if (cells.size() != letters.size()) {
        throw lines.error(fmt::format("row {} has {} scores, and needs {}", letter, cells.size(), letters.size()));
      }
      for (std::size_t k = 0; k < cells.size(); ++k) {
        const std::optional<double> score = to_number(cells[k]);
        if (!score) throw lines.error(fmt::format("{} is not a number", quote(cells[k])));
        scores[letters.find(letter) * letters.size() + k] = *score;
      }
      rows_seen += letter;
    }
  }
  if (letters.empty()) throw file.error("the file holds no substitution matrix");
  if (rows_seen.size() < letters.size()) {
    throw file.error(
        fmt::format("the substitution matrix is cut short: it has {} of {} rows", rows_seen.size(), letters.size()));
  }
  const Alphabet alphabet =
      letters.find_first_of("EFILPQ") != std::string::npos ? Alphabet::protein : Alphabet::nucleotide;
  try {
    return {file.filename(), alphabet, letters, scores, units_per_nat};
  } catch (const InputError& error) {
    throw file.error(error.what());
  }
}

std::string to_ncbi_table(const ScoreMatrix& matrix, std::span<const std::string> comments, double units_per_nat,
                          int decimals) {
  // U is scored as T; programs that read the table would not know.
  const std::string letters = std::string(matrix.letters()) + (matrix.alphabet() == Alphabet::protein ? "" : "U");
  const double last_digit = std::pow(10.0, -decimals);
  std::vector<std::string> cells;
  std::size_t width = 0;
  for (const char a : letters) {
    for (const char b : letters) {
      const double score = matrix.score(a, b) * (units_per_nat / matrix.units_per_nat());
      const double rounded = std::round(score / last_digit) * last_digit + 0.0;  // + 0.0 turns -0 into 0
      cells.push_back(fmt::format("{:.{}f}", rounded, decimals));
      width = std::max(width, cells.back().size() + 1);
    }
  }
  std::string text = fmt::format("# scale = {:.12g} nats a unit\n", 1 / units_per_nat);
  for (const std::string& comment : comments) text += "# " + comment + '\n';
  text += ' ';
  for (const char b : letters) text += fmt::format("{:>{}}", b, width);
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (k % letters.size() == 0) text += {'\n', letters[k / letters.size()]};
    text += fmt::format("{:>{}}", cells[k], width);
  }
  return text + '\n';
}

}  // namespace detail

ScoreMatrix read_score_matrix(const std::string& path) {
  return detail::parse_score_matrix(detail::TextFile::read(path));
}

}  // namespace robustalign
