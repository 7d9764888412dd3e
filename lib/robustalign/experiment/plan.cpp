#include <robustalign/experiment/plan.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/evaluate/detail/tree_distance.hpp>
#include <robustalign/experiment/outside_program.hpp>
#include <robustalign/report/format.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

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

Plan::Plan(const std::string& config_path, const std::optional<std::string>& data_folder, int threads)
    : config_(detail::TextFile::read(config_path)),
      inputs_(std::filesystem::path(".") / std::filesystem::path(config_path).parent_path(), data_folder) {
  double rows = 0;
  for (const DataSource& source : config_.data) {
    rows += static_cast<double>(data_.emplace_back(open_data(source, config_.seed, inputs_)).size) *
            static_cast<double>(config_.settings.size());
    if (rows > kMostRows)
      throw source.place.error(
          fmt::format("the cases and settings make more than {} rows; split the config", kMostRows));
  }
  for (const DataSet& data : data_) add_engines(data.load(0));
  for (std::size_t data_set = 0; data_set < data_.size(); ++data_set) add_cases(data_set, threads);
  if (cases_.empty()) throw config_.document->root().at("filter").error("no case passes the filter");
}

void Plan::add_engines(const Case& typical) {
  const auto [first, is_new] = first_of_alphabet_.emplace(likely_alphabet(typical), engines_.size());
  if (!is_new) return engines_.push_back(engines_[first->second]);
  auto& engines = engines_.emplace_back();
  for (const Setting& setting : config_.settings) {
    std::shared_ptr<Engine> engine = setting.engine.empty() ? nullptr : make_engine(setting.engine);
    engines.push_back(engine);
    if (!engine) continue;
    jobs::Options options;
    engine->declare(options);
    inputs_.apply(options, setting.fixed);
    inputs_.apply(options, setting.swept);
    try {
      engine->prepare(typical.sequences);
    } catch (const Error& wrong) {
      throw setting.place.error(wrong.what());
    }
  }
}

void Plan::add_cases(std::size_t data_set, int threads) {
  const DataSource& source = config_.data[data_set];
  detail::parallel_in_order(data_[data_set].size, threads, [&](std::size_t index) -> detail::Delivery {
    const Case given = data_[data_set].load(index);
    Entry entry{data_set, index, given.name, properties_of(given)};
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
    return [this, entry = std::move(entry)] { cases_.push_back(entry); };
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
    for (const OptionValues* values : {&setting.fixed, &setting.swept}) {
      for (const OptionValue& value : *values) how += fmt::format(" --{}={}", value.name, value.value);
    }
    if (!setting.engine.empty() && !setting.command.empty()) how += ", after " + detail::join(setting.command, " ");
    text += detail::printable(fmt::format("  {}: {}", setting.label(), how)) + '\n';
  }
  if (!config_.tree_command.empty())
    text += "Trees: " + detail::printable(detail::join(config_.tree_command, " ")) + '\n';
  return text + fmt::format("Measures: {}\n\n{} cases at {} settings make {} rows.\n",
                            detail::join(config_.measures, ", "), cases_.size(), config_.settings.size(), rows());
}

Outcome Plan::run(std::size_t row, const std::filesystem::path& scratch) const {
  const std::size_t number = row / config_.settings.size();
  const std::size_t setting = row % config_.settings.size();
  const Entry& entry = cases_[number];
  Case given = data_[entry.data_set].load(entry.index);
  const std::filesystem::path own_scratch = scratch / std::to_string(row);
  if (!config_.tree_command.empty() && given.tree) {
    given.tree_error = [&, truth = *given.tree](const MultipleAlignment& rows) {
      return detail::tree_distance(truth,
                                   outside_tree(config_.tree_command, rows, inputs_.config_folder(), own_scratch));
    };
  }
  Measures measures;
  // A program's own failure is in its result. What it throws, such as a full disk, is ours and stops the run.
  const std::shared_ptr<const Engine>& engine = engines_[entry.data_set][setting];
  const OutsideRun outside = config_.settings[setting].command.empty()
                                 ? OutsideRun{"ok"}
                                 : run_outside(config_.settings[setting], given, inputs_.config_folder(), own_scratch);
  Outcome outcome{outside.status, {}, outside.cpu_seconds, outside.remark};
  given.aligned = outside.rows;
  const double started = thread_seconds();
  try {
    if (engine && outside.status == "ok") {
      measures = engine->run(given, config_.seed + detail::Random::mix(number));
      if (measures.contains("complete") && measures["complete"] == 0) outcome.status = "incomplete";
      outcome.cpu_seconds += thread_seconds() - started;
    } else if (outside.status == "ok") {
      measure_alignment(given, outside.rows, outside.confidence, measures);
      if (given.tree_error) measures["tree_error"] = given.tree_error(outside.rows);
    }
  } catch (const Error& wrong) {
    outcome.status = fmt::format("failed: {}", wrong.what());
  }
  for (const std::string& name : config_.recorded)
    outcome.values.push_back(measures.contains(name) ? measures[name] : NAN);
  return outcome;
}

}  // namespace robustalign::experiment
