#include <robustalign/drawing/page.hpp>
#include <robustalign/report/dot_plot.hpp>
#include <robustalign/report/figures.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/segment_bars.hpp>
#include <robustalign/report/set_words.hpp>
#include <robustalign/report/shades.hpp>
#include <robustalign/report/verdict_report.hpp>

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace robustalign::report {

using namespace drawing;

namespace {

constexpr Stroke kCore{colour::kBlue, 3.2};
constexpr Stroke kUncertain{colour::kOrange, 1.6};
constexpr Stroke kGaps{colour::kGrey, 0.7};
constexpr Stroke kOptimal{colour::kVermilion, 1.4};
constexpr Stroke kNeverOptimal{colour::kGrey, 0.8, 0.7};
constexpr Stroke kBreakpoint{colour::kInk, 0.7, 0.6, true};

/// A class, over distances where it is optimal.
struct Optimum {
  PamRange range;
  std::size_t corner;
  std::size_t class_index;
  Alignment alignment;
};

std::vector<Optimum> optima_of(const MaximalSet& set) {
  std::vector<Optimum> optima;
  for (std::size_t k = 0; k < set.class_count(); ++k) {
    if (set.classes()[k].optimal.empty()) continue;
    for (const Win& win : set.wins(k)) optima.push_back({win.range, win.corner, k, set.alignments(k).first(1).at(0)});
  }
  std::ranges::stable_sort(optima, {},
                           [](const Optimum& optimum) { return std::pair(optimum.corner, optimum.range.low); });
  return optima;
}

void draw_paths(Svg& svg, const Plot& plot, const MaximalSet& set, std::span<const Optimum> optima,
                std::span<const UncertainRegion> regions) {
  Path shade;
  for (const UncertainRegion& region : regions) {
    constexpr double kHalo = 2.5;  // pixels, so that a small region of a long pair still shows
    const Point from = plot.at(region.first.j + 0.5, region.first.i + 0.5);
    const Point to = plot.at(region.end.j + 0.5, region.end.i + 0.5);
    const Point corner{std::max(plot.box.x, from.x - kHalo), std::max(plot.box.y, from.y - kHalo)};
    shade.box({corner.x, corner.y, std::min(plot.box.right(), to.x + kHalo) - corner.x,
               std::min(plot.box.bottom(), to.y + kHalo) - corner.y});
  }
  svg.fill(shade, colour::kPaleOrange);
  Path gaps;
  for (const Optimum& optimum : optima) add_pairs(gaps, plot, optimum.alignment, true);
  svg.stroke(gaps, kGaps);
  Alignment others;
  for (const WeightedPair& pair : set.shares()) others.push_back(pair.pair());
  Path uncertain;
  add_pairs(uncertain, plot, along_diagonals(std::move(others)), false);
  svg.stroke(uncertain, kUncertain);
  Path core;
  add_pairs(core, plot, set.core(), false);
  svg.stroke(core, kCore);
  plot.draw_axes(svg);
}

/// Draws how far classes fall below the best, and returns how many it drew.
std::size_t draw_curves(Svg& svg, Box box, const MaximalSet& set, std::span<const Optimum> optima) {
  constexpr int kIntervals = 40;
  constexpr std::size_t kMostCurves = 60;
  const PamRange range = set.range();
  std::vector<double> distances = set.breakpoints();
  for (int k = 0; k <= kIntervals; ++k) distances.push_back(std::lerp(range.low, range.high, 1.0 * k / kIntervals));
  std::ranges::sort(distances);
  std::vector<double> best;
  auto reigning = optima.begin();
  for (const double distance : distances) {
    while (reigning->range.high < distance && reigning + 1 != optima.end()) ++reigning;
    best.push_back(set.score(reigning->class_index, Pam{distance}));
  }
  // Evenly through the order of regret, with a separate quota for the optimal classes.
  std::array<std::vector<std::size_t>, 2> by_kind;
  for (std::size_t k = 0; k < set.class_count(); ++k) by_kind[set.classes()[k].optimal.empty() ? 0 : 1].push_back(k);
  const double depth = std::max(0.1, set.classes().back().regret);
  const Plot plot{
      box, {range.low, range.high, "Distance (PAM)"}, {-1.04 * depth, 0.04 * depth, "Score minus the best score"}};
  std::size_t drawn = 0;
  for (const std::vector<std::size_t>& classes : by_kind) {
    const std::size_t count = std::min(classes.size(), kMostCurves);
    for (std::size_t k = 0; k < count; ++k, ++drawn) {
      const std::size_t index = classes[k * (classes.size() - 1) / std::max<std::size_t>(count - 1, 1)];
      Path curve;
      for (std::size_t d = 0; d < distances.size(); ++d)
        curve.line_to(plot.at(distances[d], set.score(index, Pam{distances[d]}) - best[d]));
      Stroke stroke = set.classes()[index].optimal.empty() ? kNeverOptimal : kOptimal;
      if (count > 15) stroke.width *= 0.6;
      svg.stroke(curve, stroke);
    }
  }
  Path breakpoints;
  for (const double distance : set.breakpoints()) {
    const double x = plot.at(distance, 0).x;
    breakpoints.line({x, optima.size() > 15 ? box.bottom() - 10 : box.y}, {x, box.bottom()});
  }
  svg.stroke(breakpoints, kBreakpoint);
  plot.draw_axes(svg);
  return drawn;
}

Json box_json(Box box) {
  return JsonObject{{"x", Json::decimal(box.x)},
                    {"y", Json::decimal(box.y)},
                    {"width", Json::decimal(box.width)},
                    {"height", Json::decimal(box.height)}};
}

/// For each residue of a, its likely partners, and those that some maximal alignment gives it.
Json partners_json(const PairView& view, const MaximalSet& set) {
  std::vector<JsonObject> partners(view.a.residues.size());
  const std::vector<WeightedPair> shares = set.shares();
  for (const WeightedPair& pair : view.confidences()) {
    if (pair.weight >= 0.01 || weight_of(shares, pair.pair()) > 0)
      partners[pair.i].add(std::to_string(pair.j + 1), std::round(1000 * pair.weight) / 1000);
  }
  return JsonList::of(partners);
}

/// The slider and the alignment, with the data that slider.js fills them from.
std::string controls(const PairView& view, const MaximalSet& set, std::span<const Optimum> optima,
                     std::span<const UncertainRegion> regions, const Plot& grid, Box curves) {
  const PamRange range = set.range();
  const std::string same =
      doubts_more_than_distance(set) ? "the same under every scoring" : "the same at every distance";
  JsonObject data{{"a", view.a.residues},
                  {"b", view.b.residues},
                  {"names", JsonList::of(labels_of_rows(view))},
                  {"core", JsonList::of_pairs(set.core())},
                  {"undecided", JsonList::of_pairs(set.undecided())},
                  {"same", same},
                  {"best", set.complete() ? "optimal" : "the best found"},
                  {"grid", box_json(grid.box)},
                  {"curves", box_json(curves)},
                  {"regions", JsonList::of(regions, [](const UncertainRegion& region) { return region.first.i + 1; })}};
  if (view.verdict() != nullptr) data.add("confidence", partners_json(view, set));
  const auto optimum_json = [&](const Optimum& optimum) {
    const ResiduePair start = view.start(optimum.alignment);
    Path path;
    add_pairs(path, grid, optimum.alignment, true);
    return JsonObject{{"start_a", start.i + 1},
                      {"start_b", start.j + 1},
                      {"cigar", cigar(view.rows(optimum.alignment))},
                      {"corner", optimum.corner},
                      {"from", Json::decimal(optimum.range.low)},
                      {"to", Json::decimal(optimum.range.high)},
                      {"path", path.data()}};
  };
  data.add("optima", JsonList::of(optima, optimum_json));
  data.add("varies", JsonList::of(set.corners(), [](const SetCorner& corner) { return corner.model() != nullptr; }));
  std::string choices;
  for (const SetCorner& corner : set.corners()) choices += "<option>" + escape_markup(describe(corner));
  return fmt::format(R"(<div class="controls">{}
<label class="slider">Distance <input type="range" min="{}" max="{}" step="any" value="{:.6g}"><output></output></label></div>
<div class="columns"></div>
<p class="pointer" aria-live="polite"></p>
<p class="key"><span class="in-core">core: {}</span> {}</p>
{})",
                     set.corners().size() > 1 ? "<label>Scoring <select>" + choices + "</select></label>" : "",
                     range.low, range.high, std::sqrt(range.low * range.high), same,
                     view.verdict() != nullptr ? "The probability that a pair is right: " + shade_key() : "",
                     script_data(data.text()));
}

}  // namespace

std::string maximal_set_picture(const PairView& view, const MaximalSet& set,
                                const std::optional<Alignment>& likeliest) {
  const std::vector<Optimum> optima = optima_of(set);
  const std::vector<UncertainRegion> regions = set.uncertain_regions(0);
  const bool interactive = view.format == Format::html;
  std::string caption = verdict_caption(view, &set.core()) + maximal_set_outcome(set);
  if (likeliest) caption += kLikeliestShown;

  Svg svg;
  const Plot grid = grid_plot({70, 16}, 400, view.a, view.b);
  draw_paths(svg, grid, set, optima, regions);
  std::vector<LegendEntry> legend{{"core", kCore}, {"uncertain", kUncertain}, {"gaps", kGaps}};
  if (interactive) legend.push_back({"at the slider", {colour::kInk, 1}});
  Point extent{std::max(grid.box.right(), 330.0) + 24,
               draw_legend(svg, {grid.box.x, grid.box.bottom() + 56}, std::max(grid.box.width, 270.0), legend)};

  const Box curves{extent.x + 66, grid.box.y, 400, std::max(grid.box.height, 260.0)};
  const bool has_curves = set.complete() && set.range().low < set.range().high && !doubts_more_than_distance(set);
  if (has_curves) {
    const std::size_t drawn = draw_curves(svg, curves, set, optima);
    if (drawn < set.class_count()) caption += fmt::format(" Only {} of the score curves are drawn.", drawn);
    const std::array<LegendEntry, 3> kinds{{{"optimal at some distance", kOptimal},
                                            {"never optimal", kNeverOptimal},
                                            {"the optimum changes", kBreakpoint}}};
    extent = {curves.right() + 24,
              std::max(extent.y, draw_legend(svg, {curves.x, curves.bottom() + 56}, curves.width, kinds))};
  }
  if (!interactive)
    return finish_picture(view, svg, extent, caption,
                          {likeliest ? *likeliest : set.alignments().first(1).at(0), view.confidences(), &set.core()});

  svg.add(R"(<path class="current" fill="none" stroke="#222"/><path class="marker" stroke="#009e73"/>)");
  if (has_curves)
    svg.add(fmt::format(R"(<path class="cursor" stroke="#222" stroke-width="1.5" d="M{} {}v{}"/>)", curves.x, curves.y,
                        curves.height));
  const std::string title = view.a.name + " against " + view.b.name;
  return "<div class=\"maximal-set\">\n" +
         section(title, describe(view.settings),
                 paragraph(caption) + segments_figure(view) +
                     (likeliest ? alignment_figure(view, {*likeliest, view.confidences(), &set.core()}) : "") +
                     controls(view, set, optima, regions, grid, curves) + svg.finish(extent.x, extent.y + 10, title)) +
         "</div>\n";
}

}  // namespace robustalign::report
