#include <robustalign/jobs/options/folding_options.hpp>

#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/rna/detail/given_structures.hpp>
#include <robustalign/rna/detail/nesting.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <cstdlib>
#include <filesystem>

namespace robustalign::jobs {
namespace {

EnergyModel load_energies(const std::string& name) {
  if (name == "built-in") return EnergyModel::builtin();
  if (name != "turner2004") return read_energies(name);
  const char* const conda = std::getenv("CONDA_PREFIX");
  for (const std::string prefix : {conda != nullptr ? conda : "/usr", "/usr/local", "/usr"}) {
    const std::string path = prefix + "/share/ViennaRNA/rna_turner2004.par";
    if (std::error_code ignored; std::filesystem::exists(path, ignored)) return read_energies(path);
  }
  throw InputError("no installed ViennaRNA was found; give --energies the path of its rna_turner2004.par");
}

/// Returns how many of the sequences have a structure.
std::size_t note_structures(std::span<const GivenStructure> all, std::span<const Sequence> sequences,
                            const Notes& notes) {
  const detail::GivenStructures given(all);
  std::size_t constrained = 0;
  std::vector<std::string> knotted;
  for (const Sequence& sequence : sequences) {
    const GivenStructure* const own = given.of(sequence);
    constrained += own != nullptr ? 1 : 0;
    if (own != nullptr && detail::nested_layers(own->pairs).size() > 1)
      knotted.push_back(detail::quote(detail::identifier(sequence)));
  }
  if (constrained > 0)
    notes(fmt::format("given structures constrain the folding of {} of {} sequences", constrained, sequences.size()));
  if (!knotted.empty()) {
    notes(
        fmt::format("the structure of {}{} has a pseudoknot, whose bases the folding leaves unpaired; msa keeps its "
                    "pairs in the consensus",
                    knotted[0], knotted.size() > 1 ? fmt::format(", like {} more,", knotted.size() - 1) : ""));
  }
  return constrained;
}

}  // namespace

void FoldingOptions::declare(Options& options, const std::string& constraints_default) {
  options.push_back(text("energies", "FILE",
                         "A ViennaRNA parameter file; or turner2004, from an installed ViennaRNA [built-in]",
                         energies_));
  options.push_back(text(
      "constraints", "FILE",
      "Structures that the folding must keep, in Stockholm or dots and brackets; or none [" + constraints_default + "]",
      constraints_));
}

StructureOptions FoldingOptions::load(std::span<const Sequence> sequences, std::vector<GivenStructure> of_input,
                                      const Notes& notes) const {
  StructureOptions loaded{load_energies(energies_.value_or("built-in"))};
  if (constraints_ == "none") return loaded;
  loaded.given = constraints_ ? detail::parse_structures(detail::TextFile::read(*constraints_)) : std::move(of_input);
  if (note_structures(loaded.given, sequences, notes) == 0 && constraints_) {
    throw InputError(
        *constraints_ +
        (loaded.given.empty()
             ? " holds no structure: it needs Stockholm's SS_cons or SS lines, or sequences with dots and brackets"
             : " has no structure for the bases of any of these sequences"));
  }
  return loaded;
}

void require_rnas(std::span<const Sequence> sequences) {
  for (const Sequence& sequence : sequences) {
    const bool unknown = sequence.residues.find_first_not_of("Nn") == std::string::npos;
    if (!unknown && guess_alphabet({&sequence, 1}) == Alphabet::protein) {
      throw InputError(
          fmt::format("record {} looks like a protein, and this command needs RNA", detail::quote(sequence.name)));
    }
  }
}

}  // namespace robustalign::jobs
