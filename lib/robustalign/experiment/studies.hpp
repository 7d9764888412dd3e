#pragma once

#include <robustalign/io/detail/text_file.hpp>

#include <vector>

namespace robustalign::experiment {

std::vector<std::string> study_names();

/// A config that sweeps one option over a user's sequences: `posterior` for two, and `msa` for more.
detail::TextFile study_config(const std::string& study, const std::string& sequences_path);

}  // namespace robustalign::experiment
