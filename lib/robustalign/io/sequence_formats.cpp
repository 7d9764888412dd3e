// Finds the format of a file of sequences from its content.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/support/detail/strings.hpp>

namespace robustalign::detail {
namespace {

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool is_msf(const TextFile& file) {
  LineReader lines(file);
  while (const auto line = lines.next()) {
    if (contains(*line, "MSF:") && line->ends_with("..")) return true;
    if (line->starts_with('>')) break;
  }
  return false;
}

std::string_view first_line_without_comments(const TextFile& file) {
  LineReader lines(file);
  std::optional<std::string_view> line = lines.next_filled();
  while (line && (line->starts_with('#') || line->starts_with(';'))) line = lines.next_filled();
  return line.value_or("");
}

bool has_fasta_header(const TextFile& file) {
  LineReader lines(file);
  while (const auto line = lines.next_filled()) {
    if (line->starts_with('>') || line->starts_with("\">")) return true;
  }
  return false;
}

Parsed from_dot_bracket(const TextFile& file) {
  Parsed parsed;
  for (GivenStructure& rna : parse_dot_bracket(file)) parsed.records.push_back({std::move(rna.sequence)});
  parsed.notes.emplace_back(kStructuresLeftOut);
  return parsed;
}

Parsed parse_fasta_or_kin(const TextFile& file) {
  if (is_pir(file)) return parse_pir(file);
  return is_dot_bracket(file) ? from_dot_bracket(file) : parse_fasta(file);
}

}  // namespace

/// The order matters: formats that name themselves come first, and those known only by their layout last. SAM begins
/// with '@' too, so foreign formats come before FASTQ.
Parsed parse_records(const TextFile& file) {
  const std::string_view first = LineReader(file).next_filled().value_or("");
  if (first.starts_with('>') || first.starts_with("\">")) return parse_fasta_or_kin(file);
  if (first.starts_with("# STOCKHOLM")) return parse_stockholm(file);
  if (to_lower(first.substr(0, 6)) == "#nexus") return parse_nexus(file);
  if (is_clustal(first)) return parse_clustal(file);
  if (is_flat_file(file)) return parse_flat_file(file);
  if (first.starts_with('<') && contains(file.text(), "<macsim>")) return parse_balibase_xml(file);
  if (is_dot_plot(file)) return Records{{parse_dot_plot(file).sequence, 1}};
  if (first.starts_with("{\"")) return parse_json_results(file);
  if (first.starts_with('#') && contains(file.text(), "# Aligned_sequences:")) return parse_emboss_pair(file);
  if (to_lower(first_line_without_comments(file).substr(0, 5)) == "data_" && contains(file.text(), "\n_"))
    return parse_mmcif(file);
  if (is_pdb(file)) return parse_pdb(file);
  if (is_phylip(file)) return parse_phylip(file);
  if (is_msf(file)) return parse_msf(file);
  if (const auto kind = foreign_format(file)) throw foreign(file, *kind);
  if (first.starts_with('@')) return parse_fastq(file);
  if (has_fasta_header(file)) return parse_fasta_or_kin(file);
  return is_dot_bracket(file) ? from_dot_bracket(file) : parse_headerless(file);
}

}  // namespace robustalign::detail
