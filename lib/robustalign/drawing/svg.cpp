#include <robustalign/drawing/svg.hpp>

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <array>
#include <cmath>

namespace robustalign::drawing {
namespace {

/// To a hundredth of a pixel. Adding 0.0 turns -0 into 0.
double px(double value) {
  return std::round(value * 100) / 100 + 0.0;
}

}  // namespace

std::string_view colour::of_series(std::size_t index) {
  constexpr std::array kCycle{kBlue, kVermilion, kGreen, kPurple, kOrange, kSky, kInk};
  return kCycle[index % kCycle.size()];
}

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\'':
        escaped += "&#39;";
        break;
      default:
        escaped += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;  // XML allows no control characters
    }
  }
  return escaped;
}

std::string shortened(std::string_view text, std::size_t characters) {
  std::string kept;
  for (std::size_t count = 1; !text.empty(); ++count) {
    const std::string_view next = detail::first_character(text);
    if (count == characters && next.size() < text.size()) return kept + "…";
    kept += next;
    text.remove_prefix(next.size());
  }
  return kept;
}

double text_width(std::string_view text, double font_size) {
  double width = 0;  // in font sizes
  for (; !text.empty(); text.remove_prefix(detail::first_character(text).size())) {
    const auto is_in = [&](std::string_view letters) { return letters.find(text[0]) != std::string_view::npos; };
    const bool is_ascii = static_cast<unsigned char>(text[0]) < 128;
    width += !is_ascii || is_in("MWmw@%")                   ? 1
             : is_in(" .,:;'|!ijlI")                        ? 0.34
             : is_in("frt()-/")                             ? 0.43
             : detail::is_upper(text[0]) || is_in("=+<>#&") ? 0.82
                                                            : 0.64;
  }
  return width * font_size;
}

Path& Path::move_to(Point point) {
  data_ += fmt::format("M{} {}", px(point.x), px(point.y));
  return *this;
}

Path& Path::line_to(Point point) {
  data_ += fmt::format("{}{} {}", data_.empty() ? 'M' : 'L', px(point.x), px(point.y));
  return *this;
}

Path& Path::box(Box box) {
  data_ += fmt::format("M{} {}h{}v{}h{}z", px(box.x), px(box.y), px(box.width), px(box.height), px(-box.width));
  return *this;
}

Path& Path::arch(Point from, double to_x, double height) {
  move_to(from);
  data_ += fmt::format("A{} {} 0 0 1 {} {}", px((to_x - from.x) / 2), px(height), px(to_x), px(from.y));
  return *this;
}

void Svg::stroke(const Path& path, Stroke stroke) {
  if (path.data().empty()) return;
  body_ += fmt::format(R"(<path fill="none" stroke="{}" stroke-width="{}" stroke-opacity="{:.3g}"{} d="{}"/>)"
                       "\n",
                       stroke.colour, px(stroke.width), stroke.opacity,
                       stroke.dashed ? R"( stroke-dasharray="3 3")" : "", path.data());
}

void Svg::fill(const Path& path, std::string_view colour, double opacity) {
  if (!path.data().empty())
    body_ += fmt::format(R"(<path fill="{}" fill-opacity="{:.3g}" d="{}"/>)"
                         "\n",
                         colour, opacity, path.data());
}

void Svg::text(Point at, std::string_view text, Font font) {
  constexpr std::array kAnchors{"start", "middle", "end"};
  body_ +=
      fmt::format(R"svg(<text transform="translate({} {}){}" font-size="{}" text-anchor="{}" fill="{}">{}</text>)svg"
                  "\n",
                  px(at.x), px(at.y), font.turned ? " rotate(-90)" : "", px(font.size),
                  kAnchors.at(static_cast<std::size_t>(font.anchor)), font.colour, escape_markup(text));
}

void Svg::letters(Point at, std::string_view text, double column_width) {
  constexpr double kAdvance = 0.6;  // of a monospaced letter, in font sizes
  body_ += fmt::format(
      R"(<text x="{}" y="{}" textLength="{}" font-size="{}" font-family="DejaVu Sans Mono,Menlo,Courier New,monospace">{}</text>)"
      "\n",
      px(at.x), px(at.y), px(column_width * static_cast<double>(text.size())), px(column_width / kAdvance),
      escape_markup(text));
}

std::string Svg::finish(double width, double height, std::string_view title) const {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" aria-label="{2}" )"
      R"(font-family="Helvetica,Arial,Liberation Sans,sans-serif" stroke-linejoin="round">)"
      "\n"
      R"(<rect width="{0}" height="{1}" fill="white"/>)"
      "\n{3}</svg>\n",
      std::ceil(width), std::ceil(height), escape_markup(detail::printable(title)), body_);
}

}  // namespace robustalign::drawing
