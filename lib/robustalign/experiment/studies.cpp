#include <robustalign/experiment/studies.hpp>

#include <robustalign/experiment/config.hpp>
#include <robustalign/io/read.hpp>

#include <fmt/format.h>

#include <filesystem>

namespace robustalign::experiment {

std::vector<std::string> study_names() {
  return {"temperature", "pam", "gap-open"};
}

detail::TextFile study_config(const std::string& study, const std::string& sequences_path) {
  const std::filesystem::path path = std::filesystem::absolute(sequences_path).lexically_normal();
  if (std::error_code ignored; sequences_path == "-" || (exists(path, ignored) && !is_regular_file(path, ignored)))
    throw InputError("a study reads its sequences more than once, so it needs a file and not a pipe");
  const std::size_t count = read_sequences(sequences_path).sequences.size();
  if (count < 2) throw InputError(fmt::format("{} holds one sequence, and a study needs two or more", sequences_path));
  const std::string engine = count == 2 ? "posterior" : "msa";
  // A temperature alone would swap the default model of msa for another.
  const bool is_learned = engine == "msa" && study == "temperature";
  Json method{{"engine", engine}};
  if (is_learned) method["options"] = {{"model", "learned"}};
  const auto [values, usual] = is_learned               ? std::pair(Json{0.4, 0.6, 0.8, 1, 1.25, 1.5, 2}, 1)
                               : study == "temperature" ? std::pair(Json{0.25, 0.5, 0.75, 1, 1.25, 1.5, 2}, 1)
                               : study == "pam"         ? std::pair(Json{30, 60, 120, 180, 250, 350}, 180)
                                                        : std::pair(Json{10, 15, 20, 25, 30}, 20);
  const Json config{
      {"format", kConfigFormat},
      {"title", fmt::format("How the alignment of {} changes with --{}", path.filename().string(), study)},
      {"data", {{{"name", path.filename().string()}, {"files", {path.string()}}}}},
      {"methods", Json::array({method})},
      {"sweep", {{study, values}}},
      {"baseline", fmt::format("{} {}={}", engine, study, usual)},
      {"measures", names_of(std::array{measure::kAgreement, measure::kColumnAgreement, measure::kSharedPairs,
                                       measure::kSharedColumns, measure::kGaps})}};
  return {"study.json", config.dump(2, ' ', true, Json::error_handler_t::replace) + '\n'};
}

}  // namespace robustalign::experiment
