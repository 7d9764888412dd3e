// The chains of each block of an mmCIF file: the atoms of its first model, on the sequences of _entity_poly if it has
// those.
#include <robustalign/io/detail/chains.hpp>
#include <robustalign/io/detail/cif_blocks.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {
namespace {

/// The first of some columns that has a value in a row.
class CifColumn {
 public:
  CifColumn(const CifBlock& block, std::string_view category, std::initializer_list<std::string_view> items) {
    for (const std::string_view item : items) {
      const auto found = block.columns.find(fmt::format("_{}.{}", category, item));
      if (found != block.columns.end()) columns_.push_back(&found->second);
    }
  }

  std::size_t size() const { return columns_.empty() ? 0 : columns_[0]->size(); }
  std::string_view operator[](std::size_t row) const {
    for (const std::vector<std::string>* column : columns_) {
      if (row < column->size() && !(*column)[row].empty()) return (*column)[row];
    }
    return {};
  }

 private:
  std::vector<const std::vector<std::string>*> columns_;
};

bool is_needed(std::string_view tag) {
  return std::ranges::any_of(std::array{"_entity_poly.", "_atom_site.", "_exptl.method", "_ma_qa_metric.id",
                                        "_ma_model_list.ordinal_id", "_pdbx_struct_mod_residue."},
                             [&](std::string_view start) { return tag.starts_with(start); });
}

/// The other column of letters has modified residues and DNA as their names in brackets.
std::string with_letters_for_names(std::string_view code) {
  std::string letters;
  for (std::size_t k = 0; k < code.size(); ++k) {
    const std::size_t end = code[k] == '(' ? code.find(')', k) : std::string_view::npos;
    if (end == std::string_view::npos) {
      if (code[k] == '(') return letters.append(code.substr(k));
      letters += code[k];
      continue;
    }
    letters += letter_of_residue(code.substr(k + 1, end - k - 1)).value_or('X');
    k = end;
  }
  return letters;
}

/// `total` counts the residues of the whole file.
void declare_chains(const CifBlock& block, const TextFile& file, Chains& chains, std::size_t& total) {
  const CifColumn codes(block, "entity_poly", {"pdbx_seq_one_letter_code_can", "pdbx_seq_one_letter_code"});
  const CifColumn ids(block, "entity_poly", {"pdbx_strand_id", "entity_id"});
  for (std::size_t row = 0; row < codes.size(); ++row) {
    Record entity{{block.name, ""}};
    append_residues(entity, with_letters_for_names(codes[row]), file, 0);
    std::erase_if(entity.sequence.residues, [](char mark) { return mark == '-' || mark == '*'; });
    if (entity.sequence.residues.empty()) continue;
    for (const std::string_view id : split(ids[row], ',')) {
      const std::string_view chain = trim(id);
      // Each residue takes some room for its atom and its number.
      constexpr std::size_t kMostResidues = kLargestFile / 100;
      if ((total += entity.sequence.residues.size()) > kMostResidues)
        throw LimitError(file.name() + ": its chains are too long to be read; split it");
      chains.declared(chain, 0) = entity.sequence.residues;
    }
  }
}

void add_atoms(const CifBlock& block, const TextFile& file, Chains& chains) {
  std::map<std::string_view, std::string_view> parents;
  const CifColumn modified(block, "pdbx_struct_mod_residue", {"label_comp_id", "auth_comp_id"});
  const CifColumn of_modified(block, "pdbx_struct_mod_residue", {"parent_comp_id"});
  for (std::size_t row = 0; row < modified.size(); ++row) {
    if (modified[row] != of_modified[row]) parents[modified[row]] = of_modified[row];
  }
  const auto column = [&](std::initializer_list<std::string_view> items) {
    return CifColumn(block, "atom_site", items);
  };
  const CifColumn names = column({"label_atom_id", "auth_atom_id"});
  const CifColumn residues = column({"label_comp_id", "auth_comp_id"});
  const CifColumn ids = column({"auth_asym_id", "label_asym_id"});
  const CifColumn labels = column({"label_asym_id"});
  const CifColumn numbers = column({"auth_seq_id", "label_seq_id"});
  const CifColumn insertions = column({"pdbx_pdb_ins_code"});
  const CifColumn positions = column({"label_seq_id"});
  const CifColumn groups = column({"group_pdb"});
  const CifColumn elements = column({"type_symbol"});
  const CifColumn models = column({"pdbx_pdb_model_num"});
  const CifColumn b_factors = column({"b_iso_or_equiv"});
  const std::array axes{column({"cartn_x"}), column({"cartn_y"}), column({"cartn_z"})};
  for (std::size_t row = 0; row < names.size(); ++row) {
    if (models[row] != models[0]) continue;
    const auto parent = parents.find(residues[row]);
    const std::int64_t position = to_integer(positions[row]).value_or(0);
    const AtomRecord atom{.chain = ids[row],
                          .residue = residues[row],
                          .parent = parent != parents.end() ? parent->second : "",
                          .number = std::string(numbers[row]).append(insertions[row]),
                          .position = position > 0 && position < 1'000'000'000
                                          ? std::optional(static_cast<int>(position - 1))
                                          : std::nullopt,
                          .is_hetero = groups[row] == "HETATM",
                          .name = names[row],
                          .element = elements[row],
                          .place = to_place({axes[0][row], axes[1][row], axes[2][row]}),
                          .b_factor = to_b_factor(b_factors[row])};
    if (!atom.place && !axes[0][row].empty())
      throw file.error(fmt::format("the coordinates of mmCIF atom {} are no three numbers", row + 1));
    // A ligand has its chain's name, but a label of its own.
    if (row > 0 && labels[row] != labels[row - 1]) chains.end_chain();
    chains.add_atom(atom);
  }
}

Method method_of(const CifBlock& block) {
  if (block.columns.contains("_ma_qa_metric.id") || block.columns.contains("_ma_model_list.ordinal_id"))
    return Method::prediction;
  const std::string method = to_lower(CifColumn(block, "exptl", {"method"})[0]);
  return method.empty() || method.starts_with("theoretical") ? Method::unknown : Method::experiment;
}

}  // namespace

Parsed parse_mmcif(const TextFile& file) {
  Parsed parsed;
  std::size_t total = 0;
  for (const CifBlock& block : parse_cif(file, is_needed)) {
    Chains chains(file);
    declare_chains(block, file, chains, total);
    add_atoms(block, file, chains);
    chains.add_to(parsed, block.name, method_of(block));
  }
  return with_chains(std::move(parsed), file);
}

}  // namespace robustalign::detail
