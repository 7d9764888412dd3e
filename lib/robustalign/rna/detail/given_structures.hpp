#pragma once

#include <robustalign/rna/fold.hpp>
#include <robustalign/sequence/detail/codes.hpp>

#include <map>

namespace robustalign::detail {

/// Finds an RNA's structure by its bases, so that names, order and T for U do not matter. The first for each counts.
class GivenStructures {
 public:
  GivenStructures() = default;
  explicit GivenStructures(std::span<const GivenStructure> all) {
    for (const GivenStructure& given : all) by_bases_.emplace(bases_of(given.sequence), given);
  }

  /// Null if it has none.
  const GivenStructure* of(const Sequence& rna) const {
    const auto found = by_bases_.empty() ? by_bases_.end() : by_bases_.find(bases_of(rna));
    return found != by_bases_.end() ? &found->second : nullptr;
  }

 private:
  static std::string bases_of(const Sequence& rna) {
    const Codes codes = encode(rna, Alphabet::nucleotide);
    return {codes.begin(), codes.end()};
  }

  std::map<std::string, GivenStructure> by_bases_;
};

}  // namespace robustalign::detail
