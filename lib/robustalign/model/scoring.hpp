#pragma once

#include <robustalign/sequence/alignment.hpp>
#include <robustalign/sequence/sequence.hpp>

#include <memory>
#include <numbers>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace robustalign {

namespace detail {
struct PositionTable;
}

/// A number that cannot be passed in place of another kind of number.
template <class Tag>
struct Quantity {
  constexpr explicit Quantity(double number) : value(number) {}
  double value;
};

/// The distance between two sequences, as in "PAM250". After 1 PAM, 1% of sites differ.
using Pam = Quantity<struct PamTag>;
using GapOpen = Quantity<struct GapOpenTag>;
using GapExtend = Quantity<struct GapExtendTag>;

/// A closed interval of distances.
struct PamRange {
  double low = 120;
  double high = 250;
};

/// A gap of length k costs open + (k - 1) extend. Neither is negative.
struct GapCosts {
  GapCosts(GapOpen open_cost, GapExtend extend_cost);
  double open;
  double extend;
};

/// Gap penalties over distance. One that is not given is Darwin's, in 10 log10 units:
/// open = 37.64 - 7.434 log10(t) and extend = 1.3961.
struct GapModel {
  std::optional<GapOpen> open;
  std::optional<GapExtend> extend;

  GapCosts at(Pam distance) const;
};

/// Score units per nat of scores that are 10 log10 odds, as those of a RateModel are.
inline constexpr double kDecibansPerNat = 10 / std::numbers::ln10;

/// A score for each two letters of an alphabet, ambiguity letters included; or for each two positions of one pair.
class ScoreMatrix {
 public:
  /// `scores` is square and row-major over `letters`, which must hold every plain residue. Ambiguity
  /// letters that it lacks are scored by their odds, weighted by `frequencies` (in the order of
  /// plain letters()). Frequencies and `units_per_nat` default to those that the scores imply.
  ScoreMatrix(std::string name, Alphabet alphabet, std::string_view letters, std::span<const double> scores,
              std::optional<double> units_per_nat = {}, std::span<const double> frequencies = {});

  /// Throws OptionError for a name that builtin_names() lacks. Case is ignored.
  static ScoreMatrix builtin(std::string_view name);
  static std::vector<std::string> builtin_names();
  static ScoreMatrix match_mismatch(double match, double mismatch, Alphabet alphabet = Alphabet::nucleotide);
  /// `scores` is row-major, with a row for each residue of the first sequence and a column for each of the second. It
  /// is copied. Minus infinity forbids a pair. The pairwise engines take such a table wherever they take a matrix, and
  /// throw InputError for sequences of other lengths. All its scores of letters are 0.
  static ScoreMatrix by_position(std::string name, Alphabet alphabet, std::span<const double> scores, std::size_t rows,
                                 double units_per_nat = 1);

  const std::string& name() const { return name_; }
  Alphabet alphabet() const { return alphabet_; }
  /// The k of s = k ln(odds).
  double units_per_nat() const { return units_per_nat_; }
  /// The plain residues, then the ambiguity letters.
  std::string_view letters() const;
  /// Row-major over letters().
  std::span<const double> scores() const { return scores_; }
  double score(char a, char b) const;

  // For the library's own use.
  ScoreMatrix(std::string name, Alphabet alphabet, detail::PositionTable table, double units_per_nat);
  /// Null if the scores go by letters.
  const detail::PositionTable* positions() const { return positions_.get(); }

 private:
  std::string name_;
  Alphabet alphabet_;
  double units_per_nat_ = 1;
  std::vector<double> scores_;
  std::shared_ptr<const detail::PositionTable> positions_;
};

/// All that gives an alignment its score at one distance.
struct Scoring {
  ScoreMatrix matrix;
  GapCosts gaps;
  Mode mode = Mode::global;
};

}  // namespace robustalign
