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

bool is_all_hetero(std::span<const SeenResidue> residues) {
  return std::ranges::all_of(residues, [](const SeenResidue& each) { return each.content.is_hetero; });
}

/// Whether the letters hold those of the residues, in their order.
bool lie_within(std::span<const SeenResidue> residues, std::string_view letters) {
  std::size_t next = 0;
  for (const char letter : letters)
    next += next < residues.size() && (residues[next].letter == letter || residues[next].letter == 'X') ? 1 : 0;
  return next == residues.size();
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
      if (is_all_hetero(part.residues)) continue;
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

std::vector<std::optional<std::size_t>> Chains::seen_for_declared(std::span<const Part> seen) const {
  std::vector<std::optional<std::size_t>> owners(declared_.size());
  std::vector<std::size_t> undeclared;
  for (std::size_t k = 0; k < seen.size(); ++k) {
    const auto own = by_id_.find(seen[k].id);
    if (own == by_id_.end() && !is_all_hetero(seen[k].residues)) undeclared.push_back(k);
    if (own != by_id_.end() && !owners[own->second]) owners[own->second] = k;
  }
  // Programs that rename a chain leave its old name in the header.
  auto next = undeclared.begin();
  for (std::size_t k = 0; k < declared_.size() && next != undeclared.end(); ++k) {
    if (!owners[k] && lie_within(seen[*next].residues, declared_[k].sequence.residues)) owners[k] = *next++;
  }
  return owners;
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
  std::vector<bool> is_taken(seen.size());
  const std::vector<std::optional<std::size_t>> owners = seen_for_declared(seen);
  for (std::size_t k = 0; k < declared_.size(); ++k) {
    Part own = owners[k] ? std::move(seen[*owners[k]]) : Part{declared_[k].sequence.name};
    if (owners[k]) is_taken[*owners[k]] = true;
    add(chain_of(own.id, std::move(own.residues), declared_[k].sequence.residues), declared_[k].line);
  }
  // Chains with one name, or with none, are told apart by numbers.
  std::map<std::string, int> uses;
  const bool has_several_unnamed = std::ranges::count(seen, "", &Part::id) > 1;
  for (std::size_t k = 0; k < seen.size(); ++k) {
    Part& part = seen[k];
    // Where the file declares its chains, another one counts only if it has a name of its own and is no ligand.
    if (is_taken[k] || (!declared_.empty() && (by_id_.contains(part.id) || is_all_hetero(part.residues)))) continue;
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
