#pragma once

#include <robustalign/io/read.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <algorithm>
#include <filesystem>

namespace robustalign::tools {

/// The reference alignments of the protein benchmarks that are set aside for tuning.
inline std::vector<MultipleAlignment> tuning_families(const std::string& data_folder) {
  std::vector<std::string> paths;
  for (const char* benchmark : {"/homstrad/ref", "/sabre/ref"}) {
    for (const auto& entry : std::filesystem::directory_iterator(data_folder + benchmark))
      paths.push_back(entry.path());
  }
  std::ranges::sort(paths);
  std::vector<MultipleAlignment> families(paths.size());
  std::ranges::transform(paths, families.begin(), read_alignment);
  return families;
}

/// The tuning families are single domains, and users bring whole proteins. This attaches pieces of
/// other families to the ends of some rows, and inserts them into loops.
inline MultipleAlignment with_extensions(MultipleAlignment family, std::span<const MultipleAlignment> donors,
                                         detail::Random& random) {
  const auto insert = [&](std::size_t row, std::size_t column, std::size_t length) {
    std::string piece;
    while (piece.size() < length) piece += without_gaps(donors[random.below(donors.size())][0]).residues;
    for (char& letter : piece) letter = detail::to_upper(letter);  // known to have no partner
    for (std::size_t k = 0; k < family.size(); ++k) {
      family[k].residues.insert(column, k == row ? piece.substr(piece.size() - length) : std::string(length, '-'));
    }
  };
  const auto end_length = [&] { return 10 + random.below(random.uniform() < 0.5 ? 60 : 300); };
  for (std::size_t row = 0; row < family.size(); ++row) {
    if (random.uniform() < 0.12) {
      std::size_t column = random.below(family[0].residues.size());
      while (std::ranges::all_of(family, [&](const Sequence& each) { return detail::is_upper(each.residues[column]); }))
        ++column;
      insert(row, column, 20 + random.below(100));
    }
    if (random.uniform() < 0.35) insert(row, 0, end_length());
    if (random.uniform() < 0.35) insert(row, family[0].residues.size(), end_length());
  }
  return family;
}

}  // namespace robustalign::tools
