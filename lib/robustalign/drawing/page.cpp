#include <robustalign/drawing/page.hpp>

#include <robustalign/drawing/svg.hpp>

#include <fmt/format.h>

namespace robustalign::drawing {
namespace {

// CMake wraps the files of web/ as string literals.
constexpr std::string_view kStyle =
#include "page.css.inc"
    ;
constexpr std::string_view kScript =
// This one first: the other uses its shades.
#include "slider.js.inc"

#include "family.js.inc"
    ;

}  // namespace

std::string page_head(std::string_view title) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{}</title>\n<style>\n{}</style>\n</head>\n<body>\n",
      escape_markup(title), kStyle);
}

std::string page_tail() {
  return fmt::format("<script>\n{}</script>\n</body>\n</html>\n", kScript);
}

std::string section(std::string_view title, std::string_view subtitle, std::string_view body) {
  return fmt::format("<section>\n<h2>{}</h2>\n<p class=\"subtitle\">{}</p>\n{}</section>\n", escape_markup(title),
                     escape_markup(subtitle), body);
}

std::string script_data(std::string_view json) {
  std::string text = R"(<script type="application/json">)";
  // In JSON a '<' can only be within a string, where this means the same and cannot end the element.
  for (const char letter : json) letter == '<' ? text += "\\u003c" : text += letter;
  return text + "</script>\n";
}

std::string preformatted(std::string_view text) {
  return "<pre>" + escape_markup(text) + "</pre>\n";
}

std::string paragraph(std::string_view text) {
  return "<p>" + escape_markup(text) + "</p>\n";
}

}  // namespace robustalign::drawing
