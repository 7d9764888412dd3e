#include <robustalign/msa/detail/input/circles.hpp>

#include <robustalign/ensemble/detail/circles.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// The first row of a block; or else the first record that is about as long as most.
int first_model(const Family& family, std::span<const int> records) {
  std::vector<int> lengths;
  for (const int x : records) {
    if (family.members[x].block != Member::kLoose) return x;
    lengths.push_back(family.members[x].length());
  }
  std::ranges::sort(lengths);
  const double least = tuning::kWholeCircle * lengths[lengths.size() / 2];
  return *std::ranges::find_if(records, [&](int x) { return family.members[x].length() >= least; });
}

}  // namespace

std::vector<int> offsets_to_one_start(const Family& family, int threads, const Budget& budget) {
  std::vector<int> found(family.members.size());
  std::vector<int> waiting = first_numbers(family.size());
  // The records that are not related to one model get another, since the first may have been a stranger.
  for (int round = 0; round < tuning::kMostCircleModels && waiting.size() > 1; ++round) {
    const int model = first_model(family, waiting);
    std::vector<std::optional<int>> offsets(found.size());
    parallel_for(waiting.size(), threads, [&](std::size_t k) {
      const Member& member = family.members[waiting[k]];
      offsets[waiting[k]] = waiting[k] == model || member.block != Member::kLoose
                                ? 0
                                : offset_of_start(member.sequence, family.members[model].sequence, budget);
    });
    for (const int x : waiting) found[x] = offsets[x].value_or(0);
    std::erase_if(waiting, [&](int x) { return offsets[x].has_value(); });
  }
  return found;
}

}  // namespace robustalign::detail
