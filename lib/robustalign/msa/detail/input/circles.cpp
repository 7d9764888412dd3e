#include <robustalign/msa/detail/input/circles.hpp>

#include <robustalign/ensemble/detail/circles.hpp>
#include <robustalign/msa/detail/tuning.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

using Offsets = std::vector<std::optional<int>>;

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

/// Of the related records, one whose own start the most share. That is the model, unless more share another.
int with_commonest_start(const Family& family, int model, const Offsets& offsets) {
  const int length = family.members[model].length();
  // Each record's own start, as a position in the model.
  std::vector<std::pair<int, int>> starts;
  for (int x = 0; x < family.size(); ++x) {
    if (const std::optional<int> offset = offsets[x];
        offset && family.members[x].length() >= tuning::kWholeCircle * length)
      starts.emplace_back(*offset == 0 ? 0 : family.members[x].length() - *offset, x);
  }
  std::ranges::sort(starts);
  const auto sharing = [&](int start) {
    const auto at = [&](int position) { return std::ranges::lower_bound(starts, std::pair(position, 0)); };
    return at(start + tuning::kSameStart + 1) - at(start - tuning::kSameStart);
  };
  const auto [start, record] = std::ranges::max(starts, {}, [&](const auto& each) { return sharing(each.first); });
  return sharing(start) > sharing(0) && 2 * sharing(start) > std::ssize(starts) ? record : model;
}

}  // namespace

std::vector<int> offsets_to_one_start(const Family& family, int threads, const Budget& budget) {
  std::vector<int> found(family.members.size());
  std::vector<int> waiting = first_numbers(family.size());
  const auto against = [&](int model) {
    Offsets offsets(found.size());
    parallel_for(waiting.size(), threads, [&](std::size_t k) {
      const Member& member = family.members[waiting[k]];
      offsets[waiting[k]] = waiting[k] == model || member.block != Member::kLoose
                                ? 0
                                : offset_of_start(member.sequence, family.members[model].sequence, budget);
    });
    return offsets;
  };
  // The records that are not related to one model get another, since the first may have been a stranger.
  for (int round = 0; round < tuning::kMostCircleModels && waiting.size() > 1; ++round) {
    const int model = first_model(family, waiting);
    Offsets offsets = against(model);
    if (family.members[model].block == Member::kLoose) {
      if (const int usual = with_commonest_start(family, model, offsets); usual != model) offsets = against(usual);
    }
    for (const int x : waiting) found[x] = offsets[x].value_or(0);
    std::erase_if(waiting, [&](int x) { return offsets[x].has_value(); });
  }
  return found;
}

}  // namespace robustalign::detail
