#pragma once

#include <robustalign/model/rate_model.hpp>

#include <optional>
#include <variant>
#include <vector>

namespace robustalign {

/// The numbers from `low` to `high`, with both.
struct Interval {
  double low = 0;
  double high = 0;
};

/// One model or fixed matrix of a set, at one corner of its gap penalties. A model's distance is still free.
struct SetCorner {
  std::variant<RateModel, ScoreMatrix> source;
  /// As the set has it.
  std::string name;
  GapModel gaps;
  Mode mode = Mode::global;
  /// Numbers its gap penalties, from 0.
  int box_corner = 0;
  /// An interval of kappa has a corner for each of some values across it.
  std::optional<double> kappa;

  const RateModel* model() const { return std::get_if<RateModel>(&source); }
  Scoring at(Pam distance) const;
};

/// Scorings that all count: each model at every distance, and each fixed matrix, with all gap penalties of a box.
/// Scores are compared within one scoring only, so the matrices need no common unit. A pair that one table by position
/// forbids is forbidden in the whole set.
struct ScoringSet {
  std::vector<RateModel> models;
  std::vector<ScoreMatrix> matrices;
  /// Of the models.
  PamRange range;
  /// With it, a model gives only its frequencies, and stands for RateModel::hky() at every kappa.
  std::optional<Interval> kappa;
  /// One that is not given is Darwin's for a model (see GapModel), and 11 or 1 for a fixed matrix.
  std::optional<Interval> gap_open;
  std::optional<Interval> gap_extend;
  Mode mode = Mode::global;

  /// All built-in models, and a box around Darwin's gap penalties.
  static ScoringSet wide(Alphabet alphabet);
  static ScoringSet of(const ScoringFamily& family, PamRange range);

  /// Models before matrices; then by opening, extension and kappa. Scores are linear in the gap penalties, so the
  /// corners of the box decide for all of it. Throws OptionError if the set is empty or its parts do not agree.
  std::vector<SetCorner> corners() const;
};

}  // namespace robustalign
