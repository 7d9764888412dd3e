// The chains of a PDB file: from SEQRES, or else from the atoms of the first model.
#include <robustalign/io/detail/chains.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

namespace robustalign::detail {
namespace {

/// Columns count from 1 and include `last`, as in the format's guide.
std::string_view field(std::string_view line, std::size_t first, std::size_t last) {
  return first > line.size() ? "" : trim(line.substr(first - 1, last - first + 1));
}

}  // namespace

bool is_pdb(const TextFile& file) {
  LineReader lines(file);
  const std::string_view first = lines.next_filled().value_or("");
  const auto opens = [&](std::string_view record) { return first.starts_with(record); };
  const auto has = [&](std::string_view record) { return file.text().find(record) != std::string_view::npos; };
  return std::ranges::any_of(std::array{"HEADER  ", "ATOM  ", "HETATM", "REMARK ", "MODEL  ", "CRYST1 ", "SEQRES "},
                             opens) ||
         (is_upper(first.empty() ? ' ' : first[0]) && (has("\nATOM      ") || has("\nHETATM") || has("\nSEQRES   1 ")));
}

Parsed parse_pdb(const TextFile& file) {
  Chains declared(file);
  Chains observed(file);
  std::string_view entry;
  std::map<std::string_view, std::string_view> standard_names;
  std::map<std::string_view, std::int64_t> lengths;
  for (LineReader lines(file); lines.next();) {
    const std::string_view line = lines.untrimmed();
    if (line.starts_with("MODRES")) standard_names[field(line, 13, 15)] = field(line, 25, 27);
  }
  const auto standard = [&](std::string_view residue) {
    const auto found = standard_names.find(residue);
    return found == standard_names.end() ? residue : found->second;
  };
  for (LineReader lines(file); lines.next() && !lines.untrimmed().starts_with("ENDMDL");) {
    const std::string_view line = lines.untrimmed();
    if (line.starts_with("HEADER")) entry = field(line, 63, 66);
    if (line.starts_with("SEQRES")) {
      lengths[field(line, 12, 12)] = to_integer(field(line, 14, 17)).value_or(0);
      std::string& letters = declared.of(field(line, 12, 12), lines.number());
      for (const std::string_view residue : words(field(line, 20, 70))) letters += letter_or_unknown(standard(residue));
    }
    const std::string_view residue = standard(field(line, 18, 20));
    // Ligands are HETATM too; of those records, only known modified residues count.
    const bool modified = line.starts_with("HETATM") && (residue == "MSE" || residue != field(line, 18, 20));
    if (line.starts_with("ATOM ") || modified)
      observed.add_atom(field(line, 22, 22), field(line, 13, 16), residue, std::string(field(line, 23, 27)),
                        lines.number());
  }
  for (const auto& [chain, length] : lengths) {
    if (const std::int64_t found = std::ssize(declared.of(chain, 0)); found != length)
      throw file.error(fmt::format("PDB chain {} has {} residues, and SEQRES says {}", quote(chain), found, length));
  }
  return declared.empty() ? observed.take(entry, true) : declared.take(entry, false);
}

}  // namespace robustalign::detail
