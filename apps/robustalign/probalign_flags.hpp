#pragma once

#include <string>
#include <vector>

namespace robustalign::cli {

/// Spells Probalign's flags our way. Those in its own units bring its preset with them.
void translate_probalign_flags(std::vector<std::string>& words);

}  // namespace robustalign::cli
