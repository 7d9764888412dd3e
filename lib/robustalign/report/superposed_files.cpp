#include <robustalign/report/superposed_files.hpp>

#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/io/detail/structure_files.hpp>
#include <robustalign/report/shades.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

namespace robustalign::report {
namespace {

/// B-factors have two decimals, so this lies between two of their values.
double just_below(double probability) {
  return std::max(probability, 0.01) - 0.005;
}

std::string pymol_script(const std::string& file) {
  std::string text = fmt::format(R"(# Colours the superposed pair by confidence. Run: pymol THIS_FILE
python
import os, pymol
cmd.load(os.path.join(os.path.dirname(pymol.__script__), "{}"), "pair")
python end
hide everything, pair
show cartoon, pair
bg_color white
color 0x{}, pair
)",
                                 file, kUnaligned.colour.substr(1));
  for (const Shade& shade : kShades)
    text += fmt::format("# {}\ncolor 0x{}, pair and b > {:.3f}\n", shade.label, shade.colour.substr(1),
                        just_below(shade.from));
  return text +
         "select first_protein, pair and chain A\nselect second_protein, pair and chain B\ndeselect\norient pair\n";
}

std::string chimerax_script(const std::string& file) {
  std::string text = fmt::format(R"(# Colours the superposed pair by confidence. Run: chimerax THIS_FILE
open "{}"
hide last-opened atoms
cartoon last-opened
set bgColor white
color last-opened {}
)",
                                 file, kUnaligned.colour);
  for (const Shade& shade : kShades)
    text += fmt::format("# {}\ncolor last-opened & @@bfactor>{:.3f} {}\n", shade.label, just_below(shade.from),
                        shade.colour);
  return text + "view\n";
}

}  // namespace

std::array<std::string, 3> superposed_paths(const std::string& path) {
  std::filesystem::path place(path);
  const std::string extension = detail::to_lower(place.extension().string());
  if (extension != ".pdb" && extension != ".cif")
    throw OptionError("the superposed pair needs a name that ends with .pdb or .cif");
  // In a script these would end the name, or begin a command.
  const std::string name = place.filename().string();
  if (name.find_first_of("\"\\;$*?[") != std::string::npos || detail::printable(name) != name)
    throw OptionError(
        fmt::format("a viewer's script cannot name the file {}; give a plainer name", detail::quote(name)));
  const auto with_extension = [&](const char* other) { return place.replace_extension(other).string(); };
  return {path, with_extension(".pml"), with_extension(".cxc")};
}

void write_superposed(const PairView& view, const std::string& path) {
  const std::array<std::string, 3> paths = superposed_paths(path);
  const jobs::Verdict* const verdict = view.verdict();
  if (verdict == nullptr || !verdict->used_coordinates)
    throw InputError("there is nothing to superpose, since no coordinates were used; both proteins need them");
  if (!verdict->superposition)
    throw InputError("there is nothing to superpose, since no three pairs of residues are probable");
  std::array shown{detail::ShownChain{*view.chains[0], 'A', {}, std::vector<double>(view.a.residues.size())},
                   detail::ShownChain{*view.chains[1],
                                      'B',
                                      {verdict->superposition->rotation, verdict->superposition->shift},
                                      std::vector<double>(view.b.residues.size())}};
  // Rounded down, so that no colour is too sure; but a residue with a partner keeps a value above 0.
  for (const ResiduePair pair : verdict->likeliest) {
    shown[0].confidence[pair.i] = shown[1].confidence[pair.j] =
        std::max(1.0, std::floor(100 * weight_of(view.confidences(), pair))) / 100;
  }
  const std::string name = std::filesystem::path(path).filename().string();
  const std::array texts{extension_of(path) == "cif" ? detail::to_mmcif(shown) : detail::to_pdb(shown),
                         pymol_script(name), chimerax_script(name)};
  for (std::size_t k = 0; k < paths.size(); ++k) detail::write_file(paths[k], texts[k]);
}

}  // namespace robustalign::report
