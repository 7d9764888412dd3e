#include <robustalign/io/detail/chains.hpp>

#include <robustalign/sequence/detail/points.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {

namespace {

/// Structures are mostly downloaded as NAME.pdb.gz.
std::string stem_of(const TextFile& file) {
  const std::string stem = file.stem();
  const bool has_more = stem.size() > 4 && (stem.ends_with(".pdb") || stem.ends_with(".cif") || stem.ends_with(".ent"));
  return stem.substr(0, stem.size() - (has_more ? 4 : 0));
}

}  // namespace

std::optional<Point3> to_place(const std::array<std::string_view, 3>& numbers) {
  Point3 place{};
  for (std::size_t axis = 0; axis < 3; ++axis)
    place[axis] = static_cast<float>(std::clamp(to_number(numbers[axis]).value_or(HUGE_VAL), -1e9, 1e9));
  return is_possible(place) ? std::optional(place) : std::nullopt;
}

float to_b_factor(std::string_view number) {
  return static_cast<float>(std::clamp(to_number(number).value_or(0), -1e9, 1e9));
}

std::string& Chains::declared(std::string_view chain, std::size_t line) {
  const auto [entry, is_new] = by_id_.emplace(chain, declared_.size());
  if (is_new) add_record(declared_, chain, file_, line);
  return declared_[entry->second].sequence.residues;
}

void Chains::add_atom(const AtomRecord& atom) {
  if (atom.residue == "HOH" || atom.residue == "WAT" || atom.residue == "SOL") return;
  if (std::exchange(is_ended_, false) || parts_.empty() || parts_.back().id != atom.chain)
    parts_.push_back({std::string(atom.chain)});
  std::vector<SeenResidue>& residues = parts_.back().residues;
  if (residues.empty() || residues.back().number != atom.number) {
    const std::string_view standard = atom.parent.empty() ? atom.residue : atom.parent;
    residues.push_back({.content = {std::string(atom.residue), atom.is_hetero},
                        .letter = letter_of_residue(standard).value_or('X'),
                        .number = atom.number,
                        .position = atom.position,
                        .is_modified = !atom.parent.empty() || is_modified_residue(atom.residue)});
  }
  // Of alternative places for an atom, and of alternative residues, the first is kept.
  constexpr std::size_t kMostAtoms = 200;
  SeenResidue& residue = residues.back();
  std::vector<Atom>& atoms = residue.content.atoms;
  if (residue.content.name != atom.residue || atoms.size() >= kMostAtoms ||
      std::ranges::count(atoms, atom.name, &Atom::name) > 0)
    return;
  if (atom.place) atoms.push_back({std::string(atom.name), std::string(atom.element), *atom.place});
  const bool is_alpha = atom.name == "CA" && atom.residue != "CA";  // the last is calcium
  if (!is_alpha && atom.name != "C1'" && atom.name != "C1*") return;
  residue.kind = is_alpha ? Alphabet::protein : Alphabet::nucleotide;
  residue.centre = atom.place;
  residue.b_factor = atom.b_factor;
}

std::vector<Chains::Part> Chains::seen_chains() {
  std::vector<Part> chains;
  std::map<std::string, std::size_t> latest;
  for (Part& part : parts_) {
    drop_ligands(part.residues);
    if (part.residues.empty()) continue;
    if (const auto earlier = latest.find(part.id); earlier != latest.end()) {
      // Free amino acids come after the end of their chain.
      if (std::ranges::all_of(part.residues, [](const SeenResidue& each) { return each.content.is_hetero; })) continue;
      std::vector<SeenResidue>& residues = chains[earlier->second].residues;
      if (!part.id.empty() && part.residues[0].plain_number() > residues.back().plain_number()) {
        std::ranges::move(part.residues, std::back_inserter(residues));
        continue;
      }
    }
    latest[part.id] = chains.size();
    chains.push_back(std::move(part));
  }
  return chains;
}

void Chains::add_to(Parsed& parsed, std::string_view entry, Method method) {
  std::vector<Part> seen = seen_chains();
  std::vector<std::vector<SeenResidue>*> all;
  for (Part& part : seen) all.push_back(&part.residues);
  if (const std::size_t doubtful = mark_doubtful_residues(all, method); doubtful > 0) {
    parsed.notes.push_back(
        fmt::format("took its B-factors for pLDDT, and the {} residues under {} for residues with no coordinates",
                    doubtful, kLeastPlddt));
  }
  const std::string stem = entry.empty() ? stem_of(file_) : std::string(entry);
  const auto add = [&](Chain chain, std::size_t line) {
    const std::string& id = chain.atoms->id;
    add_record(parsed.records, id.empty() ? stem : stem + '_' + id, file_, line).sequence.residues =
        chain.sequence.residues;
    parsed.chains.push_back(std::move(chain));
  };
  // Where the file declares its chains, any other is a ligand.
  std::map<std::string, std::size_t> first_of_id;
  for (std::size_t k = 0; k < seen.size(); ++k) first_of_id.emplace(seen[k].id, k);
  for (const Record& record : declared_) {
    const auto own = first_of_id.find(record.sequence.name);
    add(chain_of(record.sequence.name,
                 own != first_of_id.end() ? std::move(seen[own->second].residues) : std::vector<SeenResidue>{},
                 record.sequence.residues),
        record.line);
  }
  // Chains with one name, or with none, are told apart by numbers.
  std::map<std::string, int> uses;
  const bool has_several_unnamed = std::ranges::count(seen, "", &Part::id) > 1;
  for (Part& part : std::span(seen).first(declared_.empty() ? seen.size() : 0)) {
    const int use = ++uses[part.id];
    add(chain_of(use > 1 || (part.id.empty() && has_several_unnamed) ? part.id + std::to_string(use) : part.id,
                 std::move(part.residues), {}),
        0);
  }
}

Parsed with_chains(Parsed parsed, const TextFile& file) {
  if (parsed.records.empty()) throw file.error("this PDB or mmCIF structure has no chain of protein or nucleic acid");
  return parsed;
}

}  // namespace robustalign::detail
