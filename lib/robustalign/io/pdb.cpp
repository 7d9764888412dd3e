// The chains of a PDB file: the atoms of its first model, on the sequences of SEQRES if it has those.
//
// gemmi is not used here. On Debian 13 its PDB reader needs a static library that was built for libstdc++, which a
// build with libc++ cannot link, and which every user of our own static library would need too.
#include <robustalign/io/detail/chains.hpp>
#include <robustalign/io/detail/structure_files.hpp>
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

bool has_word(std::string_view line, std::initializer_list<std::string_view> lower_case) {
  const std::string text = to_lower(line);
  return std::ranges::any_of(lower_case, [&](std::string_view word) { return text.find(word) != std::string::npos; });
}

/// A remark of an experiment may name the prediction that it began from, so an experiment wins.
Method method_after(Method so_far, std::string_view line) {
  const bool has_cell = line.starts_with("CRYST1") && to_number(field(line, 7, 15)).value_or(0) > 2;
  if (so_far == Method::experiment || has_cell || line.starts_with(kPdbRemarkOfConfidences) ||
      (line.starts_with("EXPDTA") && !has_word(line, {"theoretical", "predict"})))
    return Method::experiment;
  const bool is_prose = line.starts_with("TITLE") || line.starts_with("REMARK") || line.starts_with("HEADER");
  return is_prose && has_word(line, {"alphafold", "esmfold", "colabfold", "plddt"}) ? Method::prediction : so_far;
}

AtomRecord atom_of(std::string_view line, const LineReader& lines) {
  AtomRecord atom{.chain = field(line, 22, 22),
                  .residue = field(line, 18, 20),
                  .number = std::string(field(line, 23, 26)).append(field(line, 27, 27)),
                  .is_hetero = line.starts_with("HETATM"),
                  .name = field(line, 13, 16),
                  .element = field(line, 77, 78),
                  .b_factor = to_b_factor(field(line, 61, 66))};
  if (!std::ranges::all_of(atom.element, is_letter)) atom.element = {};  // old files number their lines there
  if (field(line, 31, 54).empty()) return atom;
  // A line that ends early may have lost the last digits of z.
  if (line.size() >= 54) atom.place = to_place({field(line, 31, 38), field(line, 39, 46), field(line, 47, 54)});
  if (!atom.place) throw lines.error("this PDB atom has no three numbers in columns 31 to 54");
  return atom;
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
  std::map<std::string_view, std::string_view> parents;
  for (LineReader lines(file); lines.next();) {
    const std::string_view line = lines.untrimmed();
    if (line.starts_with("MODRES")) parents[field(line, 13, 15)] = field(line, 25, 27);
  }
  const auto parent_of = [&](std::string_view residue) {
    const auto found = parents.find(residue);
    return found == parents.end() || found->second == residue ? "" : found->second;
  };
  Chains chains(file);
  std::string_view entry;
  std::optional<std::string_view> segment;
  Method method = Method::unknown;
  std::map<std::string_view, std::int64_t> lengths;
  for (LineReader lines(file); lines.next();) {
    const std::string_view line = lines.untrimmed();
    // The frames of a simulation may be parted by END alone.
    if (segment && (line.starts_with("ENDMDL") || line.starts_with("MODEL ") || trim(line.substr(0, 6)) == "END"))
      break;
    if (line.starts_with("HEADER")) entry = field(line, 63, 66);
    if (line.starts_with("TER")) chains.end_chain();
    if (line.starts_with("SEQRES")) {
      lengths[field(line, 12, 12)] = to_integer(field(line, 14, 17)).value_or(0);
      std::string& letters = chains.declared(field(line, 12, 12), lines.number());
      for (const std::string_view residue : words(field(line, 20, 70)))
        letters += letter_of_residue(parent_of(residue).empty() ? residue : parent_of(residue)).value_or('X');
    }
    if (!line.starts_with("ATOM ") && !line.starts_with("HETATM")) {
      method = method_after(method, line);
      continue;
    }
    AtomRecord atom = atom_of(line, lines);
    atom.parent = parent_of(atom.residue);
    // CHARMM names segments, and no chains.
    if (std::exchange(segment, field(line, 73, 76)) != field(line, 73, 76)) chains.end_chain();
    chains.add_atom(atom);
  }
  for (const auto& [chain, length] : lengths) {
    if (const std::int64_t found = std::ssize(chains.declared(chain, 0)); found != length)
      throw file.error(fmt::format("PDB chain {} has {} residues, and SEQRES says {}", quote(chain), found, length));
  }
  Parsed parsed;
  chains.add_to(parsed, entry, method);
  return with_chains(std::move(parsed), file);
}

}  // namespace robustalign::detail
