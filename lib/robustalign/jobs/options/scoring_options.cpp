#include <robustalign/jobs/options/scoring_options.hpp>

#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/jobs/options/position_options.hpp>
#include <robustalign/jobs/options/set_options.hpp>
#include <robustalign/model/detail/checks.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace robustalign::jobs {
namespace {

constexpr Between kCost{0, detail::kLargestScore};
constexpr Between kScore{-detail::kLargestScore, detail::kLargestScore};

bool is_among(const std::string& name, const std::vector<std::string>& names) {
  return std::ranges::find(names, detail::to_lower(name)) != names.end();
}

/// A word that names no file was most likely meant as a built-in name.
bool is_path(const std::string& text) {
  std::error_code ignored;
  return text == "-" || text.find_first_of("./") != std::string::npos || std::filesystem::exists(text, ignored);
}

detail::TextFile open_text(const ScoringOptions& given, const std::string& name) {
  const auto file = given.open(name);
  return {file->name, file->bytes};
}

ScoreMatrix load_table(const ScoringOptions& given, const std::string& name_or_file) {
  if (given.supplied.contains(name_or_file)) return detail::parse_score_matrix(open_text(given, name_or_file));
  if (is_among(name_or_file, RateModel::builtin_names())) {
    throw OptionError(fmt::format("{0} is a model, not a fixed matrix; type --model {0}", name_or_file));
  }
  const bool builtin = is_among(name_or_file, ScoreMatrix::builtin_names()) || !is_path(name_or_file);
  return builtin ? ScoreMatrix::builtin(name_or_file) : read_score_matrix(name_or_file);
}

RateModel model_behind(const ScoreMatrix& table, const Notes& notes) {
  const TableFit fit = fit_rate_model(table);
  notes(fmt::format(
      "the model behind {} gives it back at PAM {:.1f}; repairing {} negative rates moved no score by more than {:.3f}",
      table.name(), fit.distance.value, fit.repaired_rates, fit.largest_change));
  return fit.model;
}

/// A built-in model, a PAML file, or the model behind a substitution matrix.
RateModel load_model(const ScoringOptions& given, const std::string& name_or_file, const Notes& notes) {
  if (!given.supplied.contains(name_or_file)) {
    if (is_among(name_or_file, ScoreMatrix::builtin_names()))
      return model_behind(ScoreMatrix::builtin(name_or_file), notes);
    if (is_among(name_or_file, RateModel::builtin_names()) || !is_path(name_or_file))
      return RateModel::builtin(name_or_file);
  }
  const detail::TextFile file = open_text(given, name_or_file);
  return detail::is_score_table(file) ? model_behind(detail::parse_score_matrix(file), notes)
                                      : detail::parse_rate_model(file);
}

void check_agreement(const ScoringOptions& given) {
  const auto refuse = [](bool wrong, const std::string& message) {
    if (wrong) throw OptionError(message);
  };
  const bool tunes_model = given.kappa || !given.base_frequencies.empty();
  refuse(given.scores && (given.matrix || given.match),
         "give either --scores or a matrix; align and posterior take both");
  refuse(given.matrix && (given.match || given.mismatch), "give either --matrix, or --match and --mismatch");
  refuse(given.match.has_value() != given.mismatch.has_value(),
         "--match and --mismatch go together, such as --match 5 --mismatch -4");
  refuse(given.has_table() && (given.has_range() || given.pam),
         fmt::format("a fixed matrix has no distance; for a PAM distance or range, type --model {} in its place",
                     given.matrix.value_or("jc69")));
  refuse(given.has_table() && (given.model || tunes_model),
         "give either a model (--model) or a fixed matrix (--matrix, --match)");
  refuse(given.pam && given.has_range(), "give either --pam or --pam-range");
  refuse(given.temperature && given.beta, "give either --temperature or --beta");
  refuse(given.local && given.end_gaps, "a local alignment has no end gaps; give either --local or --end-gaps");
  refuse(tunes_model && given.model && !is_among(*given.model, {"k80", "hky"}),
         "--kappa and --base-frequencies go with --model k80 or hky");
}

std::optional<RateModel> given_model(const ScoringOptions& given, const Notes& notes) {
  if (!given.kappa && given.base_frequencies.empty()) {
    return given.model ? std::optional(load_model(given, *given.model, notes)) : std::nullopt;
  }
  const RateModel plain = RateModel::builtin(given.model.value_or("k80"));
  return RateModel::hky(given.kappa.value_or(2),
                        given.base_frequencies.empty() ? plain.frequencies() : given.base_frequencies);
}

bool asks_for_learned(const ScoringOptions& given) {
  return given.is_learned() && !given.has_table();
}

void check_learned(const ScoringOptions& given, const Notes& notes) {
  if (!given.offers_learned) {
    throw OptionError(
        "--model learned gives probabilities and no scores, so it is for posterior, sample and msa; align shows its "
        "probabilities beside any other model");
  }
  for (const std::string& flag : given.flags_of_fixed_scores())
    notes(no_effect(flag, "with --model learned, which has its own distances, gaps and ends"));
}

ResolvedScoring with_pairwise_defaults(const NamedScores& named, const ScoringOptions& given) {
  const Mode mode = given.mode().value_or(Mode::global);
  if (named.matrix) {
    const GapCosts gaps{GapOpen{given.gap_open.value_or(detail::kTableOpen)},
                        GapExtend{given.gap_extend.value_or(detail::kTableExtend)}};
    return {.scoring = {*named.matrix, gaps, mode},
            .beta = given.beta_for(named.matrix->units_per_nat()),
            .named_alphabet = named.named_alphabet};
  }
  const bool protein = named.alphabet == Alphabet::protein;
  const ScoringFamily family{named.model ? *named.model : RateModel::builtin(protein ? "dayhoff" : "k80"), given.gaps(),
                             mode};
  const Pam distance{given.range ? std::sqrt(given.range->low * given.range->high)
                                 : given.pam.value_or(protein ? 180 : 50)};
  return {.family = family,
          .scoring = family.at(distance),
          .beta = given.beta_for(kDecibansPerNat),
          .range = given.range,
          .auto_range = given.auto_range,
          .distance = distance.value,
          .learned = named.learned,
          .named_alphabet = named.named_alphabet};
}

/// A short record may fit both alphabets, and then goes with the proteins.
void note_likely_nucleotides(std::span<const Sequence> sequences, const Notes& notes) {
  const auto only_bases = [](const Sequence& sequence) {
    constexpr std::size_t kTooShortToTell = 3;
    const Sequence bare = without_gaps(sequence);
    return bare.residues.size() > kTooShortToTell &&
           bare.residues.find_first_not_of("ACGTUNacgtun") == std::string::npos;
  };
  const auto first = std::ranges::find_if(sequences, only_bases);
  if (first == sequences.end()) return;
  const auto others = std::count_if(first + 1, sequences.end(), only_bases);
  notes(fmt::format(
      "record {}{} could be DNA or RNA, but is read as protein like the rest; --alphabet protein confirms that",
      detail::quote(first->name), others > 0 ? fmt::format(", like {} more,", others) : ""));
}

Option number_or_interval(const ScoringOptions& given, Option option, std::optional<double>& single,
                          std::optional<Interval>& interval, Between allowed) {
  if (given.offers_sets) option.value = fmt::format("{0}|{0}1:{0}2", option.value);
  option.apply = [&, allowed](std::string_view typed) {
    if (!given.offers_sets && typed.find(':') != std::string_view::npos)
      throw OptionError("this command takes one number; align and posterior take an interval");
    const Interval ends = given.offers_sets ? to_interval(typed, allowed)
                                            : Interval{to_number(typed, allowed), to_number(typed, allowed)};
    single = ends.low == ends.high ? std::optional(ends.low) : std::nullopt;
    interval = single ? std::nullopt : std::optional(ends);
  };
  return option;
}

Option supplied_to(ScoringOptions& given, Option option) {
  option.supply = [&given](const std::string& name, std::string_view content) {
    given.supplied[name] = std::make_shared<const detail::RawFile>(detail::RawFile{name, std::string(content)});
  };
  return option;
}

}  // namespace

std::shared_ptr<const detail::RawFile> ScoringOptions::open(const std::string& name) const {
  return supplied.contains(name) ? supplied.at(name)
                                 : std::make_shared<const detail::RawFile>(detail::RawFile::read(name));
}

void ScoringOptions::declare_model(Options& options, const std::string& model_default) {
  options.push_back(
      supplied_to(*this, text("model", "NAME|FILE",
                              (offers_learned ? "learned, which allows for strangers, fragments and long gaps; " : "") +
                                  detail::join(RateModel::builtin_names(), ", ") +
                                  ", a PAML file, or a substitution matrix to make a model from" +
                                  (offers_sets ? "; or a list, with commas [" : " [") + model_default + "]",
                              model)));
  options.push_back(number_or_interval(*this,
                                       {"kappa", "X", "Rate of transitions over transversions, for k80 and hky [2]"},
                                       kappa, kappas, {1e-3, 1e3}));
  options.push_back(
      {"base-frequencies", "A,C,G,T", "For hky [0.295,0.205,0.205,0.295]", [this](std::string_view typed) {
         base_frequencies.clear();
         double sum = 0;
         for (const std::string_view word : detail::words(typed, ",:"))
           sum += base_frequencies.emplace_back(to_number(word, {1e-6, 1}));
         if (base_frequencies.size() != 4 || std::abs(sum - 1) >= 0.02)
           throw OptionError("expected four that sum to 1, such as 0.3,0.2,0.2,0.3");
       }});
  declare_alphabet(options);
}

void ScoringOptions::declare_alphabet(Options& options) {
  options.push_back(choice("alphabet", {"protein", "dna", "rna", "nucleotide"}, "Overrides the guess from the letters",
                           [this](std::size_t k) { alphabet = k == 0 ? Alphabet::protein : Alphabet::nucleotide; }));
}

void ScoringOptions::declare_scores(Options& options, const std::string& model_default,
                                    const std::string& pam_default) {
  declare_model(options, model_default);
  options.push_back(
      {"pam", "T",
       "The distance between the two sequences, in accepted mutations for each 100 residues [" + pam_default + "]",
       [this](std::string_view typed) {
         pam = to_number(typed);
         detail::check(Pam{*pam});
       }});
  declare_table(options, "A fixed matrix in place of a model: " + detail::join(ScoreMatrix::builtin_names(), ", ") +
                             ", or a file in NCBI's layout" + (offers_sets ? "; or a list, with commas" : ""));
}

void ScoringOptions::declare_table(Options& options, const std::string& help) {
  options.push_back(supplied_to(*this, text("matrix", "NAME|FILE", help, matrix)));
  options.push_back(number("match", "X", "With --mismatch, in place of a matrix", match, kScore));
  options.push_back(number("mismatch", "X", "A score, so mostly negative", mismatch, kScore));
}

void ScoringOptions::declare_range(Options& options, const std::string& help) {
  options.push_back({"pam-range", "T1:T2|auto", help, [this](std::string_view typed) {
                       auto_range = detail::to_lower(typed) == "auto";
                       range = auto_range ? std::nullopt : std::optional(to_range(typed));
                     }});
}

void ScoringOptions::declare_gaps(Options& options, const std::string& open_default,
                                  const std::string& extend_default) {
  options.push_back(number_or_interval(
      *this,
      {"gap-open", "X", fmt::format("Gap penalties: a gap of length k costs open + (k-1) extend [{}]", open_default)},
      gap_open, gap_opens, kCost));
  options.push_back(number_or_interval(
      *this, {"gap-extend", "Y", fmt::format("Both are positive; equal ones make gaps linear [{}]", extend_default)},
      gap_extend, gap_extends, kCost));
}

void ScoringOptions::declare_mode(Options& options, const std::string& end_gaps_default) {
  options.push_back(choice("end-gaps", {"charged", "free"},
                           "charged penalises them as any gap (global); with free, the longer overhang at each end "
                           "costs nothing (semi-global) [" +
                               end_gaps_default + "]",
                           [this](std::size_t k) { end_gaps = k == 0 ? Mode::global : Mode::free_ends; }));
  options.push_back(flag("local", "Align only the parts that match (Smith-Waterman)", local));
}

void ScoringOptions::declare_temperature(Options& options, const std::string& help) {
  options.push_back(number("temperature", "T", help, temperature, {1e-6}));
  options.push_back(
      number("beta", "B", "In place of a temperature: an alignment weighs exp(B * score)", beta, {0, 1e6}));
}

void ScoringOptions::declare_pairwise(Options& options) {
  if (offers_sets) {
    options.push_back(
        flag("wide",
             "Doubt the model and the gap penalties too: all built-in models, with --gap-open 16:24 (16:32 "
             "for nucleotides) and --gap-extend 0.8:1.7",
             wide));
  }
  declare_scores(options);
  options.push_back(supplied_to(
      *this,
      text("scores", "FILE",
           std::string("Scores by position, as TSV or .npy with a row for each residue of A and a column for each "
                       "of B; or a PSSM or HMM for A") +
               (offers_sets ? "; or a list, with commas" : ""),
           scores)));
  declare_gaps(options, "37.64 - 7.434 log10(PAM); 11 with a fixed matrix", "1.3961; 1 with a fixed matrix");
  declare_mode(options);
}

bool ScoringOptions::is_learned() const {
  return model && detail::to_lower(*model) == "learned";
}

std::vector<std::string> ScoringOptions::flags_of_fixed_scores() const {
  std::vector<std::string> flags;
  for (const auto& [flag, given] :
       std::initializer_list<std::pair<const char*, bool>>{{"--pam", pam.has_value()},
                                                           {"--pam-range", has_range()},
                                                           {"--kappa", kappa || kappas},
                                                           {"--wide", wide},
                                                           {"--base-frequencies", !base_frequencies.empty()},
                                                           {"--gap-open", gap_open || gap_opens},
                                                           {"--gap-extend", gap_extend || gap_extends},
                                                           {"--end-gaps", end_gaps.has_value()},
                                                           {"--local", local},
                                                           {"--temperature", temperature.has_value()},
                                                           {"--beta", beta.has_value()}}) {
    if (given) flags.emplace_back(flag);
  }
  return flags;
}

GapModel ScoringOptions::gaps() const {
  GapModel given;
  if (gap_open) given.open = GapOpen{*gap_open};
  if (gap_extend) given.extend = GapExtend{*gap_extend};
  return given;
}

Beta ScoringOptions::beta_for(double units_per_nat) const {
  return beta ? Beta(*beta) : Beta(Temperature{temperature.value_or(1)}, units_per_nat);
}

Alphabet choose_alphabet(std::optional<Alphabet> given, std::optional<Alphabet> of_scores,
                         std::span<const Sequence> sequences, const Notes& notes) {
  if (given && of_scores && given != of_scores) {
    throw OptionError(fmt::format("--alphabet says {}, but the model or matrix is for the {} alphabet",
                                  detail::name_of(*given), detail::name_of(*of_scores)));
  }
  Alphabet alphabet = given.value_or(of_scores.value_or(Alphabet::protein));
  if (!given && !sequences.empty()) {
    try {
      const Alphabet guess = guess_alphabet(sequences);
      alphabet = of_scores.value_or(guess);
      const auto only_protein = [](const Sequence& s) {
        return s.residues.find_first_of("EFILPQefilpq") != std::string::npos;
      };
      if (!of_scores && std::ranges::none_of(sequences, only_protein)) {
        notes(fmt::format("the letters were read as {}; --alphabet overrides that", detail::name_of(guess)));
      } else if (guess != alphabet && alphabet == Alphabet::protein) {
        notes("the letters look like nucleotides, but are read as protein to suit the scores");
      }
      if (guess == Alphabet::protein && alphabet == guess) note_likely_nucleotides(sequences, notes);
    } catch (const InputError& mixed) {
      throw InputError(fmt::format("{}; --alphabet protein reads both as proteins", mixed.what()));
    }
  }
  for (const Sequence& sequence : sequences) detail::encode(without_gaps(sequence), alphabet);
  return alphabet;
}

NamedScores load_scores(const ScoringOptions& given, std::span<const Sequence> sequences, const Notes& notes) {
  NamedScores named{.learned = asks_for_learned(given)};
  std::optional<PositionScores> by_position;
  if (named.learned) {
    check_learned(given, notes);
  } else {
    refuse_lists(given);
    check_agreement(given);
    if (given.matrix) named.named_alphabet = named.matrix.emplace(load_table(given, *given.matrix)).alphabet();
    if (given.scores) named.named_alphabet = by_position.emplace(given, sequences).alphabet();
    if (!given.has_table()) named.model = given_model(given, notes);
    if (named.model) named.named_alphabet = named.model->alphabet();
  }
  named.alphabet = choose_alphabet(given.alphabet, named.named_alphabet, sequences, notes);
  if (by_position) named.matrix = std::move(*by_position).matrix(named.alphabet);
  if (given.match) named.matrix = ScoreMatrix::match_mismatch(*given.match, *given.mismatch, named.alphabet);
  return named;
}

ResolvedScoring resolve(const ScoringOptions& given, std::span<const Sequence> sequences, const Notes& notes) {
  if (given.scores) refuse_models_beside_scores(given);
  if (!asks_for_learned(given) && names_set(given)) return resolve_set(given, sequences, notes);
  const NamedScores named = load_scores(given, sequences, notes);
  return with_pairwise_defaults(named, named.learned ? ScoringOptions{.end_gaps = Mode::free_ends} : given);
}

}  // namespace robustalign::jobs
