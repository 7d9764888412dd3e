#include <robustalign/jobs/rna/rna_jobs.hpp>

#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/msa/detail/rna/rna_comparisons.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

Alignment from_list(std::string_view text) {
  Alignment pairs;
  for (const std::string_view item : detail::words(text, ",")) {
    std::vector<std::int64_t> numbers;
    for (const std::string_view part : detail::words(item, ":-x"))
      numbers.push_back(detail::to_integer(part).value_or(0));
    if (numbers.size() == 2) numbers.push_back(1);
    constexpr std::int64_t kLongest = 1'000'000;
    if (numbers.size() != 3 || std::ranges::min(numbers) < 1 || std::ranges::max(numbers) > kLongest ||
        numbers[0] + 2 * numbers[2] - 2 >= numbers[1])
      return {};
    for (int k = 0; k < numbers[2]; ++k)
      pairs.push_back({static_cast<int>(numbers[0]) - 1 + k, static_cast<int>(numbers[1]) - 1 - k});
  }
  return pairs;
}

}  // namespace

void FoldJob::declare(Options& options) {
  folding_.declare(options);
  options.push_back(choice("alphabet", {"rna", "dna", "nucleotide"},
                           "Take the letters as bases even if they look like a protein",
                           [this](std::size_t) { alphabet_ = Alphabet::nucleotide; }));
  declare_limits(options, limits_);
}

void FoldJob::prepare(std::span<const Sequence> sequences, const Notes& notes) {
  if (!alphabet_) require_rnas(sequences);
  choose_alphabet(Alphabet::nucleotide, std::nullopt, sequences, {});
  const StructureOptions loaded = folding_.load(sequences, {}, notes);
  energies_ = loaded.energies;
  given_ = detail::GivenStructures(loaded.given);
}

Folding FoldJob::run(const Sequence& rna, double min_probability) const {
  const GivenStructure* const given = given_.of(rna);
  return given != nullptr ? fold_within(*given, energies(), min_probability, limits_)
                          : fold(rna, energies(), min_probability, limits_);
}

void RnaJob::declare(Options& options) {
  const RnaScoring standard = RnaScoring::standard();
  options.push_back(choice("preset", {"standard", "paper"},
                           "paper scores as Hofacker and Stadler did: no letters, linear gaps, no band [standard]",
                           [this](std::size_t k) { paper = k == 1; }));
  options.push_back(
      flag("optimal", "Give the alignment of the best score, not that of greatest expected accuracy", optimal));
  options.push_back(pair_threshold(threshold));
  given_.declare_table(options, "For unpaired bases, in place of RIBOSUM85-60: a file in NCBI's layout");
  std::ranges::find(options, "matrix", &Option::name)->value = "FILE";  // the built-in ones are for proteins
  given_.declare_gaps(options, fmt::format("{}; 2 for paper", standard.gaps.open),
                      fmt::format("{}; 2 for paper", standard.gaps.extend));
  given_.declare_mode(options);
  given_.declare_temperature(options);
  options.push_back(
      number("structure-weight", "X",
             fmt::format("The factor of the base pairs' log probabilities [{}; 1 for paper]", standard.structure),
             structure_weight_, {0, 100}));
  options.push_back(number("cutoff", "P",
                           fmt::format("Ignore base pairs that are less likely; 0 is off [{}]", options_.cutoff),
                           options_.cutoff, {0, 1}));
  options.push_back(
      number("band", "P",
             fmt::format("Stay near the matches that the letters alone make this likely; 0 is off [{}]", options_.band),
             band_, {0, 1}));
  folder_.declare(options);
}

void RnaJob::prepare(std::span<const Sequence> sequences, const Notes& notes) {
  folder_.prepare(sequences, notes);
  RnaScoring scoring = paper ? RnaScoring::paper() : RnaScoring::standard();
  given_.alphabet = Alphabet::nucleotide;
  const ResolvedScoring checked = resolve(given_, {}, notes);
  if (given_.has_table()) scoring.unpaired = checked.scoring.matrix;
  scoring.gaps = {GapOpen{given_.gap_open.value_or(scoring.gaps.open)},
                  GapExtend{given_.gap_extend.value_or(paper ? given_.gap_open.value_or(scoring.gaps.extend)
                                                             : scoring.gaps.extend)}};
  scoring.structure = structure_weight_.value_or(scoring.structure);
  scoring.beta = given_.beta_for(1 / scoring.beta).value;
  scoring.mode = checked.scoring.mode;
  scoring_ = std::move(scoring);
  options_.band = band_.value_or(paper ? 0 : options_.band);
  options_.limits = folder_.limits();
}

std::optional<double> RnaJob::related(const FoldedRna& a, const FoldedRna& b) const {
  try {
    return detail::logistic(detail::related_log_odds(a, b, options_.limits));
  } catch (const LimitError&) {
    return std::nullopt;  // the alignment stands without it
  }
}

Alignment to_pattern(std::string_view text) {
  Alignment pairs = text.find_first_not_of("().") == std::string_view::npos ? bracket_pairs(text) : from_list(text);
  if (pairs.empty()) {
    throw OptionError(
        fmt::format("expected base pairs such as 1:72,2:71, a helix such as 1:72x7, or dots and brackets, not {}",
                    detail::quote(text)));
  }
  return pairs;
}

}  // namespace robustalign::jobs
