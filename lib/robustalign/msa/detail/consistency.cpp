#include <robustalign/msa/detail/consistency.hpp>

#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {

Library more_consistent(const Library& library, std::span<const float> weights, double cutoff, int threads) {
  const float total_weight = std::accumulate(weights.begin(), weights.end(), 0.0F);
  std::vector<Matches> matches(library.pairs().size());
  parallel_for(library.sequences() - 1, threads, [&](std::size_t job) {
    const int x = static_cast<int>(job);
    // By symmetry, only the links to later sequences need working out.
    std::vector<std::span<const Library::Link>> later(library.residues());
    for (int residue = 0; residue < library.residues(); ++residue) {
      const std::span<const Library::Link> links = library.links(residue);
      later[residue] = {std::ranges::lower_bound(links, library.first_residue(x + 1), {}, &Library::Link::residue),
                        links.end()};
    }
    Matches* const with_next =
        &matches[std::ranges::lower_bound(library.pairs(), SequencePair{x, x + 1}) - library.pairs().begin()];
    // Sums land on absent cells too, which is cheaper than testing; those are never read.
    std::vector<float> sums(library.residues());
    for (int i = 0; i < library.length(x); ++i) {
      const int residue = library.first_residue(x) + i;
      for (const Library::Link link : later[residue]) {
        sums[link.residue] = (weights[x] + weights[library.sequence_of(link.residue)]) * link.probability;
      }
      for (const Library::Link via : library.links(residue)) {
        const float share = weights[library.sequence_of(via.residue)] * via.probability;
        for (const Library::Link link : later[via.residue]) sums[link.residue] += share * link.probability;
      }
      for (const Library::Link link : later[residue]) {
        const float probability = sums[link.residue] / total_weight;
        const int y = library.sequence_of(link.residue);
        if (probability >= cutoff)
          with_next[y - x - 1].push_back({i, link.residue - library.first_residue(y), probability});
      }
    }
  });
  return {library.lengths(), library.pairs(), matches, threads};
}

}  // namespace robustalign::detail
