#pragma once

#include <robustalign/ensemble/posterior.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/jobs/options/option.hpp>

#include <map>
#include <optional>
#include <span>

namespace robustalign::jobs {

/// The scoring options as they were given. Each command declares the groups that it has a use for.
struct ScoringOptions {
  std::optional<std::string> model;
  std::optional<double> kappa;
  std::vector<double> base_frequencies;
  std::optional<std::string> matrix;
  std::optional<double> match;
  std::optional<double> mismatch;
  std::optional<double> pam;
  std::optional<Alphabet> alphabet;
  std::optional<PamRange> range;
  bool auto_range = false;
  std::optional<double> gap_open;
  std::optional<double> gap_extend;
  std::optional<Mode> end_gaps;
  bool local = false;
  std::optional<double> temperature;
  std::optional<double> beta;
  /// Whether the command takes --model learned. Set it before the options are declared.
  bool offers_learned = false;
  /// Whether it takes sets of scorings. `model` and `matrix` may then be lists, and the three intervals below may take
  /// the place of single numbers.
  bool offers_sets = false;
  std::optional<Interval> kappas;
  std::optional<Interval> gap_opens;
  std::optional<Interval> gap_extends;
  bool wide = false;
  /// Files of scores by position, with commas.
  std::optional<std::string> scores;
  /// Contents that stand in for the files of their names.
  std::map<std::string, std::shared_ptr<const detail::RawFile>> supplied;

  void declare_alphabet(Options& options);
  // The arguments after the first are the defaults, for the help.
  void declare_model(Options& options, const std::string& model_default = "dayhoff; k80 for nucleotides");
  /// With the model: --pam, and the fixed matrices.
  void declare_scores(Options& options, const std::string& model_default = "dayhoff; k80 for nucleotides",
                      const std::string& pam_default = "180; 50 for nucleotides");
  void declare_table(Options& options, const std::string& help);
  void declare_range(Options& options, const std::string& help);
  void declare_gaps(Options& options, const std::string& open_default, const std::string& extend_default);
  void declare_mode(Options& options, const std::string& end_gaps_default = "charged");
  void declare_temperature(
      Options& options,
      const std::string& help = "1 gives the scores' own probabilities, and more makes them flatter [1]");
  /// All but the range and the temperature.
  void declare_pairwise(Options& options);

  bool has_range() const { return range || auto_range; }
  bool has_table() const { return matrix || match || mismatch || scores; }
  /// What was supplied under this name, or else the file.
  std::shared_ptr<const detail::RawFile> open(const std::string& name) const;
  bool is_learned() const;
  std::optional<Mode> mode() const { return local ? Mode::local : end_gaps; }
  /// The given flags that the learned model has no use for.
  std::vector<std::string> flags_of_fixed_scores() const;
  GapModel gaps() const;
  Beta beta_for(double units_per_nat) const;
};

/// The model or the matrix that the options name, read from its file. No default is filled in.
struct NamedScores {
  std::optional<RateModel> model;
  std::optional<ScoreMatrix> matrix;
  /// Whether --model learned was given.
  bool learned = false;
  /// The alphabet of the sequences; and that of the model or the matrix, if it has one of its own.
  Alphabet alphabet = Alphabet::protein;
  std::optional<Alphabet> named_alphabet;
};

/// For one scoring. Checks that the options agree, and that every sequence fits the alphabet.
NamedScores load_scores(const ScoringOptions& given, std::span<const Sequence> sequences, const Notes& notes);

/// What the options of a pairwise command come to, once their files are read and the alphabet is known.
struct ResolvedScoring {
  /// Nothing for a fixed matrix.
  std::optional<ScoringFamily> family;
  /// At --pam, or in the middle of the range.
  Scoring scoring;
  Beta beta;
  /// Nothing with --pam-range auto, or with no range.
  std::optional<PamRange> range;
  bool auto_range = false;
  /// The distance of `scoring` in PAM, if it comes from a model.
  double distance = 0;
  /// With --model learned. The rest is then the default scoring, which only marks similar residues.
  bool learned = false;
  /// If the options name several scorings. The rest is then its first model or matrix, in the middle of the box.
  std::optional<ScoringSet> set;
  /// The alphabet of the model or the matrix, if one was named.
  std::optional<Alphabet> named_alphabet;

  Alphabet alphabet() const { return scoring.matrix.alphabet(); }
  bool has_range() const { return range || auto_range; }
};

/// Loads the scores, and fills in the defaults of the pairwise commands.
ResolvedScoring resolve(const ScoringOptions& given, std::span<const Sequence> sequences, const Notes& notes);

/// --alphabet, else that of a given model or table, else the guess.
Alphabet choose_alphabet(std::optional<Alphabet> given, std::optional<Alphabet> of_scores,
                         std::span<const Sequence> sequences, const Notes& notes);

}  // namespace robustalign::jobs
