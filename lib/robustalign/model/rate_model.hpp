#pragma once

#include <robustalign/model/scoring.hpp>

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace robustalign {

/// A reversible Markov model of substitution, timed in PAM. Copies are cheap.
/// Residues are in the order ARNDCQEGHILKMFPSTWYV, or ACGT.
class RateModel {
 public:
  /// `exchangeabilities` is the lower triangle by rows, as in a PAML file; its scale is of no
  /// account. There are 20 or 4 frequencies. Throws InputError if the numbers make no model.
  RateModel(std::string name, std::span<const double> exchangeabilities, std::span<const double> frequencies);

  /// Throws OptionError for a name that builtin_names() lacks. Case is ignored.
  static RateModel builtin(std::string_view name);
  static std::vector<std::string> builtin_names();
  /// Transitions run `kappa` times as fast as transversions. With equal frequencies this is K80.
  static RateModel hky(double kappa, std::span<const double> frequencies);

  const std::string& name() const;
  Alphabet alphabet() const;
  std::span<const double> frequencies() const;
  /// Q, row-major, per PAM.
  std::span<const double> rates() const;

  /// P(t) = exp(tQ), row-major.
  std::vector<double> transitions(Pam distance) const;
  /// 10 log10(P_t(a, b) / frequency(b)), unrounded.
  ScoreMatrix scores(Pam distance) const;
  double expected_identity(Pam distance) const;
  /// In bits per aligned pair.
  double relative_entropy(Pam distance) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// The model behind a substitution matrix.
struct TableFit {
  RateModel model;
  /// Where the model gives the table back.
  Pam distance;
  /// The scale that the table implies.
  double units_per_nat;
  /// Rates that came out negative and were set to 0.
  int repaired_rates;
  /// How far that moved any score, in the table's units.
  double largest_change;
};

/// Takes the matrix logarithm at the frequencies and scale that the table implies.
/// Throws InputError if no model is near the table.
TableFit fit_rate_model(const ScoreMatrix& table);

/// All that gives an alignment its score as a function of the distance.
struct ScoringFamily {
  RateModel model;
  GapModel gaps = {};
  Mode mode = Mode::global;

  Scoring at(Pam distance) const { return {model.scores(distance), gaps.at(distance), mode}; }
};

}  // namespace robustalign
