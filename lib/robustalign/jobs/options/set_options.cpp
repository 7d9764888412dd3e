#include <robustalign/jobs/options/set_options.hpp>

#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace robustalign::jobs {
namespace {

/// The names in a list with commas, each once. A file's name may hold a comma, and is then no list.
std::vector<std::string> listed_in(const std::optional<std::string>& text) {
  if (!text) return {};
  std::error_code ignored;
  if (text->find(',') == std::string::npos || std::filesystem::exists(*text, ignored)) return {*text};
  std::vector<std::string> names;
  for (const std::string_view part : detail::split(*text, ',')) {
    const std::string name(detail::trim(part));
    if (name.empty()) throw OptionError(fmt::format("the list {} has an empty place", detail::quote(*text)));
    if (std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

bool is_list(const std::optional<std::string>& text) {
  return text && listed_in(text) != std::vector{*text};
}

std::optional<Interval> interval_of(std::optional<double> single, std::optional<Interval> interval) {
  return single ? Interval{*single, *single} : interval;
}

/// The options for each model and table alone, in the middle of the box.
std::vector<ScoringOptions> sources_of(const ScoringOptions& given) {
  ScoringOptions common = given;
  common.offers_sets = common.wide = false;
  common.scores.reset();
  common.kappas = common.gap_opens = common.gap_extends = std::nullopt;
  if (const auto ends = given.kappas) common.kappa = std::sqrt(ends->low * ends->high);
  if (const auto ends = given.gap_opens) common.gap_open = (ends->low + ends->high) / 2;
  if (const auto ends = given.gap_extends) common.gap_extend = (ends->low + ends->high) / 2;

  std::vector<ScoringOptions> sources;
  const auto add_model = [&](std::optional<std::string> name) {
    ScoringOptions& source = sources.emplace_back(common);
    source.model = std::move(name);
    source.matrix.reset();
    source.match = source.mismatch = std::nullopt;
    if (source.is_learned()) throw OptionError("the learned model has no scores, so it cannot be in a set of scorings");
  };
  const auto add_table = [&](std::optional<std::string> name) {
    ScoringOptions& source = sources.emplace_back(common);
    source.matrix = std::move(name);
    source.model.reset();
    source.kappa = source.pam = std::nullopt;
    source.base_frequencies.clear();
    source.range.reset();
    source.auto_range = false;
  };
  for (std::string& name : listed_in(given.model)) add_model(std::move(name));
  if (!given.model && !names_only_tables(given)) add_model(std::nullopt);
  for (std::string& name : listed_in(given.matrix)) add_table(std::move(name));
  if (!given.matrix && (given.match || given.mismatch)) add_table(std::nullopt);
  for (std::string& name : listed_in(given.scores)) {
    add_table(std::nullopt);
    sources.back().match = sources.back().mismatch = std::nullopt;
    sources.back().scores = std::move(name);
  }
  return sources;
}

}  // namespace

void refuse_lists(const ScoringOptions& given) {
  if (is_list(given.model) || is_list(given.matrix))
    throw OptionError("this command takes one model or matrix; align and posterior take a list");
  if (is_list(given.scores))
    throw OptionError("this command takes one file of scores; align and posterior take a list");
}

bool names_set(const ScoringOptions& given) {
  const bool has_list = is_list(given.model) || is_list(given.matrix) || is_list(given.scores) ||
                        (given.scores && (given.matrix || given.match));
  return given.offers_sets && (has_list || given.wide || given.kappas || given.gap_opens || given.gap_extends ||
                               (given.model && given.has_table()));
}

bool names_only_tables(const ScoringOptions& given) {
  return given.has_table() && !given.model && !given.wide && !given.has_range() && !given.pam && !given.kappa &&
         !given.kappas && given.base_frequencies.empty();
}

ResolvedScoring resolve_set(const ScoringOptions& given, std::span<const Sequence> sequences, const Notes& notes) {
  std::vector<ScoringOptions> sources = sources_of(given);
  ResolvedScoring first = resolve(sources[0], sequences, notes);
  ScoringSet set{.range = first.range.value_or(first.family ? PamRange{first.distance, first.distance} : PamRange{}),
                 .kappa = given.kappas,
                 .gap_open = interval_of(given.gap_open, given.gap_opens),
                 .gap_extend = interval_of(given.gap_extend, given.gap_extends),
                 .mode = first.scoring.mode};
  for (ScoringOptions& source : sources) {
    if (source.match || source.scores) source.alphabet = first.alphabet();
    const ResolvedScoring one = &source == sources.data()
                                    ? first
                                    : resolve(source, sequences.first(source.scores ? sequences.size() : 0), notes);
    if (!one.family) {
      set.matrices.push_back(one.scoring.matrix);
    } else if (given.kappas && given.base_frequencies.empty()) {
      set.models.push_back(RateModel::builtin(source.model.value_or("k80")));  // for its name, which has no kappa
    } else {
      set.models.push_back(one.family->model);
    }
  }
  if (given.wide) {
    const ScoringSet wide = ScoringSet::wide(first.alphabet());
    if (!given.model && !sources[0].kappa && given.base_frequencies.empty()) set.models = wide.models;
    set.gap_open = set.gap_open ? set.gap_open : wide.gap_open;
    set.gap_extend = set.gap_extend ? set.gap_extend : wide.gap_extend;
    sources[0].alphabet = first.alphabet();
    if (const auto ends = set.gap_open) sources[0].gap_open = (ends->low + ends->high) / 2;
    if (const auto ends = set.gap_extend) sources[0].gap_extend = (ends->low + ends->high) / 2;
    first = resolve(sources[0], {}, [](const std::string&) {});
  } else if (given.has_table() && !given.model && !set.models.empty()) {
    notes(fmt::format("a fixed matrix has no distance, so the set also holds the model {}", set.models[0].name()));
  }
  set.corners();  // which checks it
  first.set = std::move(set);
  return first;
}

ScoringSet set_over(const ResolvedScoring& resolved, PamRange range) {
  if (!resolved.set && resolved.family) return ScoringSet::of(*resolved.family, range);
  const auto [open, extend] = resolved.scoring.gaps;
  ScoringSet set = resolved.set.value_or(ScoringSet{.matrices = {resolved.scoring.matrix},
                                                    .gap_open = Interval{open, open},
                                                    .gap_extend = Interval{extend, extend},
                                                    .mode = resolved.scoring.mode});
  set.range = range;
  return set;
}

}  // namespace robustalign::jobs
