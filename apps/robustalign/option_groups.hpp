#pragma once

#include "command.hpp"

#include <string_view>

namespace robustalign::cli {

struct OptionGroup {
  std::string_view title;
  jobs::Options options;
};

/// Each of a command's options once, in the order of its help. The common ones come first, and no group is empty.
std::vector<OptionGroup> grouped_options(Command& command);

}  // namespace robustalign::cli
