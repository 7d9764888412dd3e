// Finds the format of a file of sequences, and applies the rules that hold for all formats.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace robustalign {
namespace detail {
namespace {

std::optional<std::string_view> other_kind(std::string_view first_line) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 16> kOpenings{
      {{"HEADER  ", "a PDB structure"},
       {"ATOM  ", "a PDB structure"},
       {"REMARK ", "a PDB structure"},
       {"MODEL  ", "a PDB structure"},
       {"CRYST1 ", "a PDB structure"},
       {"data_", "an mmCIF structure"},
       {"<", "a web page or XML"},
       {"{", "JSON"},
       {"(", "a Newick tree"},
       {"#NEXUS", "NEXUS"},
       {"##gff", "GFF"},
       {"##fileformat=VCF", "VCF"},
       {"@HD\t", "SAM"},
       {"@SQ\t", "SAM"},
       {"HMMER3", "a profile HMM"},
       {"version https:", "a Git LFS pointer"}}};
  for (const auto& [opening, kind] : kOpenings) {
    if (first_line.starts_with(opening)) return kind;
  }
  return std::nullopt;
}

bool is_msf(const TextFile& file) {
  LineReader lines(file);
  while (const auto line = lines.next()) {
    if (line->find("MSF:") != std::string_view::npos && line->ends_with("..")) return true;
    if (line->starts_with('>')) break;
  }
  return false;
}

Records parse_records(const TextFile& file) {
  LineReader lines(file);
  const std::string_view first = lines.next_filled().value_or("");
  const std::vector<std::string_view> fields = words(first.substr(0, 200));
  if (first.starts_with('>')) return parse_fasta(file);
  if (first.starts_with("# STOCKHOLM")) return parse_stockholm(file);
  if (first.starts_with("CLUSTAL") || first.find("multiple sequence alignment") != std::string_view::npos)
    return parse_clustal(file);
  if (first.starts_with("LOCUS ") || first.starts_with("ID   ")) return parse_flat_file(file);
  if (first.starts_with('<') && file.text().find("<macsim>") != std::string_view::npos) return parse_balibase_xml(file);
  if (is_dot_plot(file)) return {{parse_dot_plot(file).sequence, 1}};
  if (const auto kind = other_kind(first)) {
    throw file.error(fmt::format("this seems to be {}, not a file of sequences such as FASTA", *kind));
  }
  if (first.starts_with('@')) return parse_fastq(file);
  if (fields.size() == 2 && to_integer(fields[0]) && to_integer(fields[1])) return parse_phylip(file);
  return is_msf(file) ? parse_msf(file) : parse_fasta(file);
}

Records filled_records(const TextFile& file) {
  Records records = parse_records(file);
  if (records.empty()) throw file.error("the file is empty: it holds no sequence");
  for (const Record& record : records) {
    if (record.sequence.residues.find_first_not_of("-*") == std::string::npos) {
      throw file.error(record.line, fmt::format("record {} is empty: it has no residues", quote(record.sequence.name)));
    }
  }
  return records;
}

}  // namespace

SequenceFile parse_sequences(const TextFile& file) {
  SequenceFile result;
  std::vector<std::size_t> gapped;
  std::vector<std::size_t> stopped;
  for (Record& record : filled_records(file)) {
    std::string& residues = record.sequence.residues;
    if (std::erase(residues, '-') > 0) gapped.push_back(result.sequences.size());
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
  return result;
}

MultipleAlignment parse_alignment(const TextFile& file) {
  Records records = filled_records(file);
  require_one_length(records, file);
  MultipleAlignment rows;
  for (Record& record : records) rows.push_back(std::move(record.sequence));
  return rows;
}

}  // namespace detail

SequenceFile read_sequences(const std::string& path) {
  return detail::parse_sequences(detail::TextFile::read(path));
}

MultipleAlignment read_alignment(const std::string& path) {
  return detail::parse_alignment(detail::TextFile::read(path));
}

}  // namespace robustalign
