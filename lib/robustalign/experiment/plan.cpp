#include <robustalign/experiment/plan.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/evaluate/detail/tree_distance.hpp>
#include <robustalign/experiment/alignment_measures.hpp>
#include <robustalign/experiment/functions.hpp>
#include <robustalign/experiment/stability.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ctime>

namespace robustalign::experiment {
namespace {

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

/// Only a first guess, for sharing engines; the engines make their own, and report a mix.
Alphabet likely_alphabet(const Case& given) {
  try {
    return guess_alphabet(given.sequences);
  } catch (const InputError&) {
    return Alphabet::protein;
  }
}

}  // namespace

bool passes(const Properties& properties, std::span<const Condition> conditions) {
  return std::ranges::all_of(conditions, [&](const Condition& c) {
    return properties[c.property] >= c.least && properties[c.property] <= c.most;
  });
}

Plan::Plan(detail::TextFile config, const std::optional<std::string>& data_folder, int threads)
    : inputs_(std::filesystem::path(".") / std::filesystem::path(config.name()).parent_path(), data_folder),
      config_(std::move(config)) {
  double rows = 0;
  for (const DataSource& source : config_.data) {
    rows += static_cast<double>(data_.emplace_back(open_data(source, config_.seed, inputs_)).size) *
            static_cast<double>(config_.settings.size());
    if (rows > kMostRows)
      throw source.place.error(
          fmt::format("the cases and settings make more than {} rows; split the config", kMostRows));
  }
  for (std::size_t data_set = 0; data_set < data_.size(); ++data_set) add_cases(data_set, threads);
  note_doubts();
  if (cases_.empty())
    throw config_.document->root().at("filter").error("no case passes the filter" +
                                                      (notes_.empty() ? "" : "; " + notes_[0]));
}

void Plan::add_note(std::string note) {
  if (std::ranges::count(notes_, note) == 0) notes_.push_back(std::move(note));
}

void Plan::note_doubts() {
  const std::size_t identity = std::ranges::find(property_names(), "identity") - property_names().begin();
  const auto in_percent = [](double value) { return value > 1 && std::isfinite(value); };
  std::vector<Condition> conditions = config_.filter;
  for (const Subset& subset : config_.subsets)
    conditions.insert(conditions.end(), subset.conditions.begin(), subset.conditions.end());
  for (const Grouping& grouping : config_.group_by) {
    if (grouping.property) conditions.push_back({*grouping.property, 0, grouping.breaks.back()});
  }
  const auto is_mistaken = [&](const Condition& condition) {
    return condition.property == identity && (in_percent(condition.least) || in_percent(condition.most));
  };
  if (std::ranges::any_of(conditions, is_mistaken))
    notes_.insert(notes_.begin(), "identity is a fraction from 0 to 1, so 30% is 0.3");
  std::vector<Measure> lacking;
  std::ranges::copy_if(config_.measures, std::back_inserter(lacking),
                       [](const Measure& measure) { return measure.needs == Needs::reference; });
  if (!any_reference_ && !cases_.empty() && !lacking.empty()) {
    add_note(
        fmt::format("the data has no reference, so {} will be NA; the measure {} compares the settings with "
                    "each other, and needs none",
                    detail::join(names_of(lacking), ", "), measure::kAgreement.name));
  }
}

void Plan::check_programs() const {
  const auto check = [&](const std::vector<std::string>& command, const Node& place) {
    if (!command.empty() && !can_start(command[0], inputs_.config_folder()))
      throw place.error(fmt::format("there is no program {} to run", detail::quote(command[0])));
  };
  for (const Setting& setting : config_.settings) check(setting.command, setting.place);
  if (!config_.tree_command.empty()) check(config_.tree_command, config_.document->root().at("tree_command"));
}

void Plan::add_engines(const Case& typical, Alphabet alphabet, bool is_first) {
  const auto [entry, is_new] = engines_.try_emplace(alphabet, config_.settings.size());
  for (std::size_t k = 0; is_new && k < config_.settings.size(); ++k) {
    const Setting& setting = config_.settings[k];
    if (setting.engine.empty()) continue;
    const std::shared_ptr<Engine> engine = make_engine(setting.engine);
    const std::string owner = "the engine " + setting.engine;
    jobs::Options options;
    engine->declare(options);
    inputs_.apply(options, setting.engine_options(), owner);
    try {
      engine->prepare(typical.sequences, [&](const std::string& note) {
        if (!note.starts_with("the letters were read as"))
          add_note(fmt::format("{}: {}", detail::printable(setting.method), note));
      });
      entry->second[k].engine = engine;
    } catch (const Error& wrong) {
      if (is_first) throw setting.place.error(fmt::format("for {}, {}", owner, wrong.what()));
      entry->second[k].refusal = fmt::format("failed: it is not for the {} alphabet", detail::name_of(alphabet));
    }
  }
}

void Plan::add_cases(std::size_t data_set, int threads) {
  const DataSource& source = config_.data[data_set];
  const Case first = data_[data_set].load(0);
  add_engines(first, likely_alphabet(first), true);
  detail::parallel_in_order(data_[data_set].size, threads, [&](std::size_t index) -> detail::Delivery {
    const Case given = data_[data_set].load(index);
    Entry entry{data_set, index, given.name, properties_of(given), likely_alphabet(source.simulation ? first : given)};
    if (!passes(entry.properties, config_.filter)) return [] {};
    try {
      detail::match_rows(given.reference, given.sequences);
    } catch (const InputError& wrong) {
      throw source.place.error(
          fmt::format("case {} does not agree with its reference: {}", detail::quote(given.name), wrong.what()));
    }
    for (const Setting& setting : config_.settings) {
      const std::size_t needed = sequences_needed(setting.engine);
      if (needed == 0 || needed == given.sequences.size()) continue;
      throw source.place.error(
          fmt::format(R"(case {} has {} sequences, and the engine {} needs {}; files can be given "pairs": "all")",
                      detail::quote(given.name), given.sequences.size(), setting.engine, needed));
    }
    return [this, entry = std::move(entry), has_reference = !given.reference.empty()] {
      cases_.push_back(entry);
      any_reference_ |= has_reference;
      if (!engines_.contains(entry.alphabet)) add_engines(load(cases_.size() - 1), entry.alphabet, false);
    };
  });
}

Json Plan::identity() const {
  Json::object_t checksums;  // filled in order, since looking each key up would take the square of their number
  for (const auto& [name, checksum] : inputs_.checksums()) checksums.Container::emplace_back(name, checksum);
  return {{"config", config_.resolved()}, {"inputs", std::move(checksums)}};
}

std::string Plan::describe() const {
  std::vector<std::size_t> counts(data_.size());
  for (const Entry& entry : cases_) ++counts[entry.data_set];
  std::string text = detail::printable(config_.title) + "\n\nData:\n";
  for (std::size_t k = 0; k < data_.size(); ++k)
    text += fmt::format("  {}: {} of {} cases\n", detail::printable(config_.data[k].name), counts[k], data_[k].size);
  text += "Settings:\n";
  for (const Setting& setting : config_.settings) {
    std::string how = setting.engine.empty() ? detail::join(setting.command, " ") : "robustalign " + setting.engine;
    if (!setting.function.empty()) how = "the Python function " + setting.function;
    for (const OptionValue& value : setting.engine_options()) how += fmt::format(" --{}={}", value.name, value.value);
    if (!setting.engine.empty() && !setting.command.empty()) how += ", after " + detail::join(setting.command, " ");
    text += detail::printable(fmt::format("  {}: {}", setting.label(), how)) + '\n';
  }
  if (!config_.tree_command.empty())
    text += "Trees: " + detail::printable(detail::join(config_.tree_command, " ")) + '\n';
  return text + fmt::format("Measures: {}\n\n{} cases at {} settings make {} rows.\n",
                            detail::join(names_of(config_.measures), ", "), cases_.size(), config_.settings.size(),
                            rows());
}

Outcome Plan::run(std::size_t row, const std::filesystem::path& scratch, const CallFunction& call) const {
  const std::size_t number = row / config_.settings.size();
  const std::size_t setting = row % config_.settings.size();
  const Entry& entry = cases_[number];
  Case given = load(number);
  const std::filesystem::path own_scratch = scratch / std::to_string(row);
  if (!config_.tree_command.empty() && given.tree) {
    given.tree_error = [&, truth = *given.tree](const MultipleAlignment& rows) {
      return detail::tree_distance(truth,
                                   outside_tree(config_.tree_command, rows, inputs_.config_folder(), own_scratch));
    };
  }
  Measures measures;
  // A program's own failure is in its result. What it throws, such as a full disk, is ours and stops the run.
  const auto& [engine, refusal] = engines_.at(entry.alphabet)[setting];
  const Setting& how = config_.settings[setting];
  const OutsideRun outside = !how.function.empty() ? run_function(call, how, given)
                             : how.command.empty() || !refusal.empty()
                                 ? OutsideRun{refusal.empty() ? "ok" : refusal}
                                 : run_outside(how, given, inputs_.config_folder(), own_scratch);
  Outcome outcome{outside.status, {}, outside.cpu_seconds, outside.remark};
  given.aligned = outside.rows;
  if (config_.compares_settings())
    given.keep_placement = [&](const Placement& placement) { outcome.placement = placement_text(placement); };
  MultipleAlignment rows;
  if (config_.has_functions()) given.keep_rows = [&](const MultipleAlignment& made) { rows = made; };
  const double started = thread_seconds();
  try {
    if (engine && outside.status == "ok") {
      // The seed depends on the case alone, and not on the setting, the shard or the thread.
      measures = engine->run(given, config_.seed + detail::Random::mix(number));
      if (measures.contains(measure::kComplete) && measures[measure::kComplete] == 0) outcome.status = "incomplete";
      outcome.cpu_seconds += thread_seconds() - started;
    } else if (outside.status == "ok") {
      measure_alignment(given, outside.rows, outside.confidence, measures);
      if (given.tree_error) measures[measure::kTreeError] = given.tree_error(outside.rows);
    }
    for (const Measure& measure : config_.measures) {
      if (measure.is_function && !rows.empty()) measures[measure] = measure_by_function(call, measure, given, rows);
    }
  } catch (const Error& wrong) {
    outcome.status = fmt::format("failed: {}", wrong.what());
  }
  for (const Measure& measure : config_.recorded)
    outcome.values.push_back(measures.contains(measure) ? measures[measure] : NAN);
  return outcome;
}

}  // namespace robustalign::experiment
