// The stages, in order: pairwise probabilities, the guide tree, consistency, progressive alignment,
// refinement and confidence.
#include <robustalign/msa/msa.hpp>

#include <robustalign/msa/detail/comparisons.hpp>
#include <robustalign/msa/detail/confidence.hpp>
#include <robustalign/msa/detail/consistency.hpp>
#include <robustalign/msa/detail/family.hpp>
#include <robustalign/msa/detail/large_family.hpp>
#include <robustalign/msa/detail/progressive.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/error.hpp>

#include <atomic>
#include <cmath>
#include <numeric>

namespace robustalign {
namespace detail {
namespace {

class Pipeline {
 public:
  /// Chooses the pairs to compare; for a large family that takes the tree.
  Pipeline(const Family& family, const Recipe& recipe, const MsaOptions& options)
      : family_(family), recipe_(recipe), options_(options), all_pairs_(family.size() <= recipe.most_for_all_pairs) {
    if (options.tree) {
      if (std::ssize(family.groups) != family.size())
        throw OptionError("a guide tree can be given only for unaligned sequences");
      tree_ = with_leaves_in_order(*options.tree, family.sequences);
    } else if (!all_pairs_) {
      std::vector<Codes> delegates;
      delegates.reserve(family.members.size());
      for (const std::vector<int>& members : family.members) {
        delegates.push_back(family.codes[std::ranges::max(members, {}, [&](int x) { return family.lengths[x]; })]);
      }
      tree_ = tree_from_centres(delegates, recipe.tree_scoring, options.seed, options.threads);
    }
    pairs_ = all_pairs_ ? all_pairs(family.size()) : pairs_along(tree_, family.members, options.seed);
    order_.resize(pairs_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, std::greater{}, [&](std::size_t k) {
      return std::int64_t{family.lengths[pairs_[k].x]} * family.lengths[pairs_[k].y];
    });
    weights_.assign(family.size(), 1);
  }

  const Tree& tree() const { return tree_; }

  /// Calls work(k, pair) for each pair, on all threads.
  void for_each_pair(std::string_view stage, const std::function<void(std::size_t, SequencePair)>& work) const {
    std::atomic<std::size_t> done = 0;
    parallel_for(pairs_.size(), options_.threads, [&](std::size_t turn) {
      work(order_[turn], pairs_[order_[turn]]);
      if (options_.progress) options_.progress(stage, ++done, pairs_.size());
    });
  }

  Comparisons comparisons(const Recipe& recipe) const { return {recipe, family_.sequences, options_.threads, budget_}; }

  std::vector<Matches> probabilities(const Comparisons& model) const {
    std::vector<Matches> matches(pairs_.size());
    for_each_pair("pairs", [&](std::size_t k, SequencePair pair) { matches[k] = model.probabilities(pair); });
    return matches;
  }

  /// Where all pairs are compared, their expected accuracies give the tree and the weights.
  void cluster_by(std::span<const Matches> matches) {
    if (!all_pairs_) return;
    const std::size_t count = family_.size();
    const std::size_t groups = family_.groups.size();
    std::vector<double> of_sequences(count * count);
    for_each_pair("tree", [&](std::size_t k, SequencePair pair) {
      of_sequences[pair.x * count + pair.y] =
          expected_accuracy(matches[k], std::min(family_.lengths[pair.x], family_.lengths[pair.y]));
    });
    std::vector<double> of_groups(groups * groups);
    for (const auto [x, y] : pairs_) {
      const int a = family_.group_of[x];
      const int b = family_.group_of[y];
      of_groups[a * groups + b] +=
          of_sequences[x * count + y] / static_cast<double>(family_.members[a].size() * family_.members[b].size());
    }
    if (tree_.nodes.empty()) tree_ = cluster(std::move(of_groups), static_cast<int>(groups), recipe_.linkage);
    if (recipe_.weighted) weights_ = leaf_weights(cluster(std::move(of_sequences), family_.size(), Linkage::average));
  }

  Library library(std::vector<Matches> matches) const {
    Library made(family_.lengths, pairs_, matches, options_.threads);
    matches = std::vector<Matches>();
    for (int round = 0; round < rounds(); ++round) {
      if (options_.progress) options_.progress("rounds of consistency", round, rounds());
      made = more_consistent(made, weights_, recipe_.later_cutoff, options_.threads);
    }
    return made;
  }

  /// With its rows in the order of the sequences.
  Profile profile(const Library& library) const {
    if (options_.progress) options_.progress("joining and refining", 0, 1);
    ProfileAligner aligner(library);
    Profile whole = align_along(tree_, family_.groups, aligner);
    whole = refine_along(tree_, std::move(whole), family_.group_of, recipe_.branch_splits, aligner);
    whole = refine_at_random(std::move(whole), family_.group_of, recipe_.random_splits, options_.seed, aligner);
    std::ranges::sort(whole.rows, {}, &Profile::Row::sequence);
    return whole;
  }

  /// Of consistency, which needs all pairs.
  int rounds() const { return all_pairs_ ? recipe_.consistency_rounds : 0; }
  std::size_t pair_count() const { return pairs_.size(); }

 private:
  const Family& family_;
  const Recipe& recipe_;
  const MsaOptions& options_;
  Budget budget_{options_.limits};
  bool all_pairs_;
  Tree tree_;
  std::vector<SequencePair> pairs_;
  /// Largest first, so that the others fit in its memory and the threads end together.
  std::vector<std::size_t> order_;
  std::vector<float> weights_;
};

/// Aligns again at distances across the range, on the same tree.
std::vector<bool> stable_columns(const Profile& profile, const Pipeline& pipeline, const MsaOptions& options,
                                 Alphabet alphabet) {
  constexpr int kSteps = 4;
  std::vector<bool> stable(profile.width, true);
  for (int step = 0; step <= kSteps; ++step) {
    const double distance =
        options.range->low * std::pow(options.range->high / options.range->low, 1.0 * step / kSteps);
    MsaOptions at = options;
    at.range = {distance, distance};
    const Recipe recipe = recipe_for(at, alphabet);
    const Profile other = pipeline.profile(pipeline.library(pipeline.probabilities(pipeline.comparisons(recipe))));
    const std::vector<bool> shared = shared_columns(profile, other);
    for (int column = 0; column < profile.width; ++column) stable[column] = stable[column] && shared[column];
  }
  return stable;
}

std::vector<MultipleAlignment> as_blocks(std::span<const Sequence> sequences) {
  std::vector<MultipleAlignment> blocks;
  for (const Sequence& sequence : sequences) blocks.push_back({without_gaps(sequence)});
  return blocks;
}

Alphabet alphabet_for(std::span<const MultipleAlignment> blocks, const MsaOptions& options) {
  if (options.alphabet) return *options.alphabet;
  if (options.matrix || options.model) return options.matrix ? options.matrix->alphabet() : options.model->alphabet();
  MultipleAlignment all;
  for (const MultipleAlignment& block : blocks) all.insert(all.end(), block.begin(), block.end());
  return guess_alphabet(all);
}

}  // namespace

Msa align_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options) {
  const Family family(blocks, recipe.alphabet());
  require_fit(family, recipe, 0, options.limits);
  Pipeline pipeline(family, recipe, options);
  std::vector<Matches> matches = pipeline.probabilities(pipeline.comparisons(recipe));
  pipeline.cluster_by(matches);
  Msa msa{{}, pipeline.tree()};
  Profile profile;
  {
    const Library library = pipeline.library(std::move(matches));
    profile = pipeline.profile(library);
    add_confidence(msa, profile, library, pipeline.rounds() > 0 ? recipe.calibration : recipe.raw_calibration);
  }
  msa.rows = family.rows(profile);
  if (options.range && options.range->low < options.range->high)
    msa.stable = stable_columns(profile, pipeline, options, recipe.alphabet());
  const std::vector<std::string> names = distinct_names(family.sequences);
  for (std::size_t k = 0; k < family.members.size(); ++k) msa.tree.nodes[k].name = names[family.members[k].front()];
  return msa;
}

}  // namespace detail

Msa align_blocks(std::span<const MultipleAlignment> blocks, const MsaOptions& options) {
  return detail::align_by(detail::recipe_for(options, detail::alphabet_for(blocks, options)), blocks, options);
}

Msa align_family(std::span<const Sequence> sequences, const MsaOptions& options) {
  return align_blocks(detail::as_blocks(sequences), options);
}

void sample_family(std::span<const Sequence> sequences, const MsaOptions& options, std::size_t count,
                   const std::function<void(const MultipleAlignment&)>& receive) {
  const std::vector<MultipleAlignment> blocks = detail::as_blocks(sequences);
  const detail::Recipe recipe = detail::recipe_for(options, detail::alphabet_for(blocks, options));
  const detail::Family family(blocks, recipe.alphabet());
  detail::require_fit(family, recipe, count, options.limits);
  detail::Pipeline pipeline(family, recipe, options);
  const detail::Comparisons model = pipeline.comparisons(recipe);
  pipeline.cluster_by(pipeline.probabilities(model));

  std::vector<std::vector<detail::Matches>> by_sample(count, std::vector<detail::Matches>(pipeline.pair_count()));
  pipeline.for_each_pair("pairs sampled", [&](std::size_t k, detail::SequencePair pair) {
    detail::Random random(options.seed, k + 3);  // the streams before these choose splits, centres and pairs
    std::vector<detail::Matches> drawn = model.samples(pair, count, random());
    for (std::size_t sample = 0; sample < count; ++sample) by_sample[sample][k] = std::move(drawn[sample]);
  });
  for (std::vector<detail::Matches>& matches : by_sample)
    receive(family.rows(pipeline.profile(pipeline.library(std::move(matches)))));
}

Msa trimmed(Msa msa, double least_confidence) {
  const std::vector<double> confidence = msa.column_confidence;
  const auto keep = [&](auto& columns) {
    std::size_t kept = 0;
    for (std::size_t k = 0; k < columns.size(); ++k) {
      if (confidence[k] >= least_confidence) columns[kept++] = columns[k];
    }
    columns.resize(kept);
  };
  for (Sequence& row : msa.rows) keep(row.residues);
  std::ranges::for_each(msa.residue_confidence, keep);
  keep(msa.column_confidence);
  keep(msa.stable);
  return msa;
}

}  // namespace robustalign
