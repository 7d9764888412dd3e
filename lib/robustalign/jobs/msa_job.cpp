#include <robustalign/jobs/msa_job.hpp>

#include <robustalign/io/read.hpp>
#include <robustalign/support/error.hpp>

namespace robustalign::jobs {

void MsaJob::declare(Options& options) {
  options.push_back(choice("preset", {"standard", "probalign"},
                           "probalign is the paper's method, and takes Probalign's flags: -T -go -ge -nuc -prot "
                           "-clustalw -a -showPP [standard]",
                           [this](std::size_t k) { plain_.preset = static_cast<MsaPreset>(k); }));
  given_.offers_learned = true;
  given_.declare_range(
      options, "Average the probabilities over these distances, and mark the columns that stay the same across them");
  given_.declare_scores(options, "learned; with any other scoring option, gonnet or k80", "the preset's");
  given_.declare_gaps(options, "the preset's", "the preset's");
  given_.declare_mode(options, "free");
  given_.declare_temperature(options);
  options.push_back(
      count("consistency", "Rounds of the consistency transformation [2]", plain_.consistency_rounds, {0, 10}));
  options.push_back(count(
      "refinement", "How many times to split the alignment and join it again [each branch once; 100 for probalign]",
      plain_.refinement_splits, {0, 1e6}));
  options.push_back(text("tree", "FILE", "A guide tree in Newick format, in place of our own", tree_path_));
  options.push_back(seed(plain_.seed));
  declare_limits(options, plain_.limits);
}

MsaOptions MsaJob::prepare(std::span<const Sequence> sequences, const Notes& notes) const {
  if (given_.auto_range)
    throw OptionError("--pam-range auto is for one pair; give a family two distances, such as 120:250");
  const ResolvedScoring resolved = resolve(given_, sequences, notes);
  MsaOptions options = plain_;
  options.alphabet = resolved.alphabet();
  if (tree_path_) options.tree = read_tree(*tree_path_);
  if (resolved.learned) {
    if (options.preset == MsaPreset::probalign)
      throw OptionError("--preset probalign has its own scores; leave it out for --model learned");
    return options;
  }
  if (given_.has_table()) options.matrix = resolved.scoring.matrix;
  if (given_.model || given_.kappa || !given_.base_frequencies.empty()) options.model = resolved.family.value().model;
  options.range = given_.pam ? PamRange{*given_.pam, *given_.pam} : given_.range;
  if (given_.gap_open) options.gaps.open = GapOpen{*given_.gap_open};
  if (given_.gap_extend) options.gaps.extend = GapExtend{*given_.gap_extend};
  if (given_.local || given_.end_gaps) options.mode = resolved.scoring.mode;
  if (given_.temperature || given_.beta) options.beta = resolved.beta.value;
  return options;
}

}  // namespace robustalign::jobs
