#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace robustalign::drawing {

/// Okabe and Ito's colours, which readers with any colour blindness can tell apart.
namespace colour {
inline constexpr std::string_view kBlue = "#0072b2";
inline constexpr std::string_view kOrange = "#e69f00";
inline constexpr std::string_view kVermilion = "#d55e00";
inline constexpr std::string_view kGreen = "#009e73";
inline constexpr std::string_view kSky = "#56b4e9";
inline constexpr std::string_view kPurple = "#cc79a7";
inline constexpr std::string_view kInk = "#222222";
inline constexpr std::string_view kGrey = "#999999";
inline constexpr std::string_view kPaleOrange = "#fdf1d8";
std::string_view of_series(std::size_t index);
}  // namespace colour

/// For text and attributes in SVG and HTML.
std::string escape_markup(std::string_view text);

/// At most `characters` long, ending in an ellipsis if it was cut.
std::string shortened(std::string_view text, std::size_t characters);

/// In pixels, and a little too much for the widest of our fonts.
double text_width(std::string_view text, double font_size = 12);

/// In pixels, from the top left.
struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double x = 0;
  double y = 0;
  double width = 0;
  double height = 0;

  double right() const { return x + width; }
  double bottom() const { return y + height; }
};

/// Any number of shapes in one element, which keeps large pictures small and quick.
class Path {
 public:
  Path& move_to(Point point);
  Path& line_to(Point point);
  Path& line(Point from, Point to) { return move_to(from).line_to(to); }
  Path& box(Box box);
  /// Half an ellipse, upwards from two points at one height.
  Path& arch(Point from, double to_x, double height);
  const std::string& data() const { return data_; }

 private:
  std::string data_;
};

struct Stroke {
  std::string_view colour = colour::kInk;
  double width = 1;
  double opacity = 1;
  bool dashed = false;
};

enum class Anchor { start, middle, end };

struct Font {
  double size = 12;
  Anchor anchor = Anchor::start;
  /// Reads upwards.
  bool turned = false;
  std::string_view colour = colour::kInk;
};

class Svg {
 public:
  void stroke(const Path& path, Stroke stroke);
  void fill(const Path& path, std::string_view colour, double opacity = 1);
  void text(Point at, std::string_view text, Font font = {});
  /// One ASCII character to each column of `column_width`, from at.x.
  void letters(Point at, std::string_view text, double column_width);
  /// Markup that is already escaped.
  void add(std::string_view markup) { body_ += markup; }

  std::string finish(double width, double height, std::string_view title) const;

 private:
  std::string body_;
};

}  // namespace robustalign::drawing
