#pragma once

#include <robustalign/drawing/plot.hpp>

#include <array>

namespace robustalign::report {

struct Shade {
  double from;
  std::string_view colour;
  std::string_view label;
};

/// For probabilities. From orange to blue, which also differ in lightness; black letters can be read on each.
inline constexpr std::array<Shade, 4> kShades{{{0, "#f6c57a", "below 0.5"},
                                               {0.5, "#fdf1d8", "0.5 to 0.7"},
                                               {0.7, "#cfe5f3", "0.7 to 0.9"},
                                               {0.9, "#85bde0", "0.9 and above"}}};

/// For a residue of a family that has no partner in its column, and so no confidence.
inline constexpr Shade kUnaligned{0, "#ececec", "unaligned, or only with strangers, N or X"};

inline std::size_t shade_of(double probability) {
  std::size_t shade = kShades.size() - 1;
  while (shade > 0 && probability < kShades[shade].from) --shade;
  return shade;
}

/// For a page, whose style has the colours.
inline std::string shade_key() {
  std::string html;
  for (std::size_t k = 0; k < kShades.size(); ++k)
    html += "<span data-shade=\"" + std::to_string(k) + "\">" + std::string(kShades[k].label) + "</span>";
  return html;
}

inline std::vector<drawing::LegendEntry> shade_legend() {
  std::vector<drawing::LegendEntry> entries;
  for (const Shade& shade : kShades) entries.push_back({std::string(shade.label), {shade.colour, 11}});
  return entries;
}

}  // namespace robustalign::report
