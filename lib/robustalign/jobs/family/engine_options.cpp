#include <robustalign/jobs/family/engine_options.hpp>

#include <robustalign/io/read.hpp>
#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/sequence/detail/genetic_code.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <set>
#include <utility>

namespace robustalign::jobs {
namespace {

/// The scores are those of the translations.
NamedScores scores_for_codons(ScoringOptions given, std::span<const Sequence> sequences, const Notes& notes) {
  if (given.alphabet == Alphabet::protein) throw OptionError("--codons is for nucleotides, not --alphabet protein");
  if (choose_alphabet(given.alphabet, {}, sequences, [](const std::string&) {}) == Alphabet::protein)
    throw InputError("--codons needs DNA or RNA, and these letters look like protein");
  given.alphabet.reset();
  NamedScores named = load_scores(given, {}, notes);
  if (named.alphabet != Alphabet::protein)
    throw OptionError("--codons aligns the translations, so the model or matrix must be one for proteins");
  return named;
}

MultipleAlignment proteins_for(const std::string& path, std::span<const Sequence> genes, const Notes& notes) {
  MultipleAlignment proteins = read_alignment(path);
  std::set<std::string_view> names;
  for (const Sequence& gene : genes) names.insert(detail::identifier(gene));
  std::vector<std::string> unused;
  for (const Sequence& row : proteins) {
    if (!names.contains(detail::identifier(row))) unused.push_back(detail::quote(detail::identifier(row)));
  }
  if (unused.size() == proteins.size() && proteins.size() == genes.size()) {
    notes("no protein has the name of a coding sequence, so they are paired in their order");
  } else if (!unused.empty()) {
    notes(
        fmt::format("no coding sequence has the name of the protein {}, which is left out", listed(std::move(unused))));
  }
  return proteins;
}

/// A flag that only repeats a default of the papers' ensemble still asks for that ensemble.
void note_other_model(const ScoringOptions& given, const Notes& notes) {
  const std::vector<std::string> flags = given.flags_of_fixed_scores();
  if (flags.empty() || given.model || given.has_table()) return;
  notes(fmt::format(
      "with {}, one fixed scoring takes the place of the learned model, and is less accurate on distant sequences{}",
      detail::join(flags, " and "), given.temperature ? "; --model learned keeps that model at this temperature" : ""));
}

}  // namespace

void FamilyEngineOptions::declare(Options& options) {
  options.push_back(choice("preset", {"standard", "probalign"},
                           "probalign is the paper's method, and takes Probalign's flags: -T -go -ge -nuc -prot "
                           "-clustalw -a -showPP [standard]",
                           [this](std::size_t k) { plain_.preset = static_cast<MsaPreset>(k); }));
  declare_codons(options);
  options.push_back(text("proteins", "FILE",
                         "Lay the coding sequences on this alignment of their proteins; it implies --codons",
                         proteins_path_));
  declare_structure(options, "those of the input");
  options.push_back(choice("strand", {"given", "both"},
                           "With both, nucleotide sequences are reverse-complemented where they then fit [given]",
                           [this](std::size_t k) { plain_.both_strands = k == 1; }));
  options.push_back(
      flag("circular", "The nucleotide sequences are circles: turn them to the start of the first", plain_.circular));
  evidence_.declare(options);
  given_.offers_learned = true;
  given_.declare_range(
      options, "Average the probabilities over these distances, and mark the columns that stay the same across them");
  options.back().value = "T1:T2";  // auto is for one pair
  given_.declare_scores(options, "learned; with any other scoring option, gonnet or k80", "the preset's");
  given_.declare_gaps(options, "the preset's", "the preset's");
  given_.declare_mode(options, "the preset's");
  given_.declare_temperature(
      options,
      "More flattens the probabilities to align by. It is that of the learned model only with --model learned");
  options.push_back(
      count("consistency", "Rounds of the consistency transformation [2]", plain_.consistency_rounds, {0, 10}));
  options.push_back(count(
      "refinement",
      "How many times to split the alignment and join it again [each branch once, and 20 at random; 100 for probalign]",
      plain_.refinement_splits, {0, 1e6}));
  options.push_back(text("tree", "FILE", "A guide tree in Newick format, in place of our own", tree_path_));
  options.push_back(seed(plain_.seed));
  declare_limits(options, plain_.limits);
}

void FamilyEngineOptions::declare_for_assessing(Options& options) {
  declare_codons(options);
  declare_structure(options, "none");
  evidence_.declare_further(options);
  assesses_ = true;
  given_.declare_alphabet(options);
  options.push_back(seed(plain_.seed));
  declare_limits(options, plain_.limits);
}

void FamilyEngineOptions::declare_codons(Options& options) {
  options.push_back(
      flag("codons", "The sequences are coding DNA: go by their translations, and keep codons whole", codons_));
  const auto set_code = [this](std::string_view typed) {
    plain_.genetic_code = kGuessGeneticCode;
    if (detail::to_lower(typed) == "auto") return;
    plain_.genetic_code = static_cast<int>(to_count(typed, {1, 1000}));
    const detail::GeneticCode checked(*plain_.genetic_code);
  };
  options.push_back(
      {"genetic-code", "N|auto", "NCBI's number, or the one that fits; it implies --codons [1]", set_code});
}

void FamilyEngineOptions::declare_structure(Options& options, const std::string& constraints_default) {
  options.push_back(flag("structure",
                         "The sequences are RNAs that fold alike: go by their structure too, and give its consensus",
                         structure_));
  folding_.declare(options, constraints_default);
}

MsaOptions FamilyEngineOptions::prepare(std::span<const Sequence> sequences, const Notes& notes,
                                        std::vector<GivenStructure> of_input) const {
  if (given_.auto_range)
    throw OptionError("--pam-range auto is for one pair; give a family two distances, such as 120:250");
  MsaOptions options = plain_;
  if (codons_ || proteins_path_) options.genetic_code = options.genetic_code.value_or(1);
  if (proteins_path_) options.proteins = proteins_for(*proteins_path_, sequences, notes);
  ScoringOptions given = given_;
  if (given.is_learned() && !given.has_table())
    options.learned_temperature = std::exchange(given.temperature, std::nullopt).value_or(1);
  if (structure_) {
    if (given.alphabet == Alphabet::protein || options.genetic_code)
      throw OptionError("--structure is for RNAs, and goes with neither --codons nor --alphabet protein");
    if (!given.alphabet) require_rnas(sequences);
    given.alphabet = Alphabet::nucleotide;
  }
  const NamedScores named =
      options.genetic_code ? scores_for_codons(given, sequences, notes) : load_scores(given, sequences, notes);
  if (structure_) options.structure = folding_.load(sequences, std::move(of_input), notes);
  if (!structure_ && folding_.is_given())
    notes(no_effect("each of --energies and --constraints", "without --structure"));
  options.alphabet = options.genetic_code ? Alphabet::nucleotide : named.alphabet;
  if (options.both_strands && options.alphabet == Alphabet::protein) notes(no_effect("--strand", "on proteins"));
  if (options.circular && options.alphabet == Alphabet::protein) notes(no_effect("--circular", "on proteins"));
  LoadedEvidence evidence = options.genetic_code ? evidence_.load(Alphabet::protein, {}, notes)
                                                 : evidence_.load(named.alphabet, sequences, notes);
  options.chains = std::move(evidence.chains);
  options.homologs = std::move(evidence.homologs);
  if (tree_path_) options.tree = read_tree(*tree_path_);
  if (named.learned) {
    if (options.preset == MsaPreset::probalign)
      throw OptionError("--preset probalign has its own scores; leave it out for --model learned");
    return options;
  }
  if (options.preset == MsaPreset::standard && !structure_) note_other_model(given, notes);
  // What the user left open stays open here. The preset fills it in.
  options.matrix = named.matrix;
  options.model = named.model;
  options.range = given.pam ? PamRange{*given.pam, *given.pam} : given.range;
  options.gaps = given.gaps();
  options.mode = given.mode();
  if (given.temperature || given.beta)
    options.beta = given.beta_for(named.matrix ? named.matrix->units_per_nat() : kDecibansPerNat).value;
  return options;
}

}  // namespace robustalign::jobs
