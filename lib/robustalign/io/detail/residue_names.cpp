// The letters of residues, by their names in structures. The parents of modified residues are those of the wwPDB's
// Chemical Component Dictionary.
#include <robustalign/io/detail/records.hpp>

namespace robustalign::detail {
namespace {

/// Each name is followed by its letter.
constexpr std::string_view kPlainNames =
    "alaA argR asnN aspD cysC glnQ gluE glyG hisH ileI leuL lysK metM pheF proP serS thrT trpW tyrY valV "
    "asxB glxZ unkX ";
constexpr std::string_view kOtherNames =
    "secU pylO mseM sepS tpoT ptrY hypP mlyK csoC cmeC kcxK psuU m3lK mlzK alyK llpK csdC ocsC cssC csxC casC smcC "
    "ycmC scyC sncC fmeM cxmM mhoM smeM pcaQ cguE tysY hicH nepH mhsH menN sacS mvaV mleL nleL aibA dalA sarG "
    // The states of charge and of bonding that Amber, CHARMM and GROMACS name.
    "hidH hieH hipH hsdH hseH hspH cyxC cymC ashD glhE lynK arnR tymY ";

std::optional<char> letter_among(std::string_view names, std::string_view residue) {
  const std::string name = to_lower(residue);
  for (std::size_t k = 0; name.size() == 3 && k < names.size(); k += 5) {
    if (names.substr(k, 3) == name) return names[k + 3];
  }
  return std::nullopt;
}

}  // namespace

bool is_modified_residue(std::string_view residue) {
  return letter_among(kOtherNames, residue).has_value();
}

std::optional<char> letter_of_residue(std::string_view residue) {
  for (const std::string_view names : {kPlainNames, kOtherNames}) {
    if (const std::optional<char> letter = letter_among(names, residue)) return letter;
  }
  const std::string name = to_lower(residue);
  const bool is_base = name.size() == 1 || (name.size() == 2 && name[0] == 'd');
  if (is_base && std::string_view("acgtun").find(name.back()) != std::string_view::npos) return to_upper(name.back());
  return std::nullopt;
}

}  // namespace robustalign::detail
