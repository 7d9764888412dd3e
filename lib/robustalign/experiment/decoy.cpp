#include <robustalign/experiment/decoy.hpp>

#include <robustalign/evaluate/detail/shuffle.hpp>

#include <algorithm>

namespace robustalign::experiment {

const std::vector<std::string>& decoy_names() {
  static const std::vector<std::string> names{"shuffled", "reversed", "low-complexity", "dinucleotides"};
  return names;
}

Case as_decoy(Case given, std::string_view kind, detail::Random random) {
  Case decoy{std::move(given.name), std::move(given.sequences)};
  if (kind == "dinucleotides") {
    decoy.sequences.back().residues = detail::shuffled_keeping_neighbours(decoy.sequences.back().residues, random);
    return decoy;
  }
  for (Sequence& sequence : std::span(decoy.sequences).subspan(1)) {
    if (kind == "reversed") {
      std::ranges::reverse(sequence.residues);
    } else {
      random.shuffle(sequence.residues);
    }
  }
  if (kind != "low-complexity") return decoy;
  const auto letter_of = [&](const std::string& letters) { return letters[random.below(letters.size())]; };
  std::string unit(1 + random.below(3), ' ');
  std::ranges::generate(unit, [&] { return letter_of(decoy.sequences[0].residues); });
  const bool periodic = random.below(2) == 0;
  for (Sequence& sequence : decoy.sequences) {
    std::string run(sequence.residues.size() / 3, ' ');
    for (std::size_t k = 0; k < run.size(); ++k) run[k] = periodic ? unit[k % unit.size()] : letter_of(unit);
    sequence.residues.insert(random.below(sequence.residues.size() + 1), run);
  }
  return decoy;
}

}  // namespace robustalign::experiment
