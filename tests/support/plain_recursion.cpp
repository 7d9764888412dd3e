#include "plain_recursion.hpp"

#include <robustalign/robust/detail/near_ties.hpp>

namespace robustalign::detail {
namespace {

void absorb(PlainClass& into, const PlainClass& other) {
  into.count += other.count;
  for (const auto& [pair, count] : other.tally) into.tally[pair] += count;
}

/// The maximal classes among those of two sets; compare(u, v) gives the lead of u over v.
template <class Compare>
std::vector<PlainClass> maximal_of(std::vector<PlainClass> kept, const std::vector<PlainClass>& others,
                                   Compare compare) {
  for (const PlainClass& other : others) {
    std::erase_if(kept, [&](const PlainClass& own) { return compare(other, own) == Lead::wins; });
    const auto rival =
        std::ranges::find_if(kept, [&](const PlainClass& own) { return compare(own, other) != Lead::neither; });
    if (rival == kept.end()) {
      kept.push_back(other);
    } else if (compare(*rival, other) == Lead::tied) {
      absorb(*rival, other);
    }
  }
  return kept;
}

/// A set of paths is represented by its maximal classes. That loses nothing, because adding the same
/// move to two paths keeps their order.
struct MaximalPaths {
  using Value = std::vector<PlainClass>;

  static Value no_path() { return {}; }
  Value empty_path() const { return {{std::vector<Piece>(curves.pieces())}}; }

  Value either(const Value& first, const Value& second) const {
    return maximal_of(first, second, [&](const PlainClass& u, const PlainClass& v) {
      if (u.curve == v.curve) return Lead::tied;
      return curves.beats(u.curve, v.curve, curves.margin(grid)) ? Lead::wins : Lead::neither;
    });
  }

  Value then(Value paths, ResiduePair pair) const {
    for (PlainClass& path : paths) {
      path.example.push_back(pair);
      path.tally[pair] = path.count;
    }
    return add_score(std::move(paths), {&pair, 1}, {});
  }
  Value then(Value paths, Gaps gaps) const { return add_score(std::move(paths), {}, gaps); }

  Value add_score(Value paths, std::span<const ResiduePair> pairs, Gaps gaps) const {
    std::vector<Piece> score(curves.pieces());
    curves.sum(grid, pairs, gaps, score);
    for (PlainClass& path : paths) add(path.curve, score, path.curve);
    return paths;
  }

  const Grid& grid;
  const MoveCurves& curves;
};

}  // namespace

std::vector<PlainClass> plain_maximal_classes(const Grid& grid, const MoveCurves& curves) {
  // The sweep keeps both sides of a comparison that is too close to call, and these are settled here.
  const NearTies near_ties(curves);
  return maximal_of({}, sweep(grid, MaximalPaths{grid, curves}), [&](const PlainClass& u, const PlainClass& v) {
    return curves.beats(u.curve, v.curve, -curves.margin(grid)) ? near_ties.compare(grid, u.example, v.example)
                                                                : Lead::neither;
  });
}

}  // namespace robustalign::detail
