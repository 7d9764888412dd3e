// Choose a backbone; compare its pairs, make them consistent, join and refine; place the other members; judge.
#include <robustalign/msa/detail/pipeline.hpp>

#include <robustalign/msa/detail/backbone/backbone.hpp>
#include <robustalign/msa/detail/backbone/choice.hpp>
#include <robustalign/msa/detail/backbone/guide_tree.hpp>
#include <robustalign/msa/detail/confidence/agreement.hpp>
#include <robustalign/msa/detail/confidence/confidence.hpp>
#include <robustalign/msa/detail/estimate.hpp>
#include <robustalign/msa/detail/placement/search.hpp>
#include <robustalign/msa/detail/rna/consensus.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

/// Of the records, with no residues.
std::vector<Sequence> names_of(std::span<const MultipleAlignment> blocks) {
  std::vector<Sequence> names;
  for (const MultipleAlignment& block : blocks) {
    for (const Sequence& row : block) names.push_back({row.name});
  }
  return names;
}

Columns columns_of(Profile profile) {
  Columns columns;
  for (Profile::Row& row : profile.rows) columns.push_back(std::move(row.columns));
  return columns;
}

enum class Task { align, assess };

class Pipeline {
 public:
  Pipeline(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options, Task task,
           std::size_t samples = 0)
      : options_(options),
        blocks_(blocks),
        task_(task),
        family_(arranged_family(recipe, samples)),
        recipe_(suited_to(recipe, family_)),
        guide_(users_tree()),
        model_(recipe_, family_, budget_),
        learned_recipe_(recipe_for({}, family_.alphabet)),
        learned_(learned_recipe_, family_, budget_) {}

  FamilyAlignment run() {
    if (task_ == Task::assess) {
      for (const Member& member : family_.members) given_.push_back(member.given_columns);
    }
    Profile profile = with_other_members(aligned_backbone());
    FamilyAlignment made{.width = profile.width, .alphabet = family_.alphabet, .tree = tree_of_blocks()};
    made.placed = std::count_if(family_.members.begin() + family_.backbone, family_.members.end(),
                                [](const Member& member) { return member.block == Member::kLoose; });
    if (options_.range && options_.range->low < options_.range->high && task_ == Task::align)
      made.stable = stable_columns(profile, *options_.range);
    made.block_columns.resize(family_.block_widths.size());
    for (Profile::Row& frame : profile.frames)
      made.block_columns[family_.members[frame.sequence].block] = std::move(frame.columns);
    Columns columns = columns_of(std::move(profile));
    if (task_ == Task::assess) {
      made.width = static_cast<int>(blocks_[0][0].residues.size());
      made.block_columns = {first_numbers(made.width)};
      made.agreement = shared_pairs(family_, given_, made.width, columns);
      columns = std::move(given_);
    }
    if (const RnaFolds* const folds = model_.folds(); folds != nullptr && options_.confidence)
      made.base_pairs = consensus_of(family_, columns, kinship_, *folds, options_.threads);
    Confidences confidences = confidence_ ? confidence_->finish(columns, made.width) : Confidences{};
    confidence_.reset();
    made.column_confidence = std::move(confidences.of_columns);
    made.rows = rows_of(std::move(columns), std::move(confidences));
    return made;
  }

  void sample(std::size_t count, const std::function<void(FamilyAlignment)>& receive) {
    const Backbone backbone(family_, recipe_, options_, model_, guide_);
    std::vector<std::vector<Matches>> by_sample(count, std::vector<Matches>(backbone.matches().size()));
    backbone.for_each_pair("sampling pairs", [&](std::size_t k, SequencePair pair) {
      Random random(options_.seed, k + 3);  // the first streams choose the splits and the neighbours' samples
      std::vector<Matches> drawn = model_.samples(pair.x, pair.y, count, random());
      for (std::size_t sample = 0; sample < count; ++sample) by_sample[sample][k] = std::move(drawn[sample]);
    });
    Random seeds(options_.seed, 1);
    for (std::vector<Matches>& matches : by_sample) {
      Profile profile = grown(backbone.profile(matches, backbone.consistent(matches)), family_, model_, options_,
                              {.sample_seed = seeds()});
      matches.clear();
      const int width = profile.width;
      receive({rows_of(columns_of(std::move(profile)), {}), width, family_.alphabet});
    }
  }

 private:
  Family arranged_family(const Recipe& recipe, std::size_t samples) const {
    Family family(blocks_, recipe.alphabet());
    if (task_ == Task::assess) family.loosen();
    if (recipe.most_in_backbone) {
      family.merge_copies(options_.seed);
      choose_backbone(family, *recipe.most_in_backbone, options_.tree.has_value());
    }
    require_fit(family, recipe, compares_backbone(family), samples, options_.limits);
    return family;
  }

  std::optional<Tree> users_tree() const {
    if (!options_.tree) return std::nullopt;
    if (family_.block_widths.size() != family_.member_of.size())
      throw OptionError("a guide tree can be given only for unaligned sequences");
    return with_leaves_in_order(*options_.tree, names_of(blocks_));
  }

  bool judges() const { return options_.confidence || task_ == Task::assess; }

  /// One block needs no comparing but for its confidences.
  bool compares_backbone(const Family& family) const {
    const int block = family.members[0].block;
    return judges() || block == Member::kLoose ||
           std::ranges::any_of(std::span(family.members).first(family.backbone),
                               [&](const Member& member) { return member.block != block; });
  }

  Profile aligned_backbone() {
    if (!compares_backbone(family_)) return given_profile(family_);
    const Backbone& backbone = backbone_.emplace(family_, recipe_, options_, model_, guide_);
    if (judges() || recipe_.gives_odds) kinship_ = backbone.kinship(learned_);
    kinship_.related.resize(family_.members.size(), 1);
    const std::vector<Matches> consistent = backbone.consistent(backbone.matches());
    Profile profile = backbone.profile(backbone.matches(), consistent);
    if (judges()) {
      const Columns judged =
          task_ == Task::assess ? Columns(given_.begin(), given_.begin() + family_.backbone) : columns_of(profile);
      confidence_.emplace(family_, kinship_, evidence_for(family_, judged, kinship_, backbone.matches(), consistent),
                          recipe_.calibration);
    }
    return profile;
  }

  Profile with_other_members(Profile backbone) {
    const auto take_in = [&](int x, std::span<const Neighbour> neighbours, const Columns& columns) {
      const Neighbour& nearest = *std::ranges::max_element(neighbours, {}, &Neighbour::weight);
      sisters_[x] = {nearest.member, nearest.identity};
      if (judges() || recipe_.gives_odds) kinship_.related[x] = related_by(x, neighbours);
      if (confidence_) confidence_->add(x, neighbours, task_ == Task::assess ? given_ : columns);
    };
    return grown(std::move(backbone), family_, model_, options_, {.with_rows_of_blocks = judges(), .placed = take_in});
  }

  /// The greatest P(x is related to a neighbour) P(that neighbour belongs). A neighbour is picked from the x members
  /// before it, so its odds are divided by x.
  double related_by(int x, std::span<const Neighbour> neighbours) const {
    double related = 0;
    for (const Neighbour& neighbour : neighbours) {
      const double log_odds =
          neighbour.log_odds
              ? *neighbour.log_odds
              : learned_.compare_near(x, learned_.prepared(x), neighbour.member, neighbour.identity).log_odds.value();
      related = std::max(related, logistic(log_odds - std::log(x)) * kinship_.related[neighbour.member]);
      if (related > 0.999) break;
    }
    return related;
  }

  /// Of the blocks, or of the records if they are loose.
  Tree tree_of_blocks() const {
    const auto block_of = [&](int x) { return family_.block_of[family_.members[x].record]; };
    std::vector<Graft> grafts;
    for (int x = family_.backbone; x < family_.size(); ++x) {
      if (family_.members[x].block == Member::kLoose)
        grafts.push_back({block_of(x), block_of(sisters_[x].member), 1 - sisters_[x].identity});
    }
    for (std::size_t record = 0; record < family_.member_of.size(); ++record) {
      const int block = family_.block_of[record];
      if (block != block_of(family_.member_of[record]))
        grafts.push_back({block, block_of(family_.member_of[record]), 0});
    }
    const auto blocks = static_cast<int>(family_.block_widths.size());
    Tree tree = guide_      ? *guide_
                : backbone_ ? grafted(backbone_->tree(), backbone_->blocks(), grafts, blocks)
                            : grafted({{{}}}, std::vector{block_of(0)}, grafts, blocks);
    const std::vector<std::string> names = distinct_names(names_of(blocks_));
    for (std::size_t record = names.size(); record-- > 0;) tree.nodes[family_.block_of[record]].name = names[record];
    return tree;
  }

  /// Aligns again at distances across the range, on the same tree.
  std::vector<bool> stable_columns(const Profile& profile, PamRange range) const {
    constexpr int kIntervals = 4;
    std::vector<bool> stable(profile.width, true);
    for (int point = 0; point <= kIntervals; ++point) {
      const double distance = range.low * std::pow(range.high / range.low, 1.0 * point / kIntervals);
      MsaOptions at = options_;
      at.range = {distance, distance};
      const Recipe recipe = recipe_for(at, family_.alphabet);
      const Comparisons model(recipe, family_, budget_);
      Profile other = backbone_ ? Profile{} : given_profile(family_);
      if (backbone_) {
        std::vector<Matches> matches(backbone_->matches().size());
        backbone_->for_each_pair("comparing pairs", [&](std::size_t k, SequencePair pair) {
          matches[k] = model.compare(pair.x, pair.y).matches;
        });
        other = backbone_->profile(matches, backbone_->consistent(matches));
      }
      const std::vector<bool> shared = shared_columns(profile, grown(std::move(other), family_, model, options_, {}));
      for (int column = 0; column < profile.width; ++column) stable[column] = stable[column] && shared[column];
    }
    return stable;
  }

  std::vector<PlacedRow> rows_of(Columns columns, Confidences confidences) const {
    std::vector<PlacedRow> rows;
    std::vector<int> uses(columns.size());
    for (const MultipleAlignment& block : blocks_) {
      for (const Sequence& record : block) {
        const int x = family_.member_of[rows.size()];
        const bool is_last = ++uses[x] == family_.members[x].copies;
        const auto taken = [&](auto& values) { return is_last ? std::move(values) : values; };
        PlacedRow row{.sequence = without_gaps(record),
                      .columns = taken(columns[x]),
                      .related = kinship_.related[x],
                      .stranger = kinship_.is_stranger(x),
                      .record = rows.size()};
        row.sequence.residues.shrink_to_fit();
        if (!confidences.of_members.empty()) {
          row.confidence = taken(confidences.of_residues[x]);
          row.mean_confidence = confidences.of_members[x];
        }
        rows.push_back(std::move(row));
      }
    }
    return rows;
  }

  const MsaOptions& options_;
  std::span<const MultipleAlignment> blocks_;
  Task task_;
  Budget budget_{options_.limits};
  Family family_;
  Recipe recipe_;
  std::optional<Tree> guide_;
  Comparisons model_;
  /// For the odds of being related, where `model_` has none.
  Recipe learned_recipe_;
  Comparisons learned_;
  /// The columns to assess.
  Columns given_;
  std::optional<Backbone> backbone_;
  Kinship kinship_{std::vector<double>(family_.members.size(), 1), true};
  std::optional<ConfidenceModel> confidence_;
  /// Of each member that was placed.
  std::vector<Candidate> sisters_ = std::vector<Candidate>(family_.members.size());
};

}  // namespace

FamilyAlignment align_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options) {
  return Pipeline(recipe, blocks, options, Task::align).run();
}

FamilyAlignment assess_by(const Recipe& recipe, const MultipleAlignment& rows, const MsaOptions& options) {
  return Pipeline(recipe, {&rows, 1}, options, Task::assess).run();
}

void sample_by(const Recipe& recipe, std::span<const MultipleAlignment> blocks, const MsaOptions& options,
               std::size_t count, const std::function<void(FamilyAlignment)>& receive) {
  Pipeline(recipe, blocks, options, Task::align, count).sample(count, receive);
}

}  // namespace robustalign::detail
