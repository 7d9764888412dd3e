#include <robustalign/ensemble/sampler.hpp>

#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>

#include <algorithm>
#include <tuple>
#include <unordered_map>

namespace robustalign {
namespace {

struct Digest {
  std::uint64_t hash = 0;
  double score = 0;
  std::size_t right_pairs = 0;
};

Digest digest_of(const Sample& sample, const std::optional<Alignment>& reference) {
  Digest digest{0, sample.score, reference ? common_pairs(sample.alignment, *reference) : 0};
  for (const ResiduePair pair : sample.alignment) {
    digest.hash += detail::Random::mix(static_cast<std::uint64_t>(pair.i + 1) << 32 | static_cast<unsigned>(pair.j));
  }
  return digest;
}

/// An alignment is remembered by its first index, from which it can be drawn again.
struct Seen {
  std::uint64_t first_index = 0;
  std::uint64_t times = 0;
};

}  // namespace

SampleSummary summarise_samples(const Sampler& sampler, const SummaryOptions& options) {
  SampleSummary summary{options.samples};
  if (options.reference) summary.by_right_pairs.resize(options.reference->size() + 1);
  std::unordered_map<std::uint64_t, Seen> seen;
  constexpr std::uint64_t kBlock = 1024;
  detail::parallel_in_order((options.samples + kBlock - 1) / kBlock, options.threads, [&](std::size_t block) {
    std::vector<Digest> digests;
    for (std::uint64_t index = block * kBlock; index < std::min(options.samples, (block + 1) * kBlock); ++index) {
      digests.push_back(digest_of(sampler.draw(options.seed, index), options.reference));
    }
    return [&, block, digests = std::move(digests)] {
      for (std::size_t k = 0; k < digests.size(); ++k) {
        ++seen.try_emplace(digests[k].hash, Seen{block * kBlock + k}).first->second.times;
        summary.mean_score += digests[k].score / static_cast<double>(options.samples);
        if (options.reference) ++summary.by_right_pairs[digests[k].right_pairs];
      }
    };
  });
  summary.distinct = seen.size();
  std::vector<Seen> all;
  all.reserve(seen.size());
  for (const auto& entry : seen) all.push_back(entry.second);
  std::vector<Seen> most(std::min(options.frequent, all.size()));
  std::ranges::partial_sort_copy(all, most, [](const Seen& x, const Seen& y) {
    return std::tie(y.times, x.first_index) < std::tie(x.times, y.first_index);
  });
  for (const Seen& one : most) summary.frequent.push_back({sampler.draw(options.seed, one.first_index), one.times});
  return summary;
}

}  // namespace robustalign
