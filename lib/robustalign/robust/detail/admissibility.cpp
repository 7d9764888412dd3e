// At one distance and kappa, a score is linear in the place (x, y) within the box of gap penalties. So the places at
// which a class is no worse than a rival form a half-plane, and it is optimal somewhere if all those meet in the box.
//
// Distance and kappa are searched by halving. Over a rectangle of them, each half-plane is widened by the most that the
// class leads its rival there. If even those do not meet, the class is optimal nowhere in the rectangle.
#include <robustalign/robust/detail/admissibility.hpp>

#include <robustalign/support/error.hpp>

namespace robustalign::detail {
namespace {

/// A convex part of the box, which is the unit square.
class PartOfBox {
 public:
  bool empty() const { return vertices_.empty(); }

  /// Keeps the places with level + x * by_x + y * by_y >= 0.
  void cut(double level, double by_x, double by_y) {
    const auto height = [&](Vertex at) { return level + at.x * by_x + at.y * by_y; };
    if (std::ranges::all_of(vertices_, [&](Vertex at) { return height(at) >= 0; })) return;
    std::vector<Vertex> kept;
    for (std::size_t k = 0; k < vertices_.size(); ++k) {
      const Vertex from = vertices_[k];
      const Vertex to = vertices_[(k + 1) % vertices_.size()];
      if (height(from) >= 0) kept.push_back(from);
      if ((height(from) >= 0) == (height(to) >= 0)) continue;
      const double along = height(from) / (height(from) - height(to));
      kept.push_back({std::lerp(from.x, to.x, along), std::lerp(from.y, to.y, along)});
    }
    vertices_ = std::move(kept);
  }

 private:
  struct Vertex {
    double x;
    double y;
  };
  std::vector<Vertex> vertices_{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
};

class AdmissibleSearch {
 public:
  AdmissibleSearch(const CurveList& classes, std::span<const Reign> envelope, double tie, Search& search)
      : classes_(classes), tie_(tie), search_(search), admitted_(classes.size()) {
    for (const Reign& reign : envelope) admitted_[reign.curve] = true;
  }

  std::vector<bool> run() {
    const MoveCurves& moves = search_.curves;
    const std::size_t box = moves.corners().back().box_corner + 1;
    for (std::size_t first = 0; first < moves.corners().size(); first += box * moves.kappa_nodes(first)) {
      has_distance_ = moves.varies(first);
      has_kappa_ = moves.kappa_nodes(first) > 1;
      for (std::size_t piece = 0; piece < (has_distance_ ? moves.corner_pieces() : 1); ++piece)
        search_within(rivals_on(first, piece, box), false);
    }
    return admitted_;
  }

 private:
  /// Its score is patch + x * by_x + y * by_y, beyond that of the first class.
  struct Rival {
    std::size_t index;
    Patch patch;
    double by_x;
    double by_y;
  };

  /// For the model or matrix whose corners begin at `first`.
  std::vector<Rival> rivals_on(std::size_t first, std::size_t piece, std::size_t box) const {
    const MoveCurves& moves = search_.curves;
    std::vector<Rival> rivals;
    for (std::size_t k = 0; k < classes_.size(); ++k) {
      const auto lead_at = [&](std::size_t box_corner) {
        const std::size_t corner = first + box_corner * moves.kappa_nodes(first);
        return at_low(moves.part_of(classes_[k], corner)) - at_low(moves.part_of(classes_[0], corner));
      };
      const auto slope = [&](std::size_t box_corner) {
        return box_corner < box ? static_cast<double>(lead_at(box_corner) - lead_at(0)) : 0;
      };
      rivals.push_back({k, Patch(moves, classes_[k], classes_[0], first, piece), slope(1), slope(2)});
    }
    return rivals;
  }

  /// Whether some place of the box has `own` within `slack` of all the others, if it leads each by lead(other).
  template <class Lead>
  bool has_place(const Rival& own, std::span<const Rival> others, double slack, Lead lead) {
    if (search_.out_of_steps()) throw LimitError("a limit was reached before the criterion was settled", true);
    PartOfBox part;
    for (const Rival& other : others) {
      search_.steps += own.patch.size();
      part.cut(lead(other.patch) + slack, own.by_x - other.by_x, own.by_y - other.by_y);
      if (part.empty()) return false;
    }
    return true;
  }

  /// Puts the admitted ones first, since they rule out most others. Returns their number.
  std::size_t sort_out(std::vector<Rival>& rivals) const {
    const auto is_admitted = [&](const Rival& rival) { return admitted_[rival.index]; };
    return std::stable_partition(rivals.begin(), rivals.end(), is_admitted) - rivals.begin();
  }

  // The slack for staying is less than that for being admitted, so a small enough rectangle settles each class.
  void search_within(std::vector<Rival> rivals, bool kappa_next) {
    if (sort_out(rivals) == rivals.size()) return;
    for (int vertex = 0; vertex < (has_kappa_ ? 4 : 2); vertex += has_distance_ ? 1 : 2) {
      for (const Rival& own : rivals) {
        const auto lead = [&](const Patch& other) { return own.patch.at_vertex(vertex) - other.at_vertex(vertex); };
        if (!admitted_[own.index] && has_place(own, rivals, tie_, lead)) admitted_[own.index] = true;
      }
    }
    if (!has_distance_ && !has_kappa_) return;
    const std::size_t known = sort_out(rivals);
    const bool along_kappa = has_kappa_ && (kappa_next || !has_distance_);
    std::vector<Rival> low;
    std::vector<Rival> high;
    for (const Rival& own : rivals) {
      const auto lead = [&](const Patch& other) { return own.patch.most_above(other); };
      if (!has_place(own, std::span(rivals).first(known), tie_ / 2, lead)) continue;
      auto [first, second] = own.patch.split(along_kappa);
      low.push_back({own.index, std::move(first), own.by_x, own.by_y});
      high.push_back({own.index, std::move(second), own.by_x, own.by_y});
    }
    rivals.clear();
    search_within(std::move(low), !along_kappa);
    search_within(std::move(high), !along_kappa);
  }

  const CurveList& classes_;
  double tie_;
  Search& search_;
  std::vector<bool> admitted_;
  bool has_distance_ = false;
  bool has_kappa_ = false;
};

}  // namespace

std::vector<bool> admissible_classes(const CurveList& classes, std::span<const Reign> envelope, double tie,
                                     Search& search) {
  return AdmissibleSearch(classes, envelope, tie, search).run();
}

}  // namespace robustalign::detail
