#include <robustalign/experiment/runner.hpp>

#include <robustalign/experiment/charts.hpp>
#include <robustalign/experiment/report_page.hpp>
#include <robustalign/experiment/stability.hpp>
#include <robustalign/experiment/studies.hpp>
#include <robustalign/experiment/tables.hpp>
#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <mutex>
#include <set>

namespace robustalign::experiment {
namespace {

namespace fs = std::filesystem;

detail::TextFile config_of(const Request& request) {
  if (request.config_text) return {request.config, *request.config_text};
  return request.study ? study_config(*request.study, request.config) : detail::TextFile::read(request.config);
}

/// Returns the release that began the folder. Throws unless its manifest is this plan's.
std::string check_manifest(const fs::path& folder, const Plan& plan) {
  const detail::TextFile file = detail::TextFile::read((folder / "manifest.json").string());
  // From its own bytes, since a TextFile makes odd spaces plain. With sorted keys, since their order is of no account
  // and there may be very many inputs.
  const nlohmann::json manifest = nlohmann::json::parse(std::ifstream(folder / "manifest.json"), nullptr, false);
  if (!manifest.is_object() || !manifest.contains("format") || !manifest["format"].is_number_integer())
    throw file.error("this is no manifest of an experiment");
  if (manifest["format"] > kFolderFormat) throw file.error("this folder was made by a later release");
  const nlohmann::json identity = plan.identity();
  for (const auto& [key, what] :
       {std::pair("config", "another config"), std::pair("inputs", "this config, but of other input files")}) {
    if (manifest.value(key, nlohmann::json()) != identity[key])
      throw InputError(fmt::format("{} holds the results of {}; give another --out", folder.string(), what));
  }
  const nlohmann::json version = manifest.value("version", nlohmann::json());
  return version.is_string() ? version.get<std::string>() : "";
}

/// Makes the folder this plan's, unless it is something else's.
std::string claim(const fs::path& folder, const Plan& plan, const std::string& version = ROBUSTALIGN_VERSION) {
  fs::create_directories(folder);
  // Looked for before the manifest, which another shard may be writing at this moment.
  const bool used =
      std::ranges::any_of(std::array{"results.tsv", "summary.tsv", "tests.tsv", "timings.tsv", "report.html"},
                          [&](const char* name) { return fs::exists(folder / name); });
  if (!fs::exists(folder / "manifest.json")) {
    if (used ||
        (fs::exists(folder / "shards") && !fs::is_empty(folder / "shards") && !fs::exists(folder / "manifest.json"))) {
      throw InputError(fmt::format("{} holds results with no manifest; give another --out", folder.string()));
    }
    Json manifest{{"format", kFolderFormat}, {"version", version}};
    manifest.update(plan.identity());
    detail::write_file((folder / "manifest.json").string(),
                       manifest.dump(1, ' ', false, Json::error_handler_t::replace) + '\n');
  }
  return check_manifest(folder, plan);
}

/// The exact engines keep their values from release to release, so their rows may be mixed.
bool depends_on_release(const Config& config) {
  return std::ranges::any_of(
      config.settings, [](const Setting& setting) { return setting.engine == "msa" || setting.engine == "assess"; });
}

void require_good_rows(const Config& config, const Outcomes& outcomes) {
  std::set<std::string_view> good;
  for (std::size_t row = 0; row < outcomes.size(); ++row) {
    if (outcomes[row].value().is_good()) good.insert(config.settings[row % config.settings.size()].method);
  }
  for (std::size_t k = 0; k < config.settings.size(); ++k) {
    if (good.contains(config.settings[k].method)) continue;
    throw InputError(fmt::format("the method {} has no good row; its first is {}",
                                 detail::quote(config.settings[k].method),
                                 detail::printable(outcomes[k].value().status)));
  }
}

void finish(const Request& request, const Plan& plan, Outcomes& outcomes) {
  if (plan.config().compares_settings()) compare_settings(plan, outcomes, request.threads);
  const std::vector<GroupSummary> groups = summarise(plan, outcomes, request.threads);
  const fs::path report = fs::path(request.out) / "report.html";
  detail::write_file(report.string(), report_page(plan, outcomes, groups));
  detail::write_file((fs::path(request.out) / kTimesPicture).string(), times_picture(plan, outcomes, groups[0]));
  write_tables(request.out, plan, outcomes, groups);
  const auto troubled = std::ranges::count_if(
      outcomes, [](const std::optional<Outcome>& outcome) { return outcome.value().status != "ok"; });
  if (troubled > 0)
    request.notes(
        fmt::format("{} of {} rows are not ok; the status column of results.tsv says why", troubled, outcomes.size()));
  request.finished(fmt::format("wrote {} rows, and {}", outcomes.size(), report.string()));
  require_good_rows(plan.config(), outcomes);
}

std::vector<std::size_t> rows_to_do(const Plan& plan, Shard shard, const Outcomes& outcomes) {
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < outcomes.size(); ++row) {
    if (!outcomes[row] && shard.has_case(row / plan.config().settings.size())) rows.push_back(row);
  }
  return rows;
}

/// The journal of each shard, by its number.
std::vector<fs::path> find_shards(const std::vector<std::string>& folders) {
  std::vector<fs::path> journals;
  for (const std::string& folder : folders) {
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(fs::path(folder) / "shards", ignored)) {
      const std::optional<Shard> shard = Shard::of_file_name(entry.path().filename().string());
      if (!shard) continue;
      if (!journals.empty() && journals.size() != shard->count) {
        throw InputError(fmt::format("there are shards of a split in {} and of a split in {}; remove one kind",
                                     std::min(journals.size(), shard->count), std::max(journals.size(), shard->count)));
      }
      journals.resize(shard->count);
      fs::path& journal = journals[shard->number - 1];
      if (!journal.empty())
        throw InputError(fmt::format("shard {}/{} is repeated: {} and {}", shard->number, shard->count,
                                     journal.string(), entry.path().string()));
      journal = entry.path();
    }
  }
  if (journals.empty()) throw InputError("there are no shards to merge; run them with --shard K/N first");
  if (const auto missing = std::ranges::find(journals, fs::path()); missing != journals.end()) {
    throw InputError(fmt::format("shard {}/{} is missing", missing - journals.begin() + 1, journals.size()));
  }
  return journals;
}

}  // namespace

void Request::declare(jobs::Options& options) {
  options.push_back(jobs::choice(
      "study", study_names(),
      "In place of a config, give a file of sequences: how much does their alignment change with this option?",
      [this](std::size_t k) { study = study_names()[k]; }));
  options.push_back(jobs::text("data", "DIR", "The folder of benchmarks, which the config calls {data}", data_folder));
  options.push_back(jobs::text("shard", "K/N", "Run only share K of N; shards may use one folder, or one each", shard));
}

std::string dry_run(const Request& request) {
  const Plan plan(config_of(request), request.data_folder, request.threads);
  std::ranges::for_each(plan.notes(), request.notes);
  plan.check_programs();
  return plan.describe();
}

void run(const Request& request) {
  const Shard shard = request.shard ? Shard::parse(*request.shard) : Shard{};
  const detail::TextFile config = config_of(request);
  const Plan plan(config, request.data_folder, request.threads);
  std::ranges::for_each(plan.notes(), request.notes);
  const std::string version = claim(request.out, plan);
  if (const fs::path copy = fs::path(request.out) / config.name(); request.study && !fs::exists(copy))
    detail::write_file(copy.string(), config.text());
  const fs::path shards = fs::path(request.out) / "shards";
  fs::create_directories(shards);
  Outcomes outcomes(plan.rows());
  Journal journal(shards / shard.file_name(), plan.config(), outcomes);
  const std::vector<std::size_t> rows = rows_to_do(plan, shard, outcomes);
  if (!rows.empty() && !request.call && plan.config().has_functions())
    throw InputError("this config has Python functions, so only robustalign.experiment() in Python can run its rows");
  if (!rows.empty() && version != ROBUSTALIGN_VERSION && depends_on_release(plan.config())) {
    throw InputError(fmt::format(
        "release {} began {}, and its multiple alignments may differ from this one's; finish with that release, or "
        "give another --out",
        version, request.out));
  }

  const fs::path scratch = shards / (shard.file_name() + ".work");
  fs::remove_all(scratch);
  std::mutex mutex;
  std::size_t done = 0;
  detail::parallel_for(rows.size(), request.threads, [&](std::size_t k) {
    Outcome outcome = plan.run(rows[k], scratch, request.call);
    const std::scoped_lock lock(mutex);
    journal.add(rows[k], outcome);
    outcomes[rows[k]] = std::move(outcome);
    request.progress(++done, rows.size());
  });
  fs::remove_all(scratch);
  if (!request.shard) finish(request, plan, outcomes);
}

void merge(const Request& request, std::vector<std::string> folders) {
  if (folders.empty()) folders.push_back(request.out);
  const Plan plan(config_of(request), request.data_folder, request.threads);
  const std::string version = check_manifest(folders[0], plan);
  for (const std::string& folder : std::span(folders).subspan(1)) {
    if (check_manifest(folder, plan) != version && depends_on_release(plan.config()))
      throw InputError(fmt::format("{} and {} were made by different releases", folders[0], folder));
  }
  const std::vector<fs::path> journals = find_shards(folders);
  Outcomes outcomes(plan.rows());
  for (const fs::path& journal : journals) read_journal(std::ifstream(journal), plan.config(), outcomes);
  if (const std::vector<std::size_t> left = rows_to_do(plan, {}, outcomes); !left.empty()) {
    throw InputError(fmt::format("shard {}/{} is not finished; run it again",
                                 left[0] / plan.config().settings.size() % journals.size() + 1, journals.size()));
  }
  claim(request.out, plan, version);
  finish(request, plan, outcomes);
}

}  // namespace robustalign::experiment
