#include "rfam_families.hpp"

#include <robustalign/io/read.hpp>
#include <robustalign/rna/fold.hpp>

#include <fstream>

namespace robustalign::tools {

std::vector<RfamFamily> rfam_families(const FitInput& input) {
  std::vector<std::pair<std::string, std::string>> structures;
  std::ifstream table(input.data + "/rfam-tune/structures.tsv");
  for (std::string name, structure; table >> name >> structure;) structures.emplace_back(name, structure);
  std::vector<RfamFamily> families;
  for (auto& [name, structure] : input.sample_of(structures)) {
    std::ranges::replace_if(
        structure, [](char mark) { return mark == '<' || mark == '[' || mark == '{'; }, '(');
    std::ranges::replace_if(
        structure, [](char mark) { return mark == '>' || mark == ']' || mark == '}'; }, ')');
    families.push_back({read_alignment(input.data + "/rfam-tune/ref/" + name + ".fa"), bracket_pairs(structure)});
  }
  return families;
}

}  // namespace robustalign::tools
