// The models and tables that have names. matrices/README.md gives their sources.
#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/model/rate_model.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace robustalign {
namespace {

struct NamedTable {
  std::string_view name;
  double units_per_nat;
};

constexpr double kBit = std::numbers::log2e;
constexpr std::array<NamedTable, 14> kTables{{{"blosum30", 5 * kBit},
                                              {"blosum45", 3 * kBit},
                                              {"blosum50", 3 * kBit},
                                              {"blosum62", 2 * kBit},
                                              {"blosum80", 3 * kBit},
                                              {"blosum90", 2 * kBit},
                                              {"pam30", 2 * kBit},
                                              {"pam70", 2 * kBit},
                                              {"pam120", 2 * kBit},
                                              {"pam160", 2 * kBit},
                                              {"pam200", 3 * kBit},
                                              {"pam250", 3 * kBit},
                                              {"pam350", 5 * kBit},
                                              {"gonnet250", kDecibansPerNat}}};

constexpr std::array kEqualBases{0.25, 0.25, 0.25, 0.25};
constexpr std::array kHumanBases{0.295, 0.205, 0.205, 0.295};

RateModel nucleotide_model(std::string name, double kappa, std::span<const double> frequencies) {
  // The lower triangle over ACGT; G-A and T-C are the transitions.
  return {std::move(name), std::array{1.0, kappa, 1.0, 1.0, kappa, 1.0}, frequencies};
}

RateModel renamed(std::string name, const RateModel& model) {
  const std::size_t size = model.frequencies().size();
  std::vector<double> exchangeabilities;
  for (std::size_t a = 1; a < size; ++a) {
    for (std::size_t b = 0; b < a; ++b)
      exchangeabilities.push_back(model.rates()[a * size + b] / model.frequencies()[b]);
  }
  return {std::move(name), exchangeabilities, model.frequencies()};
}

OptionError unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& names) {
  return OptionError{
      fmt::format("there is no {} {}; the built-in ones are {}", kind, detail::quote(name), detail::join(names, ", "))};
}

}  // namespace

std::vector<std::string> ScoreMatrix::builtin_names() {
  std::vector<std::string> names;
  names.reserve(kTables.size());
  for (const NamedTable& table : kTables) names.emplace_back(table.name);
  return names;
}

ScoreMatrix ScoreMatrix::builtin(std::string_view name) {
  const std::string key = detail::to_lower(name);
  for (const NamedTable& table : kTables) {
    if (table.name != key) continue;
    const std::span<const double> scores = detail::builtin_numbers(key + ".mat");
    const std::size_t size = std::lround(std::sqrt(scores.size()));
    return {key, Alphabet::protein, detail::letters(Alphabet::protein).substr(0, size), scores, table.units_per_nat};
  }
  throw unknown_name("substitution matrix", name, builtin_names());
}

std::vector<std::string> RateModel::builtin_names() {
  return {"dayhoff", "jtt", "wag", "lg", "gonnet", "jc69", "k80", "hky"};
}

RateModel RateModel::builtin(std::string_view name) {
  const std::string key = detail::to_lower(name);
  if (key == "jc69") return nucleotide_model(key, 1, kEqualBases);
  if (key == "k80") return nucleotide_model(key, 2, kEqualBases);
  if (key == "hky") return nucleotide_model(key, 2, kHumanBases);
  if (key == "gonnet") {
    static const RateModel gonnet = renamed(key, fit_rate_model(ScoreMatrix::builtin("gonnet250")).model);
    return gonnet;
  }
  if (std::ranges::count(builtin_names(), key) == 0) throw unknown_name("model", name, builtin_names());
  const std::span<const double> numbers = detail::builtin_numbers(key + ".dat");
  return {key, numbers.first(190), numbers.subspan(190)};
}

RateModel RateModel::hky(double kappa, std::span<const double> frequencies) {
  std::string name = fmt::format("hky (kappa {:g}, ACGT", kappa);
  for (const double frequency : frequencies) name += fmt::format(" {:g}", frequency);
  return nucleotide_model(name + ")", kappa, frequencies);
}

}  // namespace robustalign
