// Formats that are not read, known well enough for a message to name them.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <array>

namespace robustalign::detail {
namespace {

using Sign = std::pair<std::string_view, std::string_view>;

constexpr auto kOpenings = std::to_array<Sign>({{"{", "JSON"},
                                                {"##gff", "GFF"},
                                                {"##maf", "MAF"},
                                                {"track name=", "MAF or BED"},
                                                {"##fileformat=VCF", "VCF"},
                                                {"@HD\t", "SAM"},
                                                {"@SQ\t", "SAM"},
                                                {"HMMER3", "a profile HMM"},
                                                {"version https:", "a Git LFS pointer"},
                                                {"#FormatVersion Mauve", "Mauve's XMFA"},
                                                {"#mega", "MEGA"},
                                                {"#MEGA", "MEGA"},
                                                {"!!AA_SEQUENCE", "GCG"},
                                                {"!!NA_SEQUENCE", "GCG"},
                                                {"ENTRY   ", "CODATA"},
                                                {"Peptide : ", "ACeDB"},
                                                {"DNA : ", "ACeDB"},
                                                {"seq {", "ASN.1"},
                                                {"Seq-entry ::=", "ASN.1"},
                                                {"xread", "Hennig86"},
                                                {"' Written by EMBOSS", "Jackknifer"},
                                                {"; ### from DNA Strider", "DNA Strider"},
                                                {"Sequence output trace", "EMBOSS's debug trace"},
                                                {"BEGIN_SEQUENCE", "PHD"},
                                                {"BLAST", "a BLAST report"},
                                                {"name_a\t", "a TSV of results"},
                                                {"name\ti\tj\t", "a TSV of base pairs"},
                                                {"name\tposition\t", "a TSV of results"},
                                                {"(", "a Newick tree"}});

constexpr auto kTags = std::to_array<Sign>({{"<seqXML", "SeqXML"}, {"<DAS", "DAS XML"}, {"-->\n", "Staden"}});

}  // namespace

std::optional<std::string_view> foreign_format(const TextFile& file) {
  LineReader lines(file);
  const std::string_view first = lines.next_filled().value_or("");
  if (first.starts_with('>')) return std::nullopt;
  for (const auto& [opening, kind] : kOpenings) {
    if (first.starts_with(opening)) return kind;
  }
  const std::string_view head = file.text().substr(0, 2000);
  if (first.starts_with('<')) {
    for (const auto& [tag, kind] : kTags) {
      if (head.find(tag) != std::string_view::npos && (tag[0] == '<' || !first.starts_with("<!"))) return kind;
    }
    return "a web page or XML";
  }
  if (first.ends_with(" bases") && first.find(", ") != std::string_view::npos && !first.starts_with(';'))
    return "Fitch's format";
  if (head.find(" Check: ") != std::string_view::npos && head.find("..\n") != std::string_view::npos) return "GCG";
  if (head.find(" residues)\n") != std::string_view::npos && head.find("\n>") == std::string_view::npos)
    return "a report to be read by eye (--format fasta writes its alignment)";
  const std::string_view second = lines.next_filled().value_or("");
  if (to_integer(first).value_or(0) > 1 && lines.next_filled().value_or("").size() > second.size()) return "TREECON";
  return std::nullopt;
}

}  // namespace robustalign::detail
