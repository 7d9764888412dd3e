#include "probalign_flags.hpp"

#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <cmath>
#include <map>

namespace robustalign::cli {

void translate_probalign_flags(std::vector<std::string>& words) {
  const std::map<std::string, std::vector<std::string>> switches{{"-nuc", {"--alphabet", "nucleotide"}},
                                                                 {"-prot", {"--alphabet", "protein"}},
                                                                 {"-clustalw", {"--format", "clustal"}},
                                                                 {"-a", {"--order", "tree"}},
                                                                 {"--alignment-order", {"--order", "tree"}},
                                                                 {"-showPP", {"--confidence-row"}},
                                                                 {"-v", {}},
                                                                 {"--verbose", {}}};
  const std::map<std::string, std::string> with_value{{"-T", "--beta"},
                                                      {"-temperature", "--beta"},
                                                      {"-go", "--gap-open"},
                                                      {"-ge", "--gap-extend"},
                                                      {"--gap-extension", "--gap-extend"},
                                                      {"-score_matrix", "--matrix"},
                                                      {"--score_matrix", "--matrix"}};
  std::vector<std::string> ours;
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (const auto same = switches.find(*word); same != switches.end()) {
      ours.insert(ours.end(), same->second.begin(), same->second.end());
      continue;
    }
    const auto name = with_value.find(*word);
    if (name == with_value.end()) {
      ours.push_back(*word);
      continue;
    }
    if (++word == words.end()) throw OptionError(name->first + " needs a value");
    ours.insert(ours.begin(), {"--preset", "probalign"});
    if (name->second == "--matrix") {
      if (*word != "gonnet_160" && *word != "nuc_simple") ours.insert(ours.end(), {name->second, *word});
      continue;
    }
    const std::optional<double> value = detail::to_number(*word);
    if (!value || (name->second == "--beta" && *value <= 0))
      throw OptionError(
          fmt::format("{} needs a positive number, such as 5, not {}", name->first, detail::quote(*word)));
    ours.insert(ours.end(),
                {name->second, fmt::format("{}", name->second == "--beta" ? 1 / *value : std::abs(*value))});
  }
  words = std::move(ours);
}

}  // namespace robustalign::cli
