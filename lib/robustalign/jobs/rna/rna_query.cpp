#include <robustalign/jobs/rna/rna_query.hpp>

#include <robustalign/io/detail/rna_files.hpp>
#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/msa/family_alignment.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {

std::vector<std::string> RnaResult::notes() const {
  if (!related) return {"the limits leave no room to check whether the two are related; --no-limits lifts them"};
  if (*related >= kProbablyRelated) return {};
  return {"neither letters nor structure show that the two are related, and they are aligned as if they were"};
}

void RnaQuery::declare(Options& options) {
  options.push_back(
      text("pairs-a", "FILE",
           "Base-pair probabilities for A, in place of folding it: a dot plot, dot-bracket, or a table of i, j and p",
           pair_files_[0]));
  options.push_back(text("pairs-b", "FILE", "The same for B", pair_files_[1]));
  options.push_back(jobs::min_probability(min_probability));
  options.push_back(with_letter(
      'n',
      count("samples",
            "List this many sampled alignments in place of the best; with --pattern or --shapes, survey them [10000]",
            samples, {1, 1e12})));
  options.push_back(jobs::seed(seed));
  options.push_back(
      {"pattern", "PAIRS",
       "How likely these base pairs of A are all conserved: 1:72,2:71 or the helix 1:72x7, or dots and brackets",
       [this](std::string_view typed) { pattern_ = to_pattern(typed); }});
  options.push_back(flag("shapes", "Count the shapes of sampled structures; [[][][]] is a cloverleaf", shapes_));
}

void RnaQuery::check(const Notes& notes) const {
  if (seed != 1 && !samples && !surveys()) notes(no_effect("--seed", "without --samples, --pattern or --shapes"));
}

std::optional<std::vector<WeightedPair>> RnaQuery::given_pairs(std::size_t side, const Sequence& rna) const {
  if (!pair_files_.at(side)) return std::nullopt;
  return detail::parse_base_pairs(detail::TextFile::read(*pair_files_[side]), rna);
}

void RnaQuery::answer(const RnaJob& job, const RnaEnsemble& ensemble, RnaResult& result) const {
  const Sequence& a = result.a.sequence;
  for (const ResiduePair pair : pattern_) {
    if (pair.j >= std::ssize(a.residues))
      throw OptionError(fmt::format("the pattern has base {}, and {} has {}", pair.j + 1, a.name, a.residues.size()));
  }
  result.posterior = ensemble.posterior(std::min(min_probability, 1e-4), job.threshold);
  result.alignment = job.optimal ? ensemble.optimal() : result.posterior.alignment;
  result.is_optimum = job.optimal;
  result.has_pattern = !pattern_.empty();
  if (surveys()) result.survey = survey_structures(ensemble, samples.value_or(10'000), seed, pattern_);
  result.related = job.related(result.a, result.b);
}

}  // namespace robustalign::jobs
