// Choose a backbone; compare its pairs; join them; place the other members; give confidences. Each stage takes values
// and returns one, and changes nothing that an earlier stage made.
#include <robustalign/msa/detail/pipeline.hpp>

#include <robustalign/msa/detail/assembly.hpp>
#include <robustalign/msa/detail/backbone/choice.hpp>
#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/msa/detail/backbone/joining.hpp>
#include <robustalign/msa/detail/confidence/agreement.hpp>
#include <robustalign/msa/detail/confidence/conflicts.hpp>
#include <robustalign/msa/detail/confidence/odd_rows.hpp>
#include <robustalign/msa/detail/confidence/splitting.hpp>
#include <robustalign/msa/detail/estimate.hpp>
#include <robustalign/msa/detail/placement/placer.hpp>
#include <robustalign/msa/detail/rna/consensus.hpp>
#include <robustalign/msa/detail/rna/rna_comparisons.hpp>
#include <robustalign/pairwise/detail/chain_finder.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/error.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

Columns columns_of(Profile profile) {
  Columns columns;
  for (Profile::Row& row : profile.rows) columns.push_back(std::move(row.columns));
  return columns;
}

void add_traces(Family& family, const MsaOptions& options) {
  if (family.alphabet != Alphabet::protein || options.chains.empty()) return;
  const ChainFinder finder(options.chains);
  parallel_for(family.members.size(), options.threads, [&](std::size_t x) {
    if (std::optional<Chain> chain = finder.find(family.members[x].sequence))
      family.members[x].trace = std::move(chain->trace);
  });
}

Family arranged_family(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                       const MsaOptions& options) {
  Family family(blocks, recipe.alphabet());
  if (task == FamilyTask::assess) family.loosen();
  if (recipe.most_in_backbone) family.merge_copies(options.seed);
  add_traces(family, options);
  if (!recipe.most_in_backbone) return family;
  return with_backbone(std::move(family), *recipe.most_in_backbone, options.tree ? Pieces::allowed : Pieces::left_out);
}

/// What all stages read, and none changes. Its members refer to each other, so it cannot be copied.
struct Setup {
  Setup(FamilyTask task, const Recipe& given, std::span<const MultipleAlignment> blocks, const MsaOptions& all_options,
        std::size_t samples = 0)
      : options(all_options),
        judges(samples == 0 &&
               (options.confidence || options.split > 0 || options.query || task == FamilyTask::assess)),
        family(arranged_family(task, given, blocks, options)),
        recipe(suited_to(given, family)) {
    require_fit(family, recipe, compares_backbone(), judges, samples, options.limits);
    if (!(options.split >= 0 && options.split <= 1))
      throw OptionError("the probability to split at must be from 0 to 1");
    if (options.query && *options.query >= family.member_of.size())
      throw OptionError("the query is none of the records");
    if (options.tree && family.block_widths.size() != family.member_of.size())
      throw OptionError("a guide tree can be given only for unaligned sequences");
    if (options.tree) users_tree = with_leaves_in_order(*options.tree, names_of(blocks));
    if (task != FamilyTask::assess) return;
    for (const Member& member : family.members) assessed.push_back(member.given_columns);
  }

  /// A backbone that is one block needs no comparing, but for its confidences.
  bool compares_backbone() const {
    const int block = family.members[0].block;
    return judges || block == Member::kLoose ||
           std::ranges::any_of(std::span(family.members).first(family.backbone),
                               [&](const Member& member) { return member.block != block; });
  }
  /// Whether to say which members belong. That costs nothing if the model gives odds.
  bool finds_kinship() const { return judges || recipe.gives_odds; }

  const MsaOptions& options;
  /// Whether confidences are wanted.
  bool judges;
  Family family;
  Recipe recipe;
  Budget budget{options.limits};
  std::unique_ptr<RnaFolds> folds =
      recipe.structure ? std::make_unique<RnaFolds>(family, *recipe.structure, options.limits) : nullptr;
  Comparisons model{recipe, family, budget,
                    folds ? std::optional(evidence_of_structure(family, *folds, recipe.prior, budget)) : std::nullopt};
  /// For the odds of being related, where `model` gives none.
  Recipe learned_recipe = recipe_for({.homologs = options.homologs}, family.alphabet);
  Comparisons learned{learned_recipe, family, budget};
  std::optional<Tree> users_tree;
  /// By member: the columns to assess. It is empty if the task is to align.
  Columns assessed;
};

struct Backbone {
  ComparedPairs compared;
  Guide guide;

  JoinedBackbone joined(std::vector<Matches> direct, const Setup& setup) const {
    return join_backbone(std::move(direct), compared, guide, setup.recipe, setup.options);
  }
};

Backbone compared_backbone(const Setup& setup) {
  if (setup.folds) setup.folds->fold_backbone(setup.options);
  ComparedPairs compared = compare_backbone(setup.family, setup.model, setup.options);
  Guide guide = guide_for(setup.family, compared, setup.recipe, setup.users_tree);
  return {std::move(compared), std::move(guide)};
}

struct AlignedBackbone {
  Profile profile;
  /// By member of the whole family. They are made only if confidences are wanted.
  RowLinks links;
};

RowLinks backbone_links(const Setup& setup, const ComparedPairs& compared, const JoinedBackbone& joined) {
  const Columns own = setup.assessed.empty() ? columns_of(joined.profile) : Columns{};
  const Columns& judged = setup.assessed.empty() ? own : setup.assessed;
  RowLinks links(setup.family.size());
  for (int x = 0; x < compared.size(); ++x) links[x].resize(compared.size() - x - 1);
  parallel_for(compared.pairs.size(), setup.options.threads, [&](std::size_t k) {
    const auto [x, y] = compared.pairs[k];
    links[x][y - x - 1] = RowLink(y, compared.comparisons[k], joined.consistent[k], judged[x], judged[y]);
  });
  return links;
}

AlignedBackbone aligned_backbone(const Setup& setup, const std::optional<Backbone>& backbone) {
  if (!backbone) return {given_profile(setup.family)};
  const ComparedPairs& compared = backbone->compared;
  JoinedBackbone joined = backbone->joined(compared.matches(), setup);
  RowLinks links = setup.judges ? backbone_links(setup, compared, joined) : RowLinks{};
  return {std::move(joined.profile), std::move(links)};
}

/// Where a placed member's neighbours have no odds, the learned model compares it with them until one binds it.
std::vector<Neighbour> with_odds(int x, std::vector<Neighbour> neighbours, const KinshipFinder& finder,
                                 const Comparisons& learned) {
  if (neighbours[0].log_odds) return neighbours;
  std::vector<Neighbour> judged;
  for (const Neighbour& y : neighbours) {
    judged.push_back({learned.compare_near(x, learned.prepared(x), y.member, y.identity), y.member});
    if (finder.binds(x, y.member, judged.back())) break;
  }
  return judged;
}

struct PlacedFamily {
  Profile profile;
  Kinship kinship;
  RowLinks links;
  /// By placed member: its neighbour of the greatest weight.
  std::vector<NearMember> nearest;
};

PlacedFamily placed_family(const Setup& setup, const std::optional<Backbone>& backbone) {
  const Family& family = setup.family;
  AlignedBackbone aligned = aligned_backbone(setup, backbone);
  PlacedFamily made{.links = std::move(aligned.links), .nearest = std::vector<NearMember>(family.size())};
  KinshipFinder finder(family);
  if (backbone && setup.finds_kinship()) add_backbone(backbone->compared, setup.learned, setup.options.threads, finder);
  Placer placer(std::move(aligned.profile), family, setup.model, setup.options, {.with_rows_of_blocks = setup.judges});
  while (!placer.done()) {
    std::vector<PlacedMember> batch = placer.place_batch();
    const Columns& judged = setup.assessed.empty() ? placer.columns() : setup.assessed;
    // Each member writes only its own entries.
    parallel_for(batch.size(), setup.finds_kinship() ? setup.options.threads : 1, [&](std::size_t k) {
      const int x = batch[k].member;
      const Neighbour& nearest = *std::ranges::max_element(batch[k].neighbours, {}, &Neighbour::weight);
      made.nearest[x] = {nearest.member, nearest.identity};
      for (const Neighbour& y : batch[k].neighbours) {
        if (setup.judges) made.links[x].emplace_back(y.member, y, y.matches, judged[x], judged[y.member]);
      }
      batch[k].neighbours = setup.finds_kinship() ? with_odds(x, std::move(batch[k].neighbours), finder, setup.learned)
                                                  : std::vector<Neighbour>{};
    });
    for (const PlacedMember& placed : batch) {
      for (const Neighbour& y : placed.neighbours) finder.add(placed.member, y.member, y);
    }
  }
  made.kinship = setup.finds_kinship() ? finder.finish() : Kinship::of_all(family.size());
  made.profile = placer.finish();
  return made;
}

/// Aligns again at distances across the range, on the same tree, and says which columns each alignment has.
std::vector<bool> stable_columns(const Setup& setup, const std::optional<Backbone>& backbone, const Profile& profile,
                                 PamRange range) {
  std::vector<bool> stable(profile.width, true);
  for (int point = 0; point <= tuning::kStableIntervals; ++point) {
    const double distance = range.low * std::pow(range.high / range.low, 1.0 * point / tuning::kStableIntervals);
    MsaOptions at = setup.options;
    at.range = {distance, distance};
    const Recipe recipe = recipe_for(at, setup.family.alphabet);
    const Comparisons model(recipe, setup.family, setup.budget);
    Profile other = backbone ? Profile{} : given_profile(setup.family);
    if (backbone) {
      std::vector<Matches> matches(backbone->compared.pairs.size());
      backbone->compared.for_each("comparing pairs", at, [&](std::size_t k, SequencePair pair) {
        matches[k] = model.compare(pair.x, pair.y).matches;
      });
      other = backbone->joined(std::move(matches), setup).profile;
    }
    const std::vector<bool> shared =
        shared_columns(profile, Placer(std::move(other), setup.family, model, at).finish());
    for (int column = 0; column < profile.width; ++column) stable[column] = stable[column] && shared[column];
  }
  return stable;
}

/// Moves what is known of the old columns to the new ones, and returns those.
Columns after_split(SplitAlignment split, FamilyAlignment& alignment) {
  for (std::vector<int>& columns : alignment.block_columns) {
    for (int& column : columns) column = split.heirs[column];
  }
  if (const std::vector<bool> stable = std::exchange(alignment.stable, {}); !stable.empty()) {
    for (const int origin : split.origins) alignment.stable.push_back(stable[origin]);
  }
  alignment.width = static_cast<int>(split.origins.size());
  alignment.original_columns = std::move(split.origins);
  return std::move(split.columns);
}

}  // namespace

FamilyAlignment run_pipeline(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                             const MsaOptions& options) {
  const Setup setup(task, recipe, blocks, options);
  const Family& family = setup.family;
  const auto backbone = setup.compares_backbone() ? std::optional(compared_backbone(setup)) : std::nullopt;
  auto [profile, kinship, links, nearest] = placed_family(setup, backbone);

  FamilyAlignment made{.width = profile.width, .alphabet = family.alphabet};
  made.tree = with_names(
      setup.users_tree ? *setup.users_tree : tree_of_blocks(family, backbone ? &backbone->guide : nullptr, nearest),
      blocks, family);
  made.placed = std::count_if(family.members.begin() + family.backbone, family.members.end(),
                              [](const Member& member) { return member.block == Member::kLoose; });
  if (options.range && options.range->low < options.range->high && task == FamilyTask::align)
    made.stable = stable_columns(setup, backbone, profile, *options.range);
  made.block_columns.resize(family.block_widths.size());
  for (Profile::Row& frame : profile.frames)
    made.block_columns[family.members[frame.sequence].block] = std::move(frame.columns);
  Columns columns = columns_of(std::move(profile));
  Columns ours;
  if (task == FamilyTask::assess) {
    made.width = static_cast<int>(blocks[0][0].residues.size());
    made.block_columns = {first_numbers(made.width)};
    ours = std::exchange(columns, setup.assessed);
  }
  Confidences confidences;
  std::vector<std::vector<OddStretch>> odd_stretches(family.size());
  if (setup.judges) {
    const Calibration calibration = Calibration::fitted(setup.recipe.calibration);
    if (options.split > 0) {
      columns = after_split(
          split_columns({family, columns, made.width, links}, kinship, calibration, options.split, options.threads),
          made);
    }
    confidences = confidences_of({family, columns, made.width, links}, kinship, calibration, options.threads,
                                 options.query ? std::optional(family.member_of[*options.query]) : std::nullopt);
    links.clear();
    made.conflicts = conflicts_of(family, columns, confidences.groups);
    odd_stretches = odd_stretches_of(family, columns, confidences.groups, options);
  }
  if (task == FamilyTask::assess) made.agreement = shared_pairs(family, columns, made.width, ours);
  if (options.structure && options.structure->consensus && setup.judges)
    made.base_pairs = consensus_of(family, columns, kinship, *setup.folds, options.threads);
  made.column_confidence = std::move(confidences.of_columns);
  made.rows = rows_of(blocks, family, std::move(columns), kinship, std::move(confidences));
  for (PlacedRow& row : made.rows) row.odd_stretches = odd_stretches[family.member_of[row.record]];
  return made;
}

void sample_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options,
               std::size_t count, const std::function<void(FamilyAlignment)>& receive) {
  const Setup setup(FamilyTask::align, recipe, blocks, options, count);
  const Family& family = setup.family;
  const Backbone backbone = compared_backbone(setup);
  std::vector<std::vector<Matches>> by_sample(count, std::vector<Matches>(backbone.compared.pairs.size()));
  backbone.compared.for_each("sampling pairs", options, [&](std::size_t k, SequencePair pair) {
    Random random(options.seed, k + 3);  // the first streams choose the splits and the neighbours' samples
    std::vector<Matches> drawn = setup.model.samples(pair.x, pair.y, count, random());
    for (std::size_t sample = 0; sample < count; ++sample) by_sample[sample][k] = std::move(drawn[sample]);
  });
  Random seeds(options.seed, 1);
  for (std::vector<Matches>& matches : by_sample) {
    Profile profile = backbone.joined(std::exchange(matches, {}), setup).profile;
    profile = Placer(std::move(profile), family, setup.model, options, {.sample_seed = seeds()}).finish();
    const int width = profile.width;
    receive({rows_of(blocks, family, columns_of(std::move(profile)), Kinship::of_all(family.size()), {}), width,
             family.alphabet});
  }
}

void inspect_links(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                   const MsaOptions& options, const std::function<void(const LinkedAlignment&)>& inspect) {
  const Setup setup(task, recipe, blocks, options);
  const PlacedFamily placed = placed_family(setup, compared_backbone(setup));
  if (task == FamilyTask::assess) {
    inspect({setup.family, setup.assessed, static_cast<int>(blocks[0][0].residues.size()), placed.links});
  } else {
    inspect({setup.family, columns_of(placed.profile), placed.profile.width, placed.links});
  }
}

}  // namespace robustalign::detail
