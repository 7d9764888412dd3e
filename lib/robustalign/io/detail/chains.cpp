#include <robustalign/io/detail/chains.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

namespace robustalign::detail {

std::optional<char> letter_of_residue(std::string_view residue) {
  // Each name is followed by its letter. The last line has the commonest modified residues.
  constexpr std::string_view kLetters =
      "alaA argR asnN aspD cysC glnQ gluE glyG hisH ileI leuL lysK metM pheF proP serS thrT trpW tyrY valV "
      "secU pylO asxB glxZ unkX mseM sepS tpoT ptrY hypP mlyK csoC cmeC kcxK hidH hieH hipH hsdH hseH cyxC psuU ";
  const std::string name = to_lower(residue);
  for (std::size_t k = 0; name.size() == 3 && k < kLetters.size(); k += 5) {
    if (kLetters.substr(k, 3) == name) return kLetters[k + 3];
  }
  const bool is_base = name.size() == 1 || (name.size() == 2 && name[0] == 'd');
  if (is_base && std::string_view("acgtun").find(name.back()) != std::string_view::npos) return to_upper(name.back());
  return std::nullopt;
}

char letter_or_unknown(std::string_view residue) {
  return letter_of_residue(residue).value_or('X');
}

std::string& Chains::of(std::string_view chain, std::size_t line) {
  const auto [entry, is_new] = by_name_.emplace(chain, records_.size());
  if (is_new) add_record(records_, chain, file_, line);
  return records_[entry->second].sequence.residues;
}

void Chains::add_atom(std::string_view chain, std::string_view atom, std::string_view residue, const std::string& place,
                      std::size_t line) {
  if ((atom != "CA" && atom != "C1'" && atom != "C1*") || residue == "CA") return;  // the last is calcium
  const std::string whole = fmt::format("{} {}", chain, place);
  if (std::exchange(last_place_, whole) != whole) of(chain, line) += letter_or_unknown(residue);
}

Parsed Chains::take(std::string_view entry, bool from_atoms) {
  if (records_.empty()) throw file_.error("this PDB or mmCIF structure has no chain of protein or nucleic acid");
  const std::string stem = entry.empty() ? file_.stem() : std::string(entry);
  for (Record& record : records_)
    record.sequence.name = record.sequence.name.empty() ? stem : stem + '_' + record.sequence.name;
  Parsed parsed(std::move(records_));
  parsed.notes.push_back(fmt::format("read {} of each chain; positions count from 1, not as the structure numbers them",
                                     from_atoms ? "the residues that have coordinates" : "the whole sequence"));
  return parsed;
}

}  // namespace robustalign::detail
