#pragma once

#include <robustalign/experiment/config.hpp>

#include <filesystem>

namespace robustalign::experiment {

/// Finds the files that a config names, and keeps a checksum of each.
class Inputs {
 public:
  Inputs(std::filesystem::path config_folder, std::optional<std::filesystem::path> data_folder)
      : config_folder_(std::move(config_folder)), data_folder_(std::move(data_folder)) {}

  const std::filesystem::path& config_folder() const { return config_folder_; }
  /// Relative to the config, or to the data folder if it begins with "{data}/".
  std::filesystem::path locate(const std::string& name, const Node& place) const;
  /// Also notes the checksum, under the name as the config has it.
  std::string use(const std::string& name, const Node& place);

  /// Sets options as the command line would. A value that names a file is taken as a path of the config's.
  /// `owner` is such as "the engine msa", for messages.
  void apply(const jobs::Options& options, const OptionValues& values, const std::string& owner);

  /// CRC-32 and size, by name.
  const std::map<std::string, std::string>& checksums() const { return checksums_; }

 private:
  std::filesystem::path config_folder_;
  std::optional<std::filesystem::path> data_folder_;
  std::map<std::string, std::string> checksums_;
};

/// Eight hexadecimal digits.
std::string crc_of(std::string_view bytes);

}  // namespace robustalign::experiment
