// RNAs with their structures, as RNAfold and our own fold write them.
#include <robustalign/io/detail/rna_files.hpp>

#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// Letters mark pseudoknots, and x a base that must not pair.
bool is_structure(std::string_view word) {
  return word.find_first_not_of("().[]{}<>,|_:-~ABCDEFabcdefx") == std::string_view::npos &&
         (word.find_first_of("()[]{}<") != std::string_view::npos ||
          word.find_first_not_of(".x") == std::string_view::npos);
}

bool is_remark(std::string_view line) {
  return line.starts_with('#') || line.starts_with(';') || line.starts_with("Ensemble free energy") ||
         line.starts_with("frequency of mfe") || line.starts_with("free energy of") ||
         line.find_first_not_of("0123456789*. ") == std::string_view::npos;
}

}  // namespace

bool is_dot_bracket(const TextFile& file) {
  // Dots alone could be gaps: they count as a structure only under one gapless line of RNA, in every record.
  bool only_unpaired = true;
  std::size_t records = 0;
  std::string_view bases;
  LineReader lines(file);
  while (const auto line = lines.next_filled()) {
    if (line->starts_with('>')) continue;
    if (line->front() == '.' || (line->front() == 'x' && line->find('(') != std::string_view::npos) ||
        std::string_view("([{<").find(line->front()) != std::string_view::npos) {
      const std::string_view word = first_word(*line);
      if (is_structure(word) && (word.find_first_of("([{<") != std::string_view::npos || line->ends_with(')')) &&
          lines.number() > 1) {
        return true;
      }
      only_unpaired &= word.size() == std::exchange(bases, {}).size() && is_structure(word);
      ++records;
    } else if (line->starts_with("Ensemble free energy")) {
      return true;
    } else if (only_unpaired) {
      only_unpaired = bases.empty() && line->find_first_not_of("ACGUTNacgutn") == std::string_view::npos;
      bases = *line;
    }
  }
  return only_unpaired && records > 0 && bases.empty();
}

std::vector<GivenStructure> parse_dot_bracket(const TextFile& file) {
  Records records;
  std::vector<std::string> structures;
  LineReader lines(file);
  while (const auto line = lines.next_filled()) {
    const std::size_t bases = records.empty() ? 0 : records.back().sequence.residues.size();
    const std::size_t marks = records.empty() ? 0 : structures.back().size();
    const bool within_structure = marks > 0 && marks < bases;
    if (is_structure(first_word(*line)) && bases > 0 && (within_structure || !line->starts_with('>'))) {
      if (marks < bases) structures.back() += first_word(*line);  // further ones are alternatives
    } else if (line->starts_with('>')) {
      add_record(records, trim(line->substr(1)), lines);
    } else if (!is_remark(*line)) {
      if (records.empty() || marks > 0) {
        const std::string stem = file.stem();
        add_record(records, records.empty() ? stem : fmt::format("{}_{}", stem, records.size() + 1), lines);
      }
      if (first_word(*line).size() < line->size() || std::ranges::any_of(*line, is_digit))
        throw lines.error(fmt::format("{} is no header, sequence or structure of a dot-bracket file", quote(*line)));
      append_residues(records.back(), *line, lines);
    }
    structures.resize(records.size());
  }
  std::vector<GivenStructure> rnas;
  for (std::size_t k = 0; k < records.size(); ++k) {
    Sequence& rna = records[k].sequence;
    if (!structures[k].empty() && structures[k].size() != rna.residues.size()) {
      throw file.error(records[k].line, fmt::format("record {} has {} bases, and its dot-bracket structure has {}",
                                                    quote(rna.name), rna.residues.size(), structures[k].size()));
    }
    try {
      rnas.emplace_back(read_brackets(structures[k], "base")).sequence = std::move(rna);
    } catch (const InputError& error) {
      throw file.error(records[k].line, error.what());
    }
  }
  return rnas;
}

}  // namespace robustalign::detail
