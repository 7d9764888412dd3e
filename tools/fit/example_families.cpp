#include "example_families.hpp"

#include <robustalign/evaluate/detail/events.hpp>
#include <robustalign/evaluate/simulate.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <cmath>
#include <filesystem>

namespace robustalign::tools {
namespace {

/// Held out of the fit: tag, moved-tag, primers, flank, swap, inversion and rotation.
constexpr std::array kFittedEvents{"replacement",    "replacement", "exons",       "exons",       "exons",
                                   "other-ends",     "other-ends",  "insertion",   "domain",      "deletion",
                                   "fragment",       "fragment",    "chimera",     "stranger",    "copies:8",
                                   "stranger-clade", "repeat-gain", "repeat-loss", "repeat-loss", "unrelated"};

detail::TrueFamily perhaps_with_events(detail::TrueFamily family, const detail::EventContext& context,
                                       detail::Random random) {
  if (random.below(3) != 0) return family;
  std::string events = kFittedEvents[random.below(kFittedEvents.size())];
  if (random.below(3) == 0) events += fmt::format(",{}", kFittedEvents[random.below(kFittedEvents.size() - 1)]);
  try {
    return detail::with_events(family, detail::parse_events(events), context, random);
  } catch (const OptionError&) {
    return family;  // the first event left too little for the second
  }
}

/// A coalescent whose rate does not fall with the lineages, about `height` PAM from root to leaf.
Tree random_tree(int leaves, double height, detail::Random& random) {
  Tree tree;
  std::vector<int> roots;
  for (int k = 0; k < leaves; ++k) {
    roots.push_back(k);
    tree.nodes.push_back({fmt::format("s{}", k + 1)});
  }
  while (roots.size() > 1) {
    const double step = 2 * random.uniform() * height / static_cast<double>(roots.size()) / std::log(leaves);
    for (const int root : roots) tree.nodes[root].length += step;
    random.shuffle(roots);
    tree.nodes.push_back({"", 0, {roots.end() - 2, roots.end()}});
    roots.pop_back();
    roots.back() = static_cast<int>(tree.nodes.size()) - 1;
  }
  return tree;
}

detail::TrueFamily simulated_family(Alphabet alphabet, int size, std::uint64_t seed) {
  const bool protein = alphabet == Alphabet::protein;
  const bool is_large = size > 100;
  detail::Random random(seed, 1);
  const double distance =
      (protein ? 250 : 105) * (is_large ? 0.45 + 0.55 * random.uniform() : 0.15 + 0.85 * random.uniform());
  const double rate = 1e-4 + (is_large ? 3e-4 : 7e-4) * random.uniform();
  const Tree tree = size == 2 || random.below(3) == 0 ? balanced_tree(size, Pam{distance})
                                                      : random_tree(size, 0.55 * distance, random);
  const RateModel model = RateModel::builtin(!protein ? "k80" : std::array{"dayhoff", "lg", "lg"}[random.below(3)]);
  const int length = static_cast<int>((protein ? 80 : 120) * (1 + (size > 20 ? 0.5 : 2) * random.uniform()));
  MultipleAlignment rows =
      simulate_family(tree, model, {.length = length, .insertion_rate = rate, .deletion_rate = rate, .seed = seed});
  return perhaps_with_events(detail::true_family(std::move(rows), tree), {model}, random);
}

}  // namespace

std::vector<ExampleFamily> real_families(const std::string& benchmark, Alphabet alphabet, std::size_t every) {
  constexpr std::size_t kMostRows = 16;
  constexpr std::size_t kDonors = 6;
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(benchmark + "/ref")) paths.push_back(entry.path());
  std::ranges::sort(paths);
  const auto all = std::make_shared<std::vector<MultipleAlignment>>();
  for (const std::string& path : paths) all->push_back(read_alignment(path));

  const auto family_of = [all, alphabet](std::size_t k, std::size_t most_rows) {
    detail::Random random(k, most_rows);
    MultipleAlignment rows = (*all)[k];
    random.shuffle(rows);
    rows.resize(std::min(rows.size(), most_rows));
    std::vector<Sequence> donors;
    for (std::size_t d = 1; d <= kDonors; ++d)
      donors.push_back(without_gaps((*all)[(k + d * all->size() / (kDonors + 1)) % all->size()][0]));
    const RateModel model = RateModel::builtin(alphabet == Alphabet::protein ? "lg" : "k80");
    return perhaps_with_events(detail::true_family(std::move(rows), model, {}), {model, donors}, random);
  };
  std::vector<ExampleFamily> families;
  for (std::size_t k = 0; k < all->size(); k += every) {
    const bool places_rows = (*all)[k].size() >= 10 && k / every % 2 == 1;
    families.push_back({[=] { return family_of(k, kMostRows); }, places_rows ? std::optional(5) : std::nullopt});
    families.push_back({[=] { return family_of(k, 2); }});
  }
  return families;
}

std::vector<ExampleFamily> simulated_families(Alphabet alphabet, std::size_t count, const std::vector<int>& sizes) {
  std::vector<ExampleFamily> families;
  for (std::size_t k = 0; k < count; ++k) {
    const int size = sizes[k % sizes.size()];
    families.push_back({[=] { return simulated_family(alphabet, size, 2'000'000 + 1000 * k + size); },
                        size > 40 && size <= 100 ? std::optional(16) : std::nullopt});
  }
  return families;
}

}  // namespace robustalign::tools
