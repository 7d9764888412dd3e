// The chains of an mmCIF file: from _entity_poly, or else from the atoms of the first model.
#include <robustalign/io/detail/chains.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <map>

namespace robustalign::detail {
namespace {

struct Token {
  std::string_view text;
  /// A tag or a keyword, and no value.
  bool reserved = false;
};

class CifTokens {
 public:
  explicit CifTokens(const TextFile& file) : file_(file), text_(file.text()) {}

  std::optional<Token> next() {
    while (at_ < text_.size() && (is_space(text_[at_]) || text_[at_] == '#'))
      at_ = text_[at_] == '#' ? text_.find('\n', at_) : at_ + 1;
    if (at_ >= text_.size()) return std::nullopt;
    const char first = text_[at_];
    if (first == ';' && at_ > 0 && text_[at_ - 1] == '\n') return enclosed(text_.find("\n;", at_), 2);
    if (first == '\'' || first == '"') {
      std::size_t end = text_.find(first, at_ + 1);
      while (end < text_.size() - 1 && !is_space(text_[end + 1])) end = text_.find(first, end + 1);
      return enclosed(end, 1);
    }
    const std::size_t start = at_;
    while (at_ < text_.size() && !is_space(text_[at_])) ++at_;
    const std::string_view word = text_.substr(start, at_ - start);
    return Token{word, first == '_' || word == "loop_" || word.starts_with("data_")};
  }

 private:
  Token enclosed(std::size_t end, std::size_t closing_length) {
    if (end == std::string_view::npos) throw file_.error("the mmCIF file is cut short: a quoted value is not closed");
    const std::size_t start = std::exchange(at_, end + closing_length) + 1;
    return {text_.substr(start, end - start)};
  }

  const TextFile& file_;
  std::string_view text_;
  std::size_t at_ = 0;
};

/// The values of the tags that are needed, each in the order of its rows.
class CifColumns {
 public:
  explicit CifColumns(const TextFile& file) {
    CifTokens tokens(file);
    std::vector<std::vector<std::string_view>*> tags;
    std::size_t values = 0;
    const auto end_table = [&] {
      if (!tags.empty() && values % tags.size() != 0) throw file.error("the mmCIF file is cut short within a loop");
      tags.clear();
      values = 0;
    };
    // A table is a run of tags and then their values, row by row. A lone tag with its value is a table of one cell.
    while (const std::optional<Token> token = tokens.next()) {
      if (!token->reserved) {
        if (tags.empty()) throw file.error("this seems to be mmCIF, and a value has no tag");
        if (auto* const column = tags[values++ % tags.size()]) column->push_back(token->text);
        continue;
      }
      if (values > 0) end_table();
      if (token->text.starts_with("data_")) {
        if (!entry_.empty()) throw file.error("a second mmCIF structure begins in this file; give one to a file");
        entry_ = token->text.substr(5);
      }
      if (token->text.starts_with('_')) tags.push_back(is_needed(token->text) ? &columns_[token->text] : nullptr);
    }
    end_table();
  }

  std::string_view entry() const { return entry_; }
  std::size_t rows(std::string_view tag) const { return columns_.contains(tag) ? columns_.at(tag).size() : 0; }
  /// Of the first of the tags that has a value there.
  std::string_view at(std::size_t row, std::initializer_list<std::string_view> tags) const {
    for (const std::string_view tag : tags) {
      if (row >= rows(tag)) continue;
      if (const std::string_view value = columns_.at(tag)[row]; value != "?" && value != ".") return value;
    }
    return {};
  }

 private:
  static bool is_needed(std::string_view tag) {
    return tag.starts_with("_entity_poly.") ||
           (tag.starts_with("_atom_site.") &&
            (tag.ends_with("_id") || tag.ends_with("_PDB") || tag.ends_with("ins_code") || tag.ends_with("model_num")));
  }

  std::string_view entry_;
  std::map<std::string_view, std::vector<std::string_view>> columns_;
};

}  // namespace

Parsed parse_mmcif(const TextFile& file) {
  const CifColumns cif(file);
  Chains chains(file);
  constexpr std::string_view kLetters = "_entity_poly.pdbx_seq_one_letter_code_can";
  std::size_t total = 0;
  for (std::size_t row = 0; row < cif.rows(kLetters); ++row) {
    Record entity{{std::string(cif.entry()), ""}};
    append_residues(entity, cif.at(row, {kLetters}), file, 0);
    for (const std::string_view chain :
         words(cif.at(row, {"_entity_poly.pdbx_strand_id", "_entity_poly.entity_id"}), ",")) {
      total += entity.sequence.residues.size();
      if (total > kLargestFile) throw LimitError(file.name() + ": its chains are too long to be read; split it");
      chains.of(chain, 0) = entity.sequence.residues;
    }
  }
  if (!chains.empty()) return chains.take(cif.entry(), false);

  for (std::size_t row = 0; row < cif.rows("_atom_site.label_atom_id"); ++row) {
    const std::string_view residue = cif.at(row, {"_atom_site.label_comp_id"});
    if (cif.at(row, {"_atom_site.pdbx_PDB_model_num"}) != cif.at(0, {"_atom_site.pdbx_PDB_model_num"})) break;
    const bool ligand = cif.at(row, {"_atom_site.group_PDB"}) == "HETATM" && residue != "MSE" &&
                        cif.at(row, {"_atom_site.label_seq_id"}).empty();
    if (ligand) continue;
    chains.add_atom(cif.at(row, {"_atom_site.auth_asym_id", "_atom_site.label_asym_id"}),
                    cif.at(row, {"_atom_site.label_atom_id"}), residue,
                    std::string(cif.at(row, {"_atom_site.auth_seq_id", "_atom_site.label_seq_id"}))
                        .append(cif.at(row, {"_atom_site.pdbx_PDB_ins_code"})),
                    0);
  }
  return chains.take(cif.entry(), true);
}

}  // namespace robustalign::detail
