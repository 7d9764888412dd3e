// For a residue u and a residue t of a later sequence, the sum over third sequences runs over u's links, its *vias*:
//
//   share(k) = v(sequence of k) P(u, k)
//   sum(t)   = sum over the vias k of share(k) P(k, t)
//
// No link joins two residues of one sequence, so only third sequences contribute.
//
// Residues of one column have much the same vias. So they are done together, one to a SIMD lane, and the links of each
// via are read once for all. The grouping changes only the speed and the order of the sums.
#include <robustalign/msa/detail/backbone/consistency.hpp>

#include <robustalign/msa/detail/backbone/link_sums.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>

namespace robustalign::detail {
namespace {

/// By symmetry, only the links to later sequences need working out.
std::span<const Library::Link> later_links(const Library& library, int residue) {
  const std::span<const Library::Link> links = library.links(residue);
  return {std::ranges::upper_bound(links, residue, {}, &Library::Link::residue), links.end()};
}

/// Writes each residue of sequences [first, end) once into their part of `order`. A residue that is still free is
/// followed by its likeliest free partner in each later sequence, so that a run of `order` is roughly a column.
void order_by_columns(const Library& library, int first, int end, std::span<int> order) {
  const int base = library.first_residue(first);
  const int limit = library.first_residue(end);
  std::vector<bool> taken(limit - base);
  auto next = order.begin() + base;
  for (int residue = base; residue < limit; ++residue) {
    if (taken[residue - base]) continue;
    *next++ = residue;
    std::array<Library::Link, kLinkLanes> best{};
    for (const Library::Link link : later_links(library, residue)) {
      if (link.residue >= limit) break;
      Library::Link& rival = best[library.sequence_of(link.residue) - first];
      if (!taken[link.residue - base] && link.probability > rival.probability) rival = link;
    }
    for (const Library::Link link : best) {
      if (link.probability > 0) taken[(*next++ = link.residue) - base] = true;
    }
  }
}

/// One thread's working memory.
class Transformer {
 public:
  Transformer(const Library& library, std::span<const SequenceWeight> weights, float least_via)
      : library_(library),
        weights_(weights),
        least_via_(least_via),
        total_weight_(std::accumulate(weights.begin(), weights.end(), 0.0F,
                                      [](float sum, SequenceWeight each) { return sum + each.own; })),
        slots_(library.residues(), kNoSlot),
        shares_(slots_.size() * kLinkLanes * sizeof(float)),
        sums_(slots_.size() * kLinkLanes * sizeof(float)) {
    std::fill_n(sums_.as<float>(), slots_.size() * kLinkLanes, 0.0F);
  }

  /// Writes the new probabilities of the later links of up to kLinkLanes residues, by the links' numbers.
  /// Between calls there are no vias and no slots, and `sums_` holds leftovers.
  void transform(std::span<const int> residues, float* by_link) {
    std::array<std::span<const Library::Link>, kLinkLanes> wanted;
    for (std::size_t lane = 0; lane < residues.size(); ++lane) {
      for (const Library::Link via : library_.links(residues[lane])) {
        if (const float third = weights_[library_.sequence_of(via.residue)].as_third;
            third > 0 && via.probability >= least_via_)
          share(via.residue, lane) = third * via.probability;
      }
      // Sums land on absent cells too, which is cheaper than testing; those are never read.
      wanted[lane] = later_links(library_, residues[lane]);
      for (const Library::Link link : wanted[lane]) sum(link.residue, lane) = 0;
    }
    const int first_target = library_.first_residue(library_.sequence_of(std::ranges::min(residues)) + 1);
    add_link_sums(library_, vias_, shares_.as<float>(), first_target, sums_.as<float>());
    for (std::size_t lane = 0; lane < residues.size(); ++lane) {
      for (const Library::Link& link : wanted[lane]) {
        const float direct = (weight(residues[lane]) + weight(link.residue)) * link.probability;
        by_link[library_.number_of(link)] = (direct + sum(link.residue, lane)) / total_weight_;
      }
    }
    for (const int via : vias_) slots_[via] = kNoSlot;
    vias_.clear();
  }

 private:
  static constexpr int kNoSlot = -1;

  float weight(int residue) const { return weights_[library_.sequence_of(residue)].own; }
  float& sum(std::size_t residue, std::size_t lane) { return sums_.as<float>()[residue * kLinkLanes + lane]; }

  float& share(int via, std::size_t lane) {
    if (slots_[via] == kNoSlot) {
      slots_[via] = static_cast<int>(vias_.size());
      std::fill_n(shares_.as<float>() + vias_.size() * kLinkLanes, kLinkLanes, 0.0F);
      vias_.push_back(via);
    }
    return shares_.as<float>()[static_cast<std::size_t>(slots_[via]) * kLinkLanes + lane];
  }

  const Library& library_;
  std::span<const SequenceWeight> weights_;
  float least_via_;
  float total_weight_;
  /// By residue: its place among the vias.
  std::vector<int> slots_;
  std::vector<int> vias_;
  /// Floats, by slot and lane.
  Scratch shares_;
  /// Floats, by residue and lane.
  Scratch sums_;
};

}  // namespace

std::vector<Matches> more_consistent(const Library& library, std::span<const SequenceWeight> weights, Cutoffs cutoffs,
                                     int threads, const Report& report) {
  std::vector<int> order(library.residues());
  parallel_for((library.sequences() + kLinkLanes - 1) / kLinkLanes, threads, [&](std::size_t block) {
    const int first = static_cast<int>(block) * kLinkLanes;
    order_by_columns(library, first, std::min(first + kLinkLanes, library.sequences()), order);
  });

  const Scratch by_link(library.link_count() * sizeof(float));
  std::atomic<std::size_t> next = 0;
  parallel_for(thread_count(threads), threads, [&](std::size_t) {
    Transformer transformer(library, weights, static_cast<float>(cutoffs.via));
    constexpr std::size_t kAtOnce = 4 * kLinkLanes;  // neighbours, which read the same links
    for (std::size_t first = 0; (first = next.fetch_add(kAtOnce)) < order.size();) {
      heed_cancellation();
      // A residue's work grows with the sequences after its own.
      const double left = 1 - static_cast<double>(first) / static_cast<double>(order.size());
      if (report) report(1 - left * left);
      for (std::size_t k = first; k < std::min(first + kAtOnce, order.size()); k += kLinkLanes) {
        transformer.transform(std::span(order).subspan(k, std::min<std::size_t>(kLinkLanes, order.size() - k)),
                              by_link.as<float>());
      }
    }
  });

  std::vector<Matches> matches(library.pairs().size());
  parallel_for(library.sequences() - 1, threads, [&](std::size_t job) {
    const int x = static_cast<int>(job);
    Matches* const with_next =
        &matches[std::ranges::lower_bound(library.pairs(), SequencePair{x, x + 1}) - library.pairs().begin()];
    for (int i = 0; i < library.length(x); ++i) {
      for (const Library::Link& link : later_links(library, library.first_residue(x) + i)) {
        const float probability = by_link.as<float>()[library.number_of(link)];
        const int y = library.sequence_of(link.residue);
        if (probability >= cutoffs.result)
          with_next[y - x - 1].push_back({i, link.residue - library.first_residue(y), probability});
      }
    }
  });
  return matches;
}

}  // namespace robustalign::detail
