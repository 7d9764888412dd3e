// The rules that hold for all formats of sequences and alignments.
#include <robustalign/io/detail/records.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign {
namespace detail {
namespace {

bool is_empty(const Record& record) {
  return record.sequence.residues.find_first_not_of("-*") == std::string::npos;
}

Parsed filled_records(const TextFile& file) {
  Parsed parsed = parse_records(file);
  if (parsed.records.empty()) throw file.error("the file is empty: it holds no sequence");
  for (const Record& record : parsed.records) {
    if (is_empty(record)) {
      throw file.error(record.line, fmt::format("record {} is empty: it has no residues", quote(record.sequence.name)));
    }
  }
  return parsed;
}

/// Each once, with the file's name.
std::vector<std::string> notes_of(const Parsed& parsed, const TextFile& file) {
  std::vector<std::string> notes = parsed.notes;
  for (std::string& note : notes) note = fmt::format("{}: {}", file.name(), note);
  notes.erase(std::unique(notes.begin(), notes.end()), notes.end());
  return notes;
}

SequenceFile sequences_of(Parsed& parsed, const TextFile& file) {
  if (!parsed.further_starts.empty())
    parsed.notes.push_back(fmt::format("took the rows of all its {} alignments", parsed.further_starts.size() + 1));
  SequenceFile result{{}, notes_of(parsed, file)};
  std::vector<std::size_t> incomplete;
  std::vector<std::size_t> gapped;
  std::vector<std::size_t> stopped;
  for (Record& record : parsed.records) {
    std::string& residues = record.sequence.residues;
    if (std::erase(residues, '-') > 0) gapped.push_back(result.sequences.size());
    if (residues.find('?') != std::string::npos) incomplete.push_back(result.sequences.size());
    if (residues.ends_with('*')) {
      residues.pop_back();
      stopped.push_back(result.sequences.size());
    }
    result.sequences.push_back(std::move(record.sequence));
  }
  const auto note = [&](const std::vector<std::size_t>& changed, std::string_view change) {
    if (changed.empty()) return;
    result.notes.push_back(fmt::format("{}: {} record {}{}", file.name(), change,
                                       quote(result.sequences[changed[0]].name),
                                       changed.size() > 1 ? fmt::format(" and {} more", changed.size() - 1) : ""));
  };
  note(gapped, "removed the gaps from");
  note(stopped, "dropped the last '*' (a stop codon) from");
  note(incomplete, "took '?' for an unknown residue in");
  return result;
}

}  // namespace

SequenceFile parse_sequences(const TextFile& file) {
  Parsed parsed = filled_records(file);
  return sequences_of(parsed, file);
}

ChainFile parse_chains(const TextFile& file) {
  Parsed parsed = filled_records(file);
  SequenceFile read = sequences_of(parsed, file);
  parsed.chains.resize(read.sequences.size());
  for (std::size_t k = 0; k < read.sequences.size(); ++k) parsed.chains[k].sequence = std::move(read.sequences[k]);
  return {std::move(parsed.chains), std::move(read.notes)};
}

std::vector<Sequence> parse_homologs(const TextFile& file) {
  Parsed parsed = parse_records(file);
  std::erase_if(parsed.records, is_empty);
  if (parsed.records.empty()) throw file.error("the file is empty: it holds no sequence");
  return sequences_of(parsed, file).sequences;
}

AlignmentFile parse_alignments(const TextFile& file) {
  Parsed parsed = filled_records(file);
  if (parsed.may_hide_inserts) open_insert_columns(parsed, file);
  AlignmentFile result{{}, notes_of(parsed, file), std::move(parsed.markup)};
  parsed.further_starts.push_back(parsed.records.size());
  result.markup.resize(parsed.further_starts.size());
  std::size_t start = 0;
  for (const std::size_t end : parsed.further_starts) {
    const std::span<Record> records = std::span(parsed.records).subspan(start, end - start);
    require_one_length(records, file);
    MultipleAlignment& rows = result.alignments.emplace_back();
    for (Record& record : records) rows.push_back(std::move(record.sequence));
    start = end;
  }
  return result;
}

MultipleAlignment parse_alignment(const TextFile& file) {
  std::vector<MultipleAlignment> alignments = parse_alignments(file).alignments;
  if (alignments.size() > 1) {
    throw file.error(
        fmt::format("a second alignment follows the first, {} in all, and one is needed here", alignments.size()));
  }
  return std::move(alignments[0]);
}

}  // namespace detail

SequenceFile read_sequences(const std::string& path) {
  return detail::parse_sequences(detail::TextFile::read(path));
}

ChainFile read_chains(const std::string& path) {
  return detail::parse_chains(detail::TextFile::read(path));
}

MultipleAlignment read_alignment(const std::string& path) {
  return detail::parse_alignment(detail::TextFile::read(path));
}

}  // namespace robustalign
