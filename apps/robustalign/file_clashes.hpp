#pragma once

#include <string>
#include <vector>

namespace robustalign::cli {

/// The paths on a command line. "-" is a standard stream.
struct Files {
  std::vector<std::string> read;
  std::vector<std::string> written;
};

/// Throws OptionError if one output would replace an input or another output, or standard input is read twice.
void refuse_clashes(const Files& files);

}  // namespace robustalign::cli
