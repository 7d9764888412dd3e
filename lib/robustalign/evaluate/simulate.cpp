#include <robustalign/evaluate/simulate.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/budget.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <boost/random/geometric_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>

#include <algorithm>
#include <array>
#include <bit>

namespace robustalign {
namespace {

struct Site {
  /// Columns are numbered as they arise, and kept in order in a linked list.
  int column;
  detail::Code residue;
  bool core = false;
};
using Sites = std::vector<Site>;

class Evolution {
 public:
  Evolution(const RateModel& model, const SimulationOptions& options, std::size_t leaves)
      : model_(model), options_(options), random_(options.seed, 0), leaves_(static_cast<double>(leaves)) {}

  Sites root() {
    constexpr std::size_t kLongestStretch = 30;
    Sites sites;
    insert(sites, 0, options_.length);
    for (std::size_t k = 0; k < sites.size();) {
      const bool core = random_.uniform() < options_.core_share;
      for (const std::size_t end = std::min(sites.size(), k + 1 + random_.below(kLongestStretch)); k < end; ++k)
        sites[k].core = core;
    }
    return sites;
  }

  Sites descendant(Sites sites, double distance) {
    if (distance == 0) return sites;
    const std::array transitions{model_.transitions(Pam{distance}), model_.transitions(Pam{distance / 2})};
    const std::size_t size = model_.frequencies().size();
    for (Site& site : sites)
      site.residue = draw(std::span(transitions[site.core ? 1 : 0]).subspan(site.residue * size, size));

    // The number of indels is Poisson, by the length at the start of the branch. An insertion within a core is dropped,
    // and a deletion stops at one. Each event shifts the sites after it, which is the work that is counted.
    const double rate = options_.insertion_rate + options_.deletion_rate;
    const double expected = rate * distance * static_cast<double>(sites.size());
    detail::require_work(steps_ += expected * (100 + static_cast<double>(sites.size())), options_.limits,
                         "this simulation");
    for (auto events =
             expected > 0 ? boost::random::poisson_distribution<std::int64_t>(std::min(expected, 1e15))(random_) : 0;
         events > 0; --events) {
      const int length =
          1 +
          (options_.indel_length > 1 ? boost::random::geometric_distribution(1 / options_.indel_length)(random_) : 0);
      if (random_.uniform() * rate < options_.insertion_rate) {
        const std::size_t at = random_.below(sites.size() + 1);
        if (at == 0 || at == sites.size() || !sites[at - 1].core || !sites[at].core) insert(sites, at, length);
        continue;
      }
      const auto first = sites.begin() + static_cast<std::ptrdiff_t>(random_.below(sites.size()));
      const auto end = std::find_if(first, first + std::min<std::ptrdiff_t>(length, sites.end() - first),
                                    [](Site site) { return site.core; });
      if (end - first < std::ssize(sites)) sites.erase(first, end);  // a sequence never vanishes
    }
    return sites;
  }

  void extend(Sites& sites) {
    for (const bool front : {true, false}) {
      if (random_.uniform() < options_.extension_chance) {
        insert(sites, front ? 0 : sites.size(), 1 + static_cast<int>(random_.below(2UL * options_.extension_length)));
      }
    }
  }

  std::vector<std::string> rows(std::span<const Sites> leaves) const {
    // By column: first 0 if any leaf has it, and then its place from the left. The others stay at -1.
    std::vector<int> place(next_.size(), -1);
    bool any_core = false;
    for (const Sites& sites : leaves) {
      for (const Site site : sites) {
        place[site.column] = 0;
        any_core |= site.core;
      }
    }
    int width = 0;
    for (int column = next_[0]; column != 0; column = next_[column]) place[column] = place[column] == 0 ? width++ : -1;
    std::vector<std::string> made;
    for (const Sites& sites : leaves) {
      std::string& row = made.emplace_back(width, '-');
      for (const Site site : sites) {
        const char letter = detail::letters(model_.alphabet())[site.residue];
        row[place[site.column]] = site.core || !any_core ? letter : detail::to_lower(letter);
      }
    }
    return made;
  }

 private:
  detail::Code draw(std::span<const double> chances) {
    double roll = random_.uniform();
    detail::Code code = 0;
    while (code + 1U < chances.size() && (roll -= chances[code]) >= 0) ++code;
    return code;
  }

  /// New columns go right after that of the site before them. So every sequence's sites stay in the order of the list,
  /// and insertions on different branches never share a column.
  void insert(Sites& sites, std::size_t at, int length) {
    constexpr double kBytesPerColumn = 40;
    detail::require_memory(
        (static_cast<double>(next_.size()) + length) * (kBytesPerColumn + leaves_ * (sizeof(Site) + 2)),
        options_.limits, "this simulation");
    Sites added;
    for (int before = at == 0 ? 0 : sites[at - 1].column; std::ssize(added) < length; before = added.back().column) {
      added.push_back({static_cast<int>(next_.size()), draw(model_.frequencies())});
      next_.push_back(next_[before]);
      next_[before] = added.back().column;
    }
    sites.insert(sites.begin() + static_cast<std::ptrdiff_t>(at), added.begin(), added.end());
  }

  const RateModel& model_;
  const SimulationOptions& options_;
  detail::Random random_;
  double leaves_;
  double steps_ = 0;
  /// By column, the next to its right. Element 0 stands before the first column and after the last.
  std::vector<int> next_{0};
};

}  // namespace

MultipleAlignment simulate_family(const Tree& tree, const RateModel& model, const SimulationOptions& options) {
  if (tree.nodes.empty() || options.length < 1 || options.extension_length < 1 ||
      !(options.insertion_rate >= 0 && options.deletion_rate >= 0 && options.indel_length >= 1)) {
    throw OptionError("a simulation needs a tree, lengths of at least 1, and rates that are not negative");
  }
  const std::vector<int> leaves = tree.leaves();
  Evolution evolution(model, options, leaves.size());
  std::vector<Sites> by_node(tree.nodes.size());
  by_node.back() = evolution.root();
  for (std::size_t node = tree.nodes.size(); node-- > 0;) {
    for (const int child : tree.nodes[node].children) {
      detail::heed_cancellation();
      if (!(tree.nodes[child].length >= 0)) throw InputError("the tree has a negative branch length");
      by_node[child] = evolution.descendant(by_node[node], tree.nodes[child].length);
    }
    if (!tree.nodes[node].children.empty()) by_node[node] = Sites();
  }
  std::vector<Sites> at_leaves;
  for (const int leaf : leaves) evolution.extend(at_leaves.emplace_back(std::move(by_node[leaf])));
  MultipleAlignment family;
  for (std::string& row : evolution.rows(at_leaves))
    family.push_back({tree.nodes[leaves[family.size()]].name, std::move(row)});
  return family;
}

Tree balanced_tree(int leaves, Pam diameter) {
  Tree tree;
  std::vector<int> level;
  for (int k = 0; k < leaves; ++k) {
    level.push_back(k);
    tree.nodes.push_back({"s" + std::to_string(k + 1)});
  }
  // There are ceil(log2(leaves)) levels. A node with no partner moves up a level, and its branch grows.
  const double branch_length = diameter.value / 2 / std::max(1, static_cast<int>(std::bit_width(leaves - 1U)));
  while (level.size() > 1) {
    std::vector<int> above;
    for (const int node : level) tree.nodes[node].length += branch_length;
    for (std::size_t k = 0; k + 1 < level.size(); k += 2) {
      above.push_back(static_cast<int>(tree.nodes.size()));
      tree.nodes.push_back({"", 0, {level[k], level[k + 1]}});
    }
    if (level.size() % 2 == 1) above.push_back(level.back());
    level = std::move(above);
  }
  return tree;
}

}  // namespace robustalign
