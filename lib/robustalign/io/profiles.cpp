// PSI-BLAST's PSSMs and HMMER's HMMs, as scores of each position against each letter.
#include <robustalign/io/detail/position_files.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

constexpr double kHalfBitsPerNat = 2 * std::numbers::log2e;

using Fields = std::span<const std::string_view>;

/// Collects the scores of the plain residues, position by position.
class ProfileRows {
 public:
  /// `heading` begins with the letters of the columns.
  ProfileRows(Fields heading, Alphabet alphabet, const LineReader& lines) : lines_(lines), alphabet_(alphabet) {
    const std::size_t plain = residue_count(alphabet);
    for (const std::string_view letter : heading.first(std::min(heading.size(), plain))) {
      const std::optional<Code> code = code_of(letter[0], alphabet);
      if (code && *code < plain && std::ranges::count(codes_, *code) == 0) codes_.push_back(*code);
    }
    if (codes_.size() != plain) throw lines.error("this line must name each residue once");
  }

  std::size_t size() const { return scores_.size() / code_count(alphabet_); }

  /// By code. HMMER writes the cost of what is impossible as '*'.
  std::vector<double> numbers(Fields fields) const {
    if (fields.size() < codes_.size()) throw lines_.error("this line lacks a number for some residue");
    std::vector<double> values(codes_.size());
    for (std::size_t k = 0; k < codes_.size(); ++k) {
      const std::optional<double> value = fields[k] == "*" ? HUGE_VAL : to_number(fields[k]);
      if (!value) throw lines_.error(fmt::format("{} is not a number", quote(fields[k])));
      values[codes_[k]] = *value;
    }
    return values;
  }

  /// An ambiguous letter gets the mean odds of what it may mean.
  void add(std::string_view position, const std::vector<double>& half_bits) {
    if (position != std::to_string(size() + 1)) throw lines_.error(fmt::format("position {} is due here", size() + 1));
    scores_.insert(scores_.end(), half_bits.begin(), half_bits.end());
    for (int code = residue_count(alphabet_); code < code_count(alphabet_); ++code) {
      const Codes meant = meanings(code, alphabet_);
      double odds = 0;
      for (const Code plain : meant) odds += std::exp(half_bits[plain] / kHalfBitsPerNat);
      const bool is_unknown = static_cast<Code>(code) == unknown_code(alphabet_);
      scores_.push_back(is_unknown ? 0 : kHalfBitsPerNat * std::log(odds / static_cast<double>(meant.size())));
    }
  }

  ScoreMatrix matrix() const {
    const TextFile& file = lines_.file();
    if (scores_.empty()) throw file.error("this profile has no positions");
    return {file.filename(), alphabet_, PositionTable(file.name(), scores_, size(), PositionTable::Columns::letters),
            kHalfBitsPerNat};
  }

 private:
  const LineReader& lines_;
  Alphabet alphabet_;
  Codes codes_;
  std::vector<double> scores_;
};

std::vector<std::string_view> next_fields(LineReader& lines) {
  const std::optional<std::string_view> line = lines.next_filled();
  if (!line) throw lines.error("this profile is cut short");
  return words(*line);
}

/// Each row has its position, its residue, and twenty scores.
ProfileFile parse_pssm(LineReader& lines) {
  ProfileRows rows(next_fields(lines), Alphabet::protein, lines);
  std::string query;
  for (auto line = lines.next_filled(); line && to_integer(first_word(*line)); line = lines.next_filled()) {
    const std::vector<std::string_view> fields = words(*line);
    rows.add(fields[0], rows.numbers(Fields(fields).subspan(std::min<std::size_t>(2, fields.size()))));
    query += to_upper(fields[1][0]);
  }
  return {rows.matrix(), std::move(query)};
}

/// Its numbers are -ln of probabilities. A match state's score is against what the model emits before its first
/// state, which HMMER sets to its background.
ProfileFile parse_hmm(LineReader& lines) {
  std::vector<std::string_view> fields = next_fields(lines);
  while (fields[0] != "HMM") fields = next_fields(lines);
  ProfileRows rows(Fields(fields).subspan(1), fields.size() == 5 ? Alphabet::nucleotide : Alphabet::protein, lines);
  next_fields(lines);  // the names of the transitions
  fields = next_fields(lines);
  const std::vector<double> background = rows.numbers(fields[0] == "COMPO" ? next_fields(lines) : fields);
  next_fields(lines);  // transitions
  for (fields = next_fields(lines); fields[0] != "//"; fields = next_fields(lines)) {
    std::vector<double> scores = rows.numbers(Fields(fields).subspan(1));
    for (std::size_t k = 0; k < scores.size(); ++k) scores[k] = kHalfBitsPerNat * (background[k] - scores[k]);
    rows.add(fields[0], scores);
    next_fields(lines);  // the insert state
    next_fields(lines);  // transitions
  }
  if (lines.next_filled()) throw lines.error("this file has several HMMs, and one is needed; hmmfetch takes one out");
  return {rows.matrix()};
}

}  // namespace

std::optional<ProfileFile> parse_profile(const TextFile& file) {
  LineReader lines(file);
  const std::string_view first = lines.next_filled().value_or("");
  if (first.starts_with("Last position-specific scoring matrix")) return parse_pssm(lines);
  if (first.starts_with("HMMER3")) return parse_hmm(lines);
  if (first.starts_with("PssmWithParameters"))
    throw file.error("this PSSM is in ASN.1; psiblast writes one that can be read with -out_ascii_pssm");
  if (first.starts_with("HMMER2")) throw file.error("this is a file of HMMER 2; hmmconvert brings it up to date");
  return std::nullopt;
}

}  // namespace robustalign::detail
