#include <robustalign/model/scoring.hpp>

#include <robustalign/model/detail/checks.hpp>
#include <robustalign/model/detail/implied_scale.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign {
namespace {

constexpr int kAbsent = -1;

/// Each code's place among the letters of a table.
std::vector<int> places_of_codes(std::string_view letters, Alphabet alphabet) {
  std::vector<int> places(detail::code_count(alphabet), kAbsent);
  for (std::size_t place = 0; place < letters.size(); ++place) {
    const char letter = detail::to_upper(letters[place]);
    const std::optional<detail::Code> code = detail::code_of(letter, alphabet);
    if (!code) continue;
    // An alias, such as U for T, stands in only where the letter itself is missing; * is never X.
    const bool own = detail::letters(alphabet)[*code] == letter;
    if (own || (places[*code] == kAbsent && alphabet == Alphabet::nucleotide)) places[*code] = static_cast<int>(place);
  }
  for (int code = 0; code < detail::residue_count(alphabet); ++code) {
    if (places[code] == kAbsent) {
      throw InputError(fmt::format("the substitution matrix has no row for {}", detail::letters(alphabet)[code]));
    }
  }
  return places;
}

/// ln of the mean odds over all that two letters can mean.
double mean_log_odds(const detail::Codes& first, const detail::Codes& second, std::span<const double> odds,
                     std::span<const double> frequencies) {
  double sum = 0;
  double total = 0;
  for (const detail::Code a : first) {
    for (const detail::Code b : second) {
      sum += frequencies[a] * frequencies[b] * odds[a * frequencies.size() + b];
      total += frequencies[a] * frequencies[b];
    }
  }
  const double log_odds = std::log(sum / total);
  return std::abs(log_odds) < 1e-13 ? 0 : log_odds;  // X scores exactly 0 under a model
}

}  // namespace

void detail::check(Pam distance) {
  if (!(distance.value > 0) || !std::isfinite(distance.value)) {
    throw OptionError(fmt::format("a PAM distance must be above 0, such as 120, not {}", distance.value));
  }
}

void detail::check(PamRange range) {
  if (!(range.low >= 0.001 && range.low <= range.high && range.high <= 10000)) {
    throw OptionError(fmt::format("a PAM range must rise and lie between 0.001 and 10000, such as 120:250, not {}:{}",
                                  range.low, range.high));
  }
}

GapCosts::GapCosts(GapOpen open_cost, GapExtend extend_cost) : open(open_cost.value), extend(extend_cost.value) {
  for (const double cost : {open, extend}) {
    if (!(cost >= 0 && cost <= detail::kLargestScore)) {
      throw OptionError(
          fmt::format("a gap penalty must lie between 0 and {}, such as 11, not {}", detail::kLargestScore, cost));
    }
  }
}

GapCosts GapModel::at(Pam distance) const {
  detail::check(distance);
  return {open.value_or(GapOpen{std::max(0.0, 37.64 - detail::kDarwinOpenPerDecade * std::log10(distance.value))}),
          extend.value_or(GapExtend{1.3961})};
}

ScoreMatrix::ScoreMatrix(std::string name, Alphabet alphabet, std::string_view letters, std::span<const double> scores,
                         std::optional<double> units_per_nat, std::span<const double> frequencies)
    : name_(std::move(name)), alphabet_(alphabet) {
  const int plain = detail::residue_count(alphabet);
  const int size = detail::code_count(alphabet);
  if (scores.size() != letters.size() * letters.size()) throw InputError("the substitution matrix is not square");
  if (!std::ranges::all_of(scores, [](double score) { return std::abs(score) <= detail::kLargestScore; })) {
    throw InputError(fmt::format("a score must lie between -{0} and {0}", detail::kLargestScore));
  }
  if (!(units_per_nat.value_or(1) > 0) || (!frequencies.empty() && std::ssize(frequencies) != plain)) {
    throw InputError("a substitution matrix needs a positive scale and one frequency for each residue");
  }
  const std::vector<int> places = places_of_codes(letters, alphabet);
  const auto given = [&](int a, int b) { return scores[places[a] * letters.size() + places[b]]; };

  std::vector<double> odds;
  for (int a = 0; a < plain; ++a) {
    for (int b = 0; b < plain; ++b) odds.push_back(given(a, b));
  }
  detail::ImpliedScale implied;
  if (!units_per_nat || frequencies.empty()) {
    implied = detail::implied_scale(odds, plain)
                  .value_or(detail::ImpliedScale{detail::uniform_scale(odds), std::vector<double>(plain, 1.0 / plain)});
  }
  units_per_nat_ = units_per_nat.value_or(implied.units_per_nat);
  if (frequencies.empty()) frequencies = implied.frequencies;
  for (double& value : odds) value = std::exp(std::clamp(value / units_per_nat_, -700.0, 700.0));

  std::vector<detail::Codes> meanings;
  meanings.reserve(size);
  for (int code = 0; code < size; ++code) meanings.push_back(detail::meanings(code, alphabet));
  scores_.resize(static_cast<std::size_t>(size) * size);
  for (int a = 0; a < size; ++a) {
    for (int b = 0; b <= a; ++b) {
      const bool listed = places[a] != kAbsent && places[b] != kAbsent;
      if (listed && given(a, b) != given(b, a)) {
        throw InputError(fmt::format("the substitution matrix is not symmetric: {0}-{1} is {2} and {1}-{0} is {3}",
                                     letters[places[a]], letters[places[b]], given(a, b), given(b, a)));
      }
      scores_[a * size + b] = scores_[b * size + a] =
          listed ? given(a, b) : units_per_nat_ * mean_log_odds(meanings[a], meanings[b], odds, frequencies);
    }
  }
}

ScoreMatrix ScoreMatrix::match_mismatch(double match, double mismatch, Alphabet alphabet) {
  const std::size_t size = detail::residue_count(alphabet);
  std::vector<double> scores(size * size, mismatch);
  for (std::size_t k = 0; k < size; ++k) scores[k * size + k] = match;
  return {fmt::format("match {}, mismatch {}", match, mismatch),
          alphabet,
          detail::letters(alphabet).substr(0, size),
          scores,
          detail::uniform_scale(scores),
          std::vector<double>(size, 1.0)};
}

std::string_view ScoreMatrix::letters() const {
  return detail::letters(alphabet_);
}

double ScoreMatrix::score(char a, char b) const {
  const detail::Codes codes = detail::encode({"", {a, b}}, alphabet_);
  return scores_[codes[0] * letters().size() + codes[1]];
}

}  // namespace robustalign
