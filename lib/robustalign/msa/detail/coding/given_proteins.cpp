#include <robustalign/msa/detail/coding/given_proteins.hpp>

#include <robustalign/msa/detail/coding/code_choice.hpp>
#include <robustalign/msa/detail/coding/frame_reader.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/sequence/detail/strand.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <tuple>
#include <utility>

namespace robustalign::detail {
namespace {

/// By record. A name that comes several times takes its rows in turn.
std::vector<const Sequence*> rows_for(const Family& family, const MultipleAlignment& proteins) {
  std::multimap<std::string_view, const Sequence*> by_name;
  for (const Sequence& row : proteins) by_name.emplace(identifier(row), &row);
  const bool goes_by_place =
      proteins.size() == family.members.size() && std::ranges::none_of(family.members, [&](const Member& each) {
        return by_name.contains(identifier(each.sequence));
      });
  std::vector<const Sequence*> rows;
  for (const Member& member : family.members) {
    const std::string_view name = identifier(member.sequence);
    if (goes_by_place) {
      rows.push_back(&proteins[rows.size()]);
    } else if (by_name.contains(name)) {
      rows.push_back(by_name.extract(by_name.lower_bound(name)).mapped());
    } else {
      throw InputError(fmt::format("the alignment of the proteins has no row for record {}", quote(name)));
    }
  }
  return rows;
}

/// One strand of a record, read as its protein.
struct Laying {
  ReadingFrame frame;
  /// Codons, and residues of the protein.
  Alignment pairs;
  int encoded = 0;
};

/// Most records hold their protein exactly, but perhaps for the first codon.
std::optional<Laying> exact_laying(const Codes& strand, const std::string& protein, const GeneticCode& code) {
  for (int first = 0; first < 3; ++first) {
    ReadingFrame whole;
    for (int base = first; base <= std::ssize(strand); base += 3) whole.push_back(base);
    const std::size_t second = translation(strand, whole, code).find(protein.substr(1), 1);
    if (second == std::string::npos) continue;
    const std::span<const int> range = std::span(whole).subspan(second - 1, protein.size() + 1);
    Laying laying{{range.begin(), range.end()}, {}, static_cast<int>(protein.size())};
    for (int k = 0; k < laying.encoded; ++k) laying.pairs.push_back({k, k});
    return laying;
  }
  return std::nullopt;
}

Laying laying_of(const Codes& strand, const std::string& protein, const CodonModel& model, const Budget& budget) {
  if (strand.size() < 3) return {};
  if (std::optional<Laying> exact = exact_laying(strand, protein, model.code())) return std::move(*exact);
  GeneScores scores(strand, model, tuning::kEndsOfTranscripts);
  std::ranges::fill(scores.codons, 0);  // the protein says more than usage and stops can
  scores.stops.assign(scores.stops.size(), false);
  const GuidingProtein guide{encode({"", protein}, Alphabet::protein), true, true};
  Laying laying{with_cut_codons(read_beside(strand, scores, model.code(), guide, budget).frame, scores)};
  const std::string translated = translation(strand, laying.frame, model.code());
  const Scoring close{ScoreMatrix::builtin("blosum80"), {GapOpen{11}, GapExtend{1}}, Mode::free_ends};
  laying.pairs = optimal_alignments({"", translated}, {"", protein}, close, budget.limits()).alignments.first(1).at(0);
  if (laying.pairs.empty()) return {};
  for (const auto [i, j] : laying.pairs) laying.encoded += is_mismatch(translated[i], protein[j], j == 0) ? 0 : 1;
  // Whole codons beyond the protein are untranslated, but a cut one at an end of the record still belongs to the gene.
  int first = laying.pairs.front().i;
  int end = laying.pairs.back().i + 1;
  if (first == 1 && laying.frame[1] < 3) first = 0;
  if (end + 2 == std::ssize(laying.frame) && laying.frame[end + 1] < laying.frame[end] + 3) ++end;
  laying.frame = {laying.frame.begin() + first, laying.frame.begin() + end + 1};
  for (ResiduePair& pair : laying.pairs) pair.i -= first;
  return laying;
}

/// Where a codon goes: in a column of the proteins, or in a new one before it.
struct Slot {
  int column = 0;
  /// Which of the new columns, from 0; or -1.
  int inserted = -1;
};

/// Column `width` stands for the end, and `width + 1` for the last stops.
std::vector<Slot> slots_of(const Laying& laying, const Sequence& row, bool has_last_stop) {
  std::vector<int> columns;
  for (int column = 0; column < std::ssize(row.residues); ++column) {
    if (row.residues[column] != '-') columns.push_back(column);
  }
  std::vector<Slot> slots;
  Slot next{columns[laying.pairs[0].j], 0};
  for (auto pair = laying.pairs.begin(); slots.size() + (has_last_stop ? 2 : 1) < laying.frame.size();) {
    if (pair != laying.pairs.end() && pair->i == std::ssize(slots)) {
      next = {slots.emplace_back(Slot{columns[pair++->j]}).column + 1, 0};
    } else {
      slots.push_back(next);
      ++next.inserted;
    }
  }
  if (has_last_stop) slots.push_back({static_cast<int>(row.residues.size()) + 1, 0});
  return slots;
}

void set_columns(std::span<const std::vector<Slot>> slots, int width, LaidGenes& laid) {
  std::vector<int> inserted(width + 2);
  for (const std::vector<Slot>& row : slots) {
    for (const Slot slot : row) inserted[slot.column] = std::max(inserted[slot.column], slot.inserted + 1);
  }
  std::vector<int> firsts;
  for (int column = 0; column < width + 2; ++column) {
    firsts.push_back(laid.width);
    laid.width += inserted[column] + (column < width ? 1 : 0);
  }
  for (const std::vector<Slot>& row : slots) {
    laid.columns.emplace_back();
    for (const auto [column, place] : row)
      laid.columns.back().push_back(firsts[column] + (place < 0 ? inserted[column] : place));
  }
}

/// The codes with the fewest mismatches, if the given one has more.
std::vector<int> fitting_codes(std::span<const Codes> strands, const LaidGenes& laid, int given_code) {
  std::map<std::pair<std::array<Code, 3>, char>, int> counts;
  for (std::size_t x = 0; x < strands.size(); ++x) {
    const ReadingFrame& frame = laid.genes[x].frame;
    for (std::size_t k = 1; k + 1 < frame.size(); ++k) {
      if (laid.residues[x][k] == '-' || frame[k + 1] < frame[k] + 3) continue;
      const Code* const codon = &strands[x][frame[k]];
      ++counts[{{codon[0], codon[1], codon[2]}, laid.residues[x][k]}];
    }
  }
  const auto mismatches = [&](int number) {
    const GeneticCode code(number);
    int sum = 0;
    for (const auto& [pair, count] : counts)
      sum += is_mismatch(code.translate(pair.first), pair.second, false) ? count : 0;
    return sum;
  };
  std::vector<std::tuple<int, float, int>> ranked;
  for (const int code : GeneticCode::distinct_numbers())
    ranked.emplace_back(mismatches(code), code_cost(code, given_code), code);
  std::ranges::sort(ranked);
  const int fewest = std::get<0>(ranked[0]);
  std::vector<int> codes;
  if (mismatches(given_code) == fewest) return codes;
  for (const auto& [count, cost, code] : std::span(ranked).first(tuning::kMostFittingCodes)) {
    if (count == fewest) codes.push_back(code);
  }
  return codes;
}

}  // namespace

bool is_mismatch(char translated, char residue, bool is_first) {
  if (translated == residue || translated == 'X' || residue == 'X' || (is_first && residue == 'M')) return false;
  if (residue == '*') return true;
  // Selenocysteine and pyrrolysine are read from stops, and B, Z and J stand for two amino acids.
  if (translated == '*') return residue != 'U' && residue != 'O';
  const Codes meant = meanings(code_of(residue, Alphabet::protein).value(), Alphabet::protein);
  return std::ranges::count(meant, code_of(translated, Alphabet::protein)) == 0;
}

LaidGenes lay_on_proteins(const Family& family, const MultipleAlignment& proteins, int genetic_code,
                          const MsaOptions& options, const Budget& budget) {
  const int width = Family({&proteins, 1}, Alphabet::protein).block_widths[0];
  const std::vector<const Sequence*> rows = rows_for(family, proteins);
  const CodonModel model(genetic_code);
  LaidGenes laid;
  laid.genes.resize(rows.size());
  laid.residues.resize(rows.size());
  laid.missing.resize(rows.size());
  std::vector<Codes> strands(rows.size());
  std::vector<std::vector<Slot>> slots(rows.size());
  std::vector<std::string> errors(rows.size());
  parallel_for(rows.size(), options.threads, [&](std::size_t x) {
    std::string residues = without_gaps(*rows[x]).residues;
    for (char& letter : residues) letter = letter == '?' ? 'X' : to_upper(letter);
    std::string protein = residues;
    std::ranges::replace(protein, '*', 'X');  // as translation() has its stops
    const auto is_enough = [&](const Laying& laying) {
      return laying.encoded >
             tuning::kLeastEncoded * static_cast<double>(std::min(protein.size(), strands[x].size() / 3));
    };
    Laying laying = laying_of(strands[x] = family.members[x].codes, protein, model, budget);
    const bool is_reversed = !is_enough(laying);
    if (is_reversed) laying = laying_of(strands[x] = reverse_complement(strands[x]), protein, model, budget);
    if (!is_enough(laying) || (is_reversed && !options.both_strands)) {
      errors[x] = fmt::format("record {} does not encode the protein {}{}",
                              quote(identifier(family.members[x].sequence)), quote(identifier(*rows[x])),
                              is_enough(laying) ? ", but its other strand does; --strand both turns it" : "");
      return;
    }
    const auto rest = std::span(strands[x]).subspan(laying.frame.back());
    const bool has_last_stop =
        residues.back() != '*' && rest.size() >= 3 && model.code().translate(rest.first(3)) == '*';
    if (has_last_stop) laying.frame.push_back(laying.frame.back() + 3);
    slots[x] = slots_of(laying, *rows[x], has_last_stop);
    laid.residues[x].assign(slots[x].size(), '-');
    int next = 0;
    for (const auto [i, j] : laying.pairs) {
      laid.residues[x][i] = residues[j];
      if (std::exchange(next, j + 1) < j) laid.missing[x].push_back(laying.frame[i]);
    }
    if (protein.find_first_not_of('X', next) != std::string::npos) laid.missing[x].push_back(laying.frame.back() - 1);
    laid.genes[x] = {std::move(laying.frame), is_reversed};
  });
  for (const std::string& error : errors) {
    if (!error.empty()) throw InputError(error);
  }
  set_columns(slots, width, laid);
  laid.fitting_codes = fitting_codes(strands, laid, genetic_code);
  return laid;
}

}  // namespace robustalign::detail
