#include <robustalign/jobs/options/evidence_options.hpp>

#include <robustalign/io/detail/records.hpp>
#include <robustalign/pairwise/detail/chain_finder.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

std::string ids_of(std::span<const Chain> chains) {
  constexpr std::size_t kMost = 20;
  std::vector<std::string> ids;
  for (const Chain& chain : chains.first(std::min(chains.size(), kMost))) ids.push_back(detail::quote(chain.atoms->id));
  return detail::join(ids, ", ") + (chains.size() > kMost ? " and more" : "");
}

std::vector<Chain> chosen(const std::vector<Chain>& chains, std::span<const std::string> ids,
                          const detail::TextFile& file) {
  std::vector<Chain> taken;
  for (const std::string& id : ids) {
    const auto found = std::ranges::find_if(chains, [&](const Chain& chain) { return chain.atoms->id == id; });
    if (found == chains.end())
      throw file.error(fmt::format("there is no chain {}; its chains are {}", detail::quote(id), ids_of(chains)));
    taken.push_back(*found);
  }
  return taken;
}

/// Proteins and nucleic acids cannot be aligned with each other, and the proteins are the likelier to be meant.
void drop_bound_nucleic_acids(std::vector<Chain>& chains, const detail::TextFile& file, const Notes& notes) {
  const auto is_nucleic = [](const Chain& chain) {
    return chain.trace.empty() && guess_alphabet({&chain.sequence, 1}) == Alphabet::nucleotide;
  };
  std::vector<Chain> left_out;
  std::ranges::copy_if(chains, std::back_inserter(left_out), is_nucleic);
  if (left_out.empty() || left_out.size() == chains.size()) return;
  notes(fmt::format("{}: left out the DNA or RNA of chain {}; --chain picks any chain", file.name(), ids_of(left_out)));
  std::erase_if(chains, is_nucleic);
}

std::vector<Chain> read_structure(const std::string& path, const Notes& notes) {
  ChainFile file = read_chains(path);
  std::ranges::for_each(file.notes, notes);
  if (std::ranges::all_of(file.chains, [](const Chain& chain) { return chain.trace.empty(); }))
    throw InputError(path + ": --coordinates needs a protein in PDB or mmCIF, and this file has none");
  return std::move(file.chains);
}

std::vector<Sequence> read_homologs(const std::string& path) {
  const detail::TextFile file = detail::TextFile::read(path);
  std::vector<Sequence> proteins = detail::parse_homologs(file);
  // Among thousands of proteins, a short one may well look like DNA.
  const auto longest =
      std::ranges::max_element(proteins, {}, [](const Sequence& each) { return each.residues.size(); });
  if (guess_alphabet({&*longest, 1}) == Alphabet::nucleotide)
    throw file.error("--homologs takes proteins, and these look like DNA or RNA");
  return proteins;
}

}  // namespace

void EvidenceOptions::declare_chain(Options& options) {
  options.push_back({"chain", "CHAINS",
                     "Of PDB and mmCIF input, such as A; or A,B, for two chains of one file or one of each file [all]",
                     [this](std::string_view typed) {
                       chain_ids_.clear();
                       for (const std::string_view id : detail::split(typed, ','))
                         chain_ids_.emplace_back(detail::trim(id));
                     }});
}

void EvidenceOptions::declare(Options& options) {
  declare_chain(options);
  options.push_back(flag("no-coordinates", "Take only the sequences and their numbers from PDB and mmCIF input",
                         ignores_coordinates_));
  declare_further(options);
}

void EvidenceOptions::declare_further(Options& options) {
  options.push_back(files("coordinates",
                          "PDB or mmCIF, whose chains give their coordinates to the proteins that they match",
                          coordinate_paths_));
  options.push_back(files("homologs",
                          "Proteins that inform the learned model and are left out of the result, such as an A3M",
                          homolog_paths_));
}

std::vector<std::string> EvidenceOptions::chains_for(std::size_t place, std::size_t count) const {
  if (count > 1 && chain_ids_.size() > 1 && chain_ids_.size() != count) {
    throw OptionError(fmt::format("--chain names {} chains for {} files; give one for all, or one for each file",
                                  chain_ids_.size(), count));
  }
  std::vector<std::string> ids = count > 1 && chain_ids_.size() > 1 ? std::vector{chain_ids_[place]} : chain_ids_;
  std::erase(ids, "");
  return ids;
}

std::vector<Chain> EvidenceOptions::read_input(const detail::TextFile& file, std::size_t place, std::size_t count,
                                               const Notes& notes) const {
  ChainFile read = detail::parse_chains(file);
  // The notes on a structure are all about its coordinates.
  if (!ignores_coordinates_ || !read.chains[0].atoms) std::ranges::for_each(read.notes, notes);
  std::vector<Chain>& chains = read.chains;
  const std::vector<std::string> ids = chains_for(place, count);
  if (!chains[0].atoms) {
    if (!ids.empty()) notes(no_effect("--chain", fmt::format("on {}, which is no structure", file.name())));
    return std::move(chains);
  }
  if (!ids.empty()) {
    chains = chosen(chains, ids, file);
  } else {
    drop_bound_nucleic_acids(chains, file, notes);
    if (chains.size() > 1 && count > 1)
      notes(fmt::format("{}: took the chains {}; --chain picks one", file.name(), ids_of(chains)));
  }
  for (Chain& chain : std::span(chains).first(ignores_coordinates_ ? chains.size() : 0)) chain.trace.clear();
  return std::move(chains);
}

LoadedEvidence EvidenceOptions::load(Alphabet alphabet, std::span<const Sequence> proteins, const Notes& notes) const {
  if (ignores_coordinates_ && !coordinate_paths_.empty())
    throw OptionError("--coordinates and --no-coordinates exclude each other");
  LoadedEvidence loaded;
  if (alphabet != Alphabet::protein) {
    if (!coordinate_paths_.empty() || !homolog_paths_.empty())
      notes(no_effect("each of --coordinates and --homologs", "on nucleotides"));
    return loaded;
  }
  std::vector<std::size_t> file_of_chain;
  for (std::size_t k = 0; k < coordinate_paths_.size(); ++k) {
    std::ranges::move(read_structure(coordinate_paths_[k], notes), std::back_inserter(loaded.chains));
    file_of_chain.resize(loaded.chains.size(), k);
  }
  // Other notes speak of a single file that matches nothing.
  std::vector<bool> is_unused(coordinate_paths_.size(), coordinate_paths_.size() > 1 && !proteins.empty());
  const detail::ChainFinder finder(loaded.chains);
  for (std::size_t k = 0; k < proteins.size() && std::ranges::count(is_unused, true) > 0; ++k) {
    if (const std::optional<std::size_t> place = finder.place_for(proteins[k]))
      is_unused[file_of_chain[*place]] = false;
  }
  for (std::size_t k = 0; k < is_unused.size(); ++k) {
    if (is_unused[k])
      notes(coordinate_paths_[k] + " is not used: each protein takes the one chain that matches it best");
  }
  std::vector<Sequence> homologs;
  for (const std::string& path : homolog_paths_) std::ranges::move(read_homologs(path), std::back_inserter(homologs));
  if (!homologs.empty()) loaded.homologs.emplace(homologs);
  return loaded;
}

}  // namespace robustalign::jobs
