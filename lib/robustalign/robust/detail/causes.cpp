#include <robustalign/robust/detail/causes.hpp>

namespace robustalign::detail {

RegionCauses causes_of(std::vector<std::vector<Win>> wins, const MoveCurves& curves) {
  // The winners change only at the ends of wins, so one distance between each two of those stands for all.
  std::vector<double> ends{curves.range().low, curves.range().high};
  for (const std::vector<Win>& own : wins) {
    for (const Win& win : own) ends.push_back(win.range.low);
  }
  std::ranges::sort(ends);
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  if (ends.size() == 1) ends.push_back(ends[0]);

  const std::vector<SetCorner>& corners = curves.corners();
  using Winners = std::vector<std::size_t>;
  const auto differ = [](const Winners& one, const Winners& other) {
    return std::ranges::find_first_of(one, other) == one.end();
  };
  RegionCauses causes;
  std::vector<Winners> at_first;
  for (std::size_t interval = 0; interval + 1 < ends.size(); ++interval) {
    const double distance = (ends[interval] + ends[interval + 1]) / 2;
    std::vector<Winners> winners(corners.size());
    for (std::size_t way = 0; way < wins.size(); ++way) {
      for (const Win& win : wins[way]) {
        if (win.range.low <= distance && distance <= win.range.high) winners[win.corner].push_back(way);
      }
    }
    if (interval == 0) at_first = winners;
    for (std::size_t one = 0; one < corners.size(); ++one) {
      causes.distance |= differ(winners[one], at_first[one]);
      for (std::size_t other = 0; other < one; ++other) {
        if (!differ(winners[one], winners[other])) continue;
        causes.model |= corners[one].box_corner == corners[other].box_corner;
        causes.gaps |= corners[one].box_corner != corners[other].box_corner &&
                       corners[one].name == corners[other].name && corners[one].kappa == corners[other].kappa;
      }
    }
  }
  causes.wins = std::move(wins);
  return causes;
}

}  // namespace robustalign::detail
