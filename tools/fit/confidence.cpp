// Fits the Calibration that turns the evidence for a join of a column's tree into the probability of its pairs.
#include "calibration_fit.hpp"
#include "example_families.hpp"
#include "native_parts.hpp"

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/msa/detail/pipeline.hpp>
#include <robustalign/support/detail/random.hpp>

#include <cmath>
#include <map>

namespace robustalign::tools {
namespace {

/// Collects the joins of one family's alignments.
class JoinCollector {
 public:
  /// The truth goes by column and not by site, so that a row on another copy of a repeat than its own is wrong.
  JoinCollector(const detail::TrueFamily& truth, detail::Random random)
      : classes_(detail::residue_columns(truth.rows)), random_(random) {}

  void add(const detail::LinkedAlignment& alignment) {
    detail::for_each_column(alignment, 1,
                            [&](int, const detail::ColumnEvidence& column) { add_column(column, alignment.family); });
  }

  std::vector<CalibrationExample> examples;

 private:
  /// The residues under a node of the tree, and how many of them each class of homologs has.
  struct Side {
    double residues = 0;
    std::map<int, double> by_class;
  };

  void add_column(const detail::ColumnEvidence& column, const detail::Family& family) {
    std::vector<Side> sides;
    for (const auto [x, i] : column.residues()) sides.push_back({1, {{classes_[family.members[x].record][i], 1}}});
    const auto partners = static_cast<double>(sides.size() - 1);
    for (std::size_t k = 0; k < column.joins().size(); ++k) {
      Side joined = std::move(sides[column.joins()[k].left]);
      const Side other = std::move(sides[column.joins()[k].right]);
      const double pairs = joined.residues * other.residues;
      double true_pairs = 0;
      for (const auto& [homologs, count] : other.by_class) {
        true_pairs += count * joined.by_class[homologs];
        joined.by_class[homologs] += count;
      }
      joined.residues += other.residues;
      sides.push_back(std::move(joined));
      // A join weighs what it adds to the confidences of its residues, and a little more since it may be split.
      const double weight = (2 * pairs / partners + 0.2) / std::sqrt(family.size());
      if (!column.is_certain(k)) keep_some(column.terms(k), true_pairs / pairs, weight);
    }
  }

  /// For time, light joins and plainly right ones are thinned out, and those that stay weigh more.
  void keep_some(const detail::CalibrationTerms& terms, double outcome, double weight) {
    const double least_weight = outcome == 1 && terms[0] > 1 ? 2 : 0.4;
    if (random_.uniform() * least_weight < weight)
      examples.push_back({terms, static_cast<float>(outcome), static_cast<float>(std::max(weight, least_weight))});
  }

  /// By record and residue.
  detail::Columns classes_;
  detail::Random random_;
};

/// Some consecutive rows slip against the others for a stretch, as they do on the wrong copy of a repeat.
void slip(MultipleAlignment& rows, detail::Random& random) {
  const std::size_t width = rows[0].residues.size();
  const std::size_t from = random.below(width);
  const std::size_t to = std::min(width, from + 5 + random.below(60));
  const std::size_t by = 1 + random.below(random.below(2) == 0 ? 3 : 40);
  const std::size_t first = random.below(rows.size());
  const std::size_t end = first + 1 + random.below(rows.size() / 2);
  for (std::size_t k = 0; k < rows.size(); ++k) rows[k].residues.insert(first <= k && k < end ? from : to, by, '-');
}

/// From our own alignment, and from one under a fixed scoring, which errs as other programs do.
std::vector<CalibrationExample> joins_of(const ExampleFamily& example, detail::Recipe recipe, detail::Random random) {
  const detail::TrueFamily truth = example.make();
  if (example.most_in_backbone && recipe.most_in_backbone) recipe.most_in_backbone = example.most_in_backbone;
  std::vector<MultipleAlignment> blocks;
  for (const Sequence& sequence : unaligned_sequences(truth.rows)) blocks.push_back({sequence});
  const bool is_crude = random.below(2) == 0;
  const MsaOptions plain{.mode = random.below(2) == 0 ? Mode::global : Mode::free_ends,
                         .beta = is_crude ? 0.6 : 0.3,
                         .consistency_rounds = is_crude ? 0 : 1,
                         .refinement_splits = 0,
                         .confidence = false};
  detail::Recipe poor = detail::recipe_for(plain, recipe.alphabet());
  poor.most_in_backbone = 24;
  MultipleAlignment poorer = detail::run_pipeline(detail::FamilyTask::align, poor, blocks, plain).gapped();
  if (random.below(6) == 0) slip(poorer, random);

  JoinCollector collector(truth, random);
  const auto collect = [&](const detail::LinkedAlignment& alignment) { collector.add(alignment); };
  detail::inspect_links(detail::FamilyTask::align, recipe, blocks, {}, collect);
  detail::inspect_links(detail::FamilyTask::assess, recipe, {&poorer, 1}, {}, collect);
  return std::move(collector.examples);
}

struct Source {
  MsaOptions options;
  Alphabet alphabet;
  std::vector<ExampleFamily> families;
};

/// tools/fit/parts.py says the same in words.
std::vector<Source> sources_of(const std::string& kind, const std::string& data) {
  const auto real = [&](const MsaOptions& options, Alphabet alphabet, std::size_t every) {
    const char* benchmark = alphabet == Alphabet::protein ? "/homstrad" : "/rfam-tune";
    return Source{options, alphabet, real_families(data + benchmark, alphabet, every)};
  };
  const auto small = [](const MsaOptions& options, Alphabet alphabet, std::size_t count) {
    return Source{options, alphabet, simulated_families(alphabet, count, {2, 2, 2, 2, 2, 3, 4, 6, 8, 8, 12, 20, 40})};
  };
  const auto large = [](const MsaOptions& options, Alphabet alphabet, std::size_t count) {
    return Source{options, alphabet, simulated_families(alphabet, count, {60, 100, 200, 60, 400, 800})};
  };
  constexpr Alphabet kProtein = Alphabet::protein;
  constexpr Alphabet kBases = Alphabet::nucleotide;
  if (kind == "protein") return {real({}, kProtein, 1), small({}, kProtein, 780), large({}, kProtein, 60)};
  if (kind == "nucleotide") return {real({}, kBases, 1), small({}, kBases, 1300), large({}, kBases, 60)};
  if (const MsaOptions folded{.structure = StructureOptions{}}; kind == "structure") return {real(folded, kBases, 3)};
  if (const MsaOptions scored{.mode = Mode::free_ends}; kind == "scored") {
    return {real(scored, kProtein, 3), real(scored, kBases, 6), small(scored, kProtein, 130), small(scored, kBases, 65),
            large(scored, kProtein, 12)};
  }
  if (const MsaOptions paper{.preset = MsaPreset::probalign}; kind == "probalign")
    return {real(paper, kProtein, 3), real(paper, kBases, 6), small(paper, kProtein, 130), small(paper, kBases, 65)};
  throw std::invalid_argument("there is no such part");
}

}  // namespace

std::vector<double> fit_confidence(const FitInput& input, const std::string& kind) {
  std::vector<CalibrationExample> all;
  for (const Source& source : sources_of(kind, input.data)) {
    const std::vector<ExampleFamily> families = input.sample_of(source.families);
    const detail::Recipe recipe = detail::recipe_for(source.options, source.alphabet);
    const std::vector<CalibrationExample> some = examples_of(
        families.size(), [&](std::size_t k) { return joins_of(families[k], recipe, detail::Random(1, k)); });
    all.insert(all.end(), some.begin(), some.end());
  }
  return fit_calibration(std::move(all));
}

}  // namespace robustalign::tools
