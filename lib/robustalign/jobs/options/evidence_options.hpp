#pragma once

#include <robustalign/ensemble/evidence.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/jobs/options/option.hpp>

namespace robustalign::jobs {

/// What the options name, once it is read.
struct LoadedEvidence {
  std::vector<Chain> chains;
  std::optional<Homologs> homologs;
};

/// --chain, --no-coordinates, --coordinates and --homologs.
class EvidenceOptions {
 public:
  /// For a command that only reads the sequences of structures.
  void declare_chain(Options& options);
  /// For a command whose input is no structure.
  void declare_further(Options& options);
  void declare(Options& options);

  /// The records of input file `place` of `count`, from 0. Of a structure, it takes the chains that the options choose.
  std::vector<Chain> read_input(const detail::TextFile& file, std::size_t place, std::size_t count,
                                const Notes& notes) const;
  /// It names the structures that none of the proteins takes. They are empty if they are not yet known.
  LoadedEvidence load(Alphabet alphabet, std::span<const Sequence> proteins, const Notes& notes) const;

 private:
  /// The ids to take from that file; none for all.
  std::vector<std::string> chains_for(std::size_t place, std::size_t count) const;

  std::vector<std::string> chain_ids_;
  bool ignores_coordinates_ = false;
  std::vector<std::string> coordinate_paths_;
  std::vector<std::string> homolog_paths_;
};

}  // namespace robustalign::jobs
