#include <robustalign/io/detail/newick.hpp>

#include <robustalign/io/read.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign {
namespace detail {
namespace {

constexpr std::string_view kPunctuation = "()[]':;,";

/// It keeps its own stack, so that nesting has no limit but the size of the file.
class NewickParser {
 public:
  explicit NewickParser(const TextFile& file) : file_(file), rest_(file.text()) {}

  Tree parse() {
    std::vector<std::vector<int>> open;  // the children so far of each unclosed bracket
    skip_counts();
    if (peek() != '(') throw error("a Newick tree begins with '(', as in (a:10,b:10);");
    // Each round reads opening brackets, one leaf, and closing brackets. A node is added when it ends, so it follows
    // its children, and newest() is the subtree just read.
    while (true) {
      while (take('(')) {
        if (open.size() == kMostNodes) throw error("the brackets are nested too deeply");
        open.emplace_back();
      }
      add_node({});
      while (!open.empty() && take(')')) {
        open.back().push_back(newest());
        add_node(std::move(open.back()));
        open.pop_back();
      }
      if (open.empty()) break;
      if (!take(','))
        throw error(rest_.empty() ? "the tree is cut short: a '(' is not closed"
                                  : "expected ',' or ')' before " + quote(rest_.substr(0, 20)));
      open.back().push_back(newest());
    }
    const bool ended = take(';');
    if (peek() != '\0')
      throw error(ended ? "a second tree begins here; give one to a file"
                        : "expected ';' before " + quote(rest_.substr(0, 20)));
    return std::move(tree_);
  }

 private:
  static constexpr std::size_t kMostNodes = 4'000'000;

  InputError error(std::string_view cause) const {
    return file_.error(1 + std::count(file_.text().data(), rest_.data(), '\n'), cause);
  }
  /// PAML puts the numbers of leaves and of trees first.
  void skip_counts() {
    if (!is_digit(peek())) return;
    const std::string_view line = rest_.substr(0, rest_.find('\n'));
    if (has_only_numbers(line)) rest_.remove_prefix(line.size());
  }
  int newest() const { return static_cast<int>(tree_.nodes.size()) - 1; }

  /// The next character that is no space and in no comment, or 0.
  char peek() {
    while (!rest_.empty() && (is_space(rest_[0]) || rest_[0] == '[')) {
      std::size_t length = 0;
      for (std::ptrdiff_t depth = 0; length == 0 || depth > 0; ++length) {  // PAUP nests comments
        if (length == rest_.size()) throw error("a comment in [ ] is not closed");
        depth += rest_[length] == '[' ? 1 : rest_[length] == ']' ? -1 : 0;
      }
      rest_.remove_prefix(length);
    }
    return rest_.empty() ? '\0' : rest_[0];
  }
  bool take(char wanted) {
    if (peek() != wanted) return false;
    rest_.remove_prefix(1);
    return true;
  }

  /// Underscores stay, since programs write sequence names so; spaces within a name are kept.
  std::string label() {
    if (!take('\'')) {
      const std::string_view text = rest_.substr(0, std::min(rest_.find_first_of(kPunctuation), rest_.size()));
      rest_.remove_prefix(text.size());
      return std::string(trim(text));
    }
    std::string text;
    while (true) {
      const std::size_t end = rest_.find('\'');
      if (end == std::string_view::npos) throw error("a name in quotes is not closed");
      text += rest_.substr(0, end);
      rest_.remove_prefix(end + 1);
      if (!rest_.starts_with('\'')) return text;
      text += '\'';
      rest_.remove_prefix(1);
    }
  }

  void add_node(std::vector<int> children) {
    if (tree_.nodes.size() == kMostNodes) throw error(fmt::format("the tree has more than {} nodes", kMostNodes));
    Tree::Node node{label(), 0, std::move(children)};
    if (node.children.empty() && node.name.empty()) throw error("a leaf has no name");
    if (node.name.find('\n') != std::string::npos) throw error("a line ends within the name " + quote(node.name));
    if (take(':')) {
      const std::string text = label();
      const std::optional<double> length = to_number(text);
      if (!length) throw error(quote(text) + " is no branch length");
      node.length = *length;
      if (rest_.size() > 1 && rest_[0] == ',' && text.find('.') == std::string::npos) {
        const std::string_view next = rest_.substr(1, rest_.find_first_of(kPunctuation, 1) - 1);
        if (to_integer(next) && !rest_.substr(1 + next.size()).starts_with(':'))
          throw error("a branch length has a decimal comma; use a point");
      }
    }
    tree_.nodes.push_back(std::move(node));
  }

  const TextFile& file_;
  std::string_view rest_;
  Tree tree_;
};

std::string newick_label(const Tree::Node& node, bool is_root) {
  std::string text;
  for (const char c : node.name) text.append(c == '\'' ? 2 : 1, c);
  if (std::ranges::any_of(node.name,
                          [](char c) { return is_space(c) || kPunctuation.find(c) != std::string_view::npos; }))
    text = "'" + text + "'";
  return is_root ? text : fmt::format("{}:{:.6g}", text, node.length);
}

}  // namespace

Tree parse_tree(const TextFile& file) {
  return NewickParser(file).parse();
}

}  // namespace detail

Tree read_tree(const std::string& path) {
  return detail::parse_tree(detail::TextFile::read(path));
}

std::string to_newick(const Tree& tree) {
  if (tree.nodes.size() <= 1)
    return "(" + (tree.nodes.empty() ? "" : detail::newick_label(tree.nodes[0], true)) + ");\n";
  std::string text;
  std::vector<std::pair<const Tree::Node*, std::size_t>> path{{&tree.nodes.back(), 0}};  // with the children written
  while (!path.empty()) {
    auto& [node, written] = path.back();
    if (written < node->children.size()) {
      text += written == 0 ? '(' : ',';
      path.emplace_back(&tree.nodes.at(node->children[written++]), 0);
      continue;
    }
    text += (written > 0 ? ")" : "") + detail::newick_label(*node, path.size() == 1);
    path.pop_back();
  }
  return text + ";\n";
}

}  // namespace robustalign
