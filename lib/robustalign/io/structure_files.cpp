#include <robustalign/io/detail/structure_files.hpp>

#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {
namespace {

struct ShownAtom {
  const ChainAtoms::Residue& residue;
  const Atom& atom;
  /// The authors' number, and its insertion code or nothing.
  std::string_view number;
  std::string_view insertion;
  /// From 1.
  std::size_t position;
  Point3 place;
  double confidence;

  const char* group() const { return residue.is_hetero ? "HETATM" : "ATOM"; }
  /// In a protein it is nearly always the first letter of the name.
  std::string_view element() const {
    const auto letter = std::ranges::find_if(atom.name, is_letter);
    return !atom.element.empty() || letter == atom.name.end() ? std::string_view(atom.element)
                                                              : std::string_view(&*letter, 1);
  }
};

template <class Visit>
void for_each_atom(const ShownChain& shown, Visit visit) {
  const std::vector<ChainAtoms::Residue>& residues = shown.chain.atoms->residues;
  for (std::size_t k = 0; k < residues.size(); ++k) {
    const std::string& own = shown.chain.numbers[k];
    const std::string number = own.empty() ? std::to_string(k + 1) : own;
    const std::size_t digits = number.size() - (is_letter(number.back()) ? 1 : 0);
    for (const Atom& atom : residues[k].atoms) {
      visit(ShownAtom{residues[k], atom, std::string_view(number).substr(0, digits),
                      std::string_view(number).substr(digits), k + 1, shown.motion(atom.place), shown.confidence[k]});
    }
  }
}

std::string cif_value(std::string_view text) {
  if (text.empty()) return "?";
  if (std::ranges::all_of(text, [](char c) { return is_letter(c) || is_digit(c) || c == '-'; }))
    return std::string(text);
  std::string quoted = printable(text);
  std::ranges::replace(quoted, '"', '\'');
  return '"' + quoted + '"';
}

}  // namespace

std::string to_pdb(std::span<const ShownChain> chains) {
  constexpr std::size_t kLineLength = 79;
  constexpr std::size_t kSerials = 100'000;
  std::string text = std::string(kPdbRemarkOfConfidences) + '\n';
  std::size_t serial = 0;
  for (const ShownChain& shown : chains) {
    for_each_atom(shown, [&](const ShownAtom& each) {
      // The symbol of the element ends in the name's second column.
      const std::string name =
          each.atom.name.size() < 4 && each.element().size() < 2 ? ' ' + each.atom.name : each.atom.name;
      const std::string line = fmt::format(
          "{:<6}{:>5} {:<4} {:>3} {}{:>4}{:1}   {:8.3f}{:8.3f}{:8.3f}  1.00{:6.2f}          {:>2}\n", each.group(),
          ++serial % kSerials, printable(name), printable(each.residue.name), shown.id, printable(each.number),
          each.insertion, each.place[0], each.place[1], each.place[2], each.confidence, printable(each.element()));
      if (line.size() != kLineLength) {
        throw InputError(fmt::format("residue {} of {} does not fit the columns of PDB; write a .cif file",
                                     quote(each.number), quote(shown.chain.sequence.name)));
      }
      text += line;
    });
    text += "TER\n";
  }
  return text + "END\n";
}

std::string to_mmcif(std::span<const ShownChain> chains) {
  std::string text = "data_superposed\n_exptl.method 'ROBUSTALIGN: THE B-FACTORS ARE CONFIDENCES'\nloop_\n";
  for (const std::string_view item : words("group_PDB id type_symbol label_atom_id label_alt_id label_comp_id "
                                           "label_asym_id label_entity_id label_seq_id "
                                           "pdbx_PDB_ins_code Cartn_x Cartn_y Cartn_z occupancy B_iso_or_equiv "
                                           "auth_seq_id auth_asym_id pdbx_PDB_model_num"))
    text += fmt::format("_atom_site.{}\n", item);
  std::size_t serial = 0;
  for (const ShownChain& shown : chains) {
    for_each_atom(shown, [&](const ShownAtom& each) {
      text += fmt::format("{} {} {} {} . {} {} {} {} {} {:.3f} {:.3f} {:.3f} 1 {:.2f} {} {} 1\n", each.group(),
                          ++serial, cif_value(each.element()), cif_value(each.atom.name), cif_value(each.residue.name),
                          shown.id, &shown - chains.data() + 1, each.position, cif_value(each.insertion), each.place[0],
                          each.place[1], each.place[2], each.confidence, cif_value(each.number), shown.id);
    });
  }
  return text;
}

}  // namespace robustalign::detail
