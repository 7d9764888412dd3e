// Choose a backbone; compare its pairs; join them; place the other members; give confidences. Each stage takes values
// and returns one, and changes nothing that an earlier stage made.
#include <robustalign/msa/detail/pipeline.hpp>

#include <robustalign/msa/detail/assembly.hpp>
#include <robustalign/msa/detail/backbone/choice.hpp>
#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/msa/detail/backbone/joining.hpp>
#include <robustalign/msa/detail/confidence/agreement.hpp>
#include <robustalign/msa/detail/estimate.hpp>
#include <robustalign/msa/detail/placement/placer.hpp>
#include <robustalign/msa/detail/rna/consensus.hpp>
#include <robustalign/msa/detail/rna/rna_comparisons.hpp>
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

Family arranged_family(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                       const MsaOptions& options) {
  Family family(blocks, recipe.alphabet());
  if (task == FamilyTask::assess) family.loosen();
  if (!recipe.most_in_backbone) return family;
  family.merge_copies(options.seed);
  return with_backbone(std::move(family), *recipe.most_in_backbone, options.tree ? Pieces::allowed : Pieces::left_out);
}

/// What all stages read, and none changes. Its members refer to each other, so it cannot be copied.
struct Setup {
  Setup(FamilyTask task, const Recipe& given, std::span<const MultipleAlignment> blocks, const MsaOptions& all_options,
        std::size_t samples = 0)
      : options(all_options),
        judges(options.confidence || task == FamilyTask::assess),
        family(arranged_family(task, given, blocks, options)),
        recipe(suited_to(given, family)) {
    require_fit(family, recipe, compares_backbone(), samples, options.limits);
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
  Comparisons model{recipe, family, budget, folds ? structure_mixer(family, *folds, recipe.prior, budget) : nullptr};
  /// For the odds of being related, where `model` gives none.
  Recipe learned_recipe = recipe_for({}, family.alphabet);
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

Kinship all_related(int count) {
  return {std::vector<double>(count, 1), true};
}

struct AlignedBackbone {
  Profile profile;
  Kinship kinship;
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
  const Family& family = setup.family;
  if (!backbone) return {given_profile(family), all_related(family.backbone)};
  const ComparedPairs& compared = backbone->compared;
  Kinship kinship = setup.finds_kinship() ? backbone_kinship(compared, setup.learned, setup.options.threads)
                                          : all_related(family.backbone);
  JoinedBackbone joined = backbone->joined(compared.matches(), setup);
  RowLinks links = setup.judges ? backbone_links(setup, compared, joined) : RowLinks{};
  return {std::move(joined.profile), std::move(kinship), std::move(links)};
}

/// The probability that a placed member x belongs: the greatest P(x is related to a neighbour) P(that one belongs).
/// A neighbour is picked from the x members before x, so its odds are divided by x.
double belonging_of(const PlacedMember& placed, const Kinship& kinship, const Comparisons& learned) {
  const int x = placed.member;
  double related = 0;
  for (const Neighbour& neighbour : placed.neighbours) {
    const int y = neighbour.member;
    const double log_odds = neighbour.log_odds
                                ? *neighbour.log_odds
                                : learned.compare_near(x, learned.prepared(x), y, neighbour.identity).log_odds.value();
    related = std::max(related, logistic(log_odds - std::log(x)) * kinship.related[y]);
    if (related > tuning::kSurelyBelongs) break;
  }
  return related;
}

struct PlacedFamily {
  Profile profile;
  Kinship kinship;
  RowLinks links;
  /// By placed member: its neighbour of the greatest weight.
  std::vector<NearMember> nearest;
};

PlacedFamily placed_family(const Setup& setup, AlignedBackbone backbone) {
  const Family& family = setup.family;
  PlacedFamily made{.kinship = std::move(backbone.kinship),
                    .links = std::move(backbone.links),
                    .nearest = std::vector<NearMember>(family.size())};
  made.kinship.related.resize(family.size(), 1);
  Placer placer(std::move(backbone.profile), family, setup.model, setup.options, {.with_rows_of_blocks = setup.judges});
  while (!placer.done()) {
    const std::vector<PlacedMember> batch = placer.place_batch();
    // Each member writes only its own entries, and reads only those of earlier batches.
    parallel_for(batch.size(), setup.finds_kinship() ? setup.options.threads : 1, [&](std::size_t k) {
      const int x = batch[k].member;
      const Neighbour& nearest = *std::ranges::max_element(batch[k].neighbours, {}, &Neighbour::weight);
      made.nearest[x] = {nearest.member, nearest.identity};
      if (setup.finds_kinship()) made.kinship.related[x] = belonging_of(batch[k], made.kinship, setup.learned);
      if (!setup.judges) return;
      const Columns& judged = setup.assessed.empty() ? placer.columns() : setup.assessed;
      for (const Neighbour& y : batch[k].neighbours)
        made.links[x].emplace_back(y.member, y, y.matches, judged[x], judged[y.member]);
    });
  }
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

}  // namespace

FamilyAlignment run_pipeline(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                             const MsaOptions& options) {
  const Setup setup(task, recipe, blocks, options);
  const Family& family = setup.family;
  const auto backbone = setup.compares_backbone() ? std::optional(compared_backbone(setup)) : std::nullopt;
  auto [profile, kinship, links, nearest] = placed_family(setup, aligned_backbone(setup, backbone));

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
  if (task == FamilyTask::assess) {
    made.width = static_cast<int>(blocks[0][0].residues.size());
    made.block_columns = {first_numbers(made.width)};
    made.agreement = shared_pairs(family, setup.assessed, made.width, columns);
    columns = setup.assessed;
  }
  if (setup.folds && options.confidence)
    made.base_pairs = consensus_of(family, columns, kinship, *setup.folds, options.threads);
  Confidences confidences;
  if (setup.judges) {
    confidences = confidences_of({family, columns, made.width, links}, kinship,
                                 Calibration::fitted(setup.recipe.calibration), options.threads);
  }
  links.clear();
  made.column_confidence = std::move(confidences.of_columns);
  made.rows = rows_of(blocks, family, std::move(columns), kinship, std::move(confidences));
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
    receive({rows_of(blocks, family, columns_of(std::move(profile)), all_related(family.size()), {}), width,
             family.alphabet});
  }
}

void inspect_links(FamilyTask task, const Recipe& recipe, std::span<const MultipleAlignment> blocks,
                   const MsaOptions& options, const std::function<void(const LinkedAlignment&)>& inspect) {
  const Setup setup(task, recipe, blocks, options);
  const PlacedFamily placed = placed_family(setup, aligned_backbone(setup, compared_backbone(setup)));
  if (task == FamilyTask::assess) {
    inspect({setup.family, setup.assessed, static_cast<int>(blocks[0][0].residues.size()), placed.links});
  } else {
    inspect({setup.family, columns_of(placed.profile), placed.profile.width, placed.links});
  }
}

}  // namespace robustalign::detail
