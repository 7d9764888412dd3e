#pragma once

#include "command.hpp"

// All made from the commands' own tables, so that they cannot drift from them.
namespace robustalign::cli {

std::string overview(const Commands& commands);
std::string help_for(Command& command);
std::string man_page(const Commands& commands);
std::string bash_completion(const Commands& commands);

}  // namespace robustalign::cli
