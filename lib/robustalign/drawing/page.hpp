#pragma once

#include <string>
#include <string_view>

// An HTML page is one file that needs no other: a head, a section for each result, and a tail.
namespace robustalign::drawing {

std::string page_head(std::string_view title);
std::string page_tail();

/// `title` and `subtitle` are plain text, and `body` is markup.
std::string section(std::string_view title, std::string_view subtitle, std::string_view body);

/// JSON for the page's script to read.
std::string script_data(std::string_view json);

/// Plain text as markup.
std::string preformatted(std::string_view text);
std::string paragraph(std::string_view text);

}  // namespace robustalign::drawing
