#include <robustalign/sequence/detail/row_names.hpp>

#include <robustalign/sequence/detail/codes.hpp>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace robustalign::detail {
namespace {

std::size_t characters(std::string_view text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xC0) != 0x80; });
}

}  // namespace

std::vector<std::string> distinct_names(std::span<const Sequence> sequences, std::string_view forbidden) {
  std::vector<std::string> names;
  for (const Sequence& sequence : sequences) {
    std::string name(identifier(sequence));
    for (char& c : name) {
      if (static_cast<unsigned char>(c) < ' ' || forbidden.find(c) != std::string_view::npos) c = '_';
    }
    if (name.starts_with('#') || name.starts_with("//") || name == "CLUSTAL") name.insert(0, "_");
    names.push_back(name.empty() ? "unnamed" : name);
  }
  std::unordered_set<std::string> taken(names.begin(), names.end());
  std::unordered_map<std::string, int> uses;
  for (std::string& name : names) {
    int& use = uses[name];
    if (++use == 1) continue;
    while (!taken.insert(name + "_" + std::to_string(use)).second) ++use;
    name += "_" + std::to_string(use);
  }
  return names;
}

std::map<std::string, int> rows_by_spelling(std::span<const Sequence> sequences) {
  std::vector<std::string> whole;
  for (const Sequence& sequence : sequences) whole.push_back(sequence.name);
  std::vector<std::string> joined = whole;
  for (std::string& name : joined) std::ranges::replace(name, ' ', '_');
  std::map<std::string, int> rows;
  for (const auto& names : {distinct_names(sequences), whole, joined, distinct_names(sequences, kTreePunctuation)}) {
    for (int k = 0; k < std::ssize(names); ++k) rows.emplace(names[k], k);
  }
  return rows;
}

std::size_t widest(std::span<const std::string> names) {
  std::size_t width = 0;
  for (const std::string& name : names) width = std::max(width, characters(name));
  return width;
}

std::string pad(std::string_view name, std::size_t width) {
  return std::string(name) + std::string(width - std::min(width, characters(name)), ' ');
}

}  // namespace robustalign::detail
