#pragma once

#include "command.hpp"

namespace robustalign::cli {

/// Sets the command's options from the words, and returns its other arguments. Throws OptionError.
std::vector<std::string> parse(Command& command, std::vector<std::string> words);

}  // namespace robustalign::cli
