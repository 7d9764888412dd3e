// The only user of gemmi, which is slow to compile. Its CIF parser is all in headers, on both Debians.
// This file is C++17, since Debian 12's Clang cannot compile that Debian's gemmi as C++20.
#include <robustalign/io/detail/cif_blocks.hpp>

#include <gemmi/cif.hpp>
#include <gemmi/util.hpp>

namespace robustalign::detail {
namespace {

/// A message may hold a part of the file.
std::string plain(std::string_view message) {
  constexpr std::size_t kLongest = 100;
  std::string text(message.substr(0, kLongest));
  for (char& c : text) c = c >= ' ' && c <= '~' ? c : '?';
  return text;
}

gemmi::cif::Document read_document(const TextFile& file) {
  gemmi::cif::Document document;
  try {
    // Unlike read_memory(), this takes two blocks of one name.
    tao::pegtl::memory_input<> input(file.text().data(), file.text().size(), "");
    gemmi::cif::parse_input(document, input);
  } catch (const tao::pegtl::parse_error& wrong) {
    throw file.error(wrong.positions().at(0).line, "this mmCIF is damaged or cut short: " + plain(wrong.message()));
  }
  return document;
}

}  // namespace

std::vector<CifBlock> parse_cif(const TextFile& file, const std::function<bool(std::string_view tag)>& is_wanted) {
  std::vector<CifBlock> blocks;
  for (const gemmi::cif::Block& given : read_document(file).blocks) {
    CifBlock& block = blocks.emplace_back(CifBlock{gemmi::trim_str(given.name)});
    const auto add = [&](const std::string& tag, const auto& values, std::size_t first, std::size_t step) {
      if (!is_wanted(gemmi::to_lower(tag))) return;
      std::vector<std::string>& column = block.columns[gemmi::to_lower(tag)];
      for (std::size_t k = first; k < values.size(); k += step) column.push_back(gemmi::cif::as_string(values[k]));
    };
    for (const gemmi::cif::Item& item : given.items) {
      if (item.type == gemmi::cif::ItemType::Pair) add(item.pair[0], item.pair, 1, 1);
      for (std::size_t k = 0; item.type == gemmi::cif::ItemType::Loop && k < item.loop.tags.size(); ++k)
        add(item.loop.tags[k], item.loop.values, k, item.loop.tags.size());
    }
  }
  return blocks;
}

}  // namespace robustalign::detail
