#include <robustalign/experiment/inputs.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <fstream>

namespace robustalign::experiment {
namespace {

constexpr std::string_view kDataPrefix = "{data}/";

uLong continue_crc(uLong crc, std::string_view bytes) {
  return crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace

std::string crc_of(std::string_view bytes) {
  return fmt::format("{:08x}", continue_crc(0, bytes));
}

std::filesystem::path Inputs::locate(const std::string& name, const Node& place) const {
  if (!name.starts_with(kDataPrefix)) return config_folder_ / name;
  if (!data_folder_) throw place.error("this needs the folder that holds the benchmarks; give it with --data");
  return *data_folder_ / name.substr(kDataPrefix.size());
}

std::string Inputs::use(const std::string& name, const Node& place) {
  std::string path = locate(name, place).string();
  if (checksums_.contains(name)) return path;
  std::error_code ignored;
  std::ifstream file(path, std::ios::binary);
  if (!file || !std::filesystem::is_regular_file(path, ignored))
    throw place.error(fmt::format("there is no file {} to read", detail::quote(path)));
  uLong crc = 0;
  std::size_t size = 0;
  for (std::array<char, 1 << 14> chunk; file.read(chunk.data(), chunk.size()).gcount() > 0; size += file.gcount()) {
    crc = continue_crc(crc, {chunk.data(), static_cast<std::size_t>(file.gcount())});
  }
  checksums_[name] = fmt::format("crc32 {:08x}, {} bytes", crc, size);
  return path;
}

void Inputs::apply(const jobs::Options& options, const OptionValues& values, const std::string& owner) {
  for (const auto& [name, value, place, in_command] : values) {
    const auto option = std::ranges::find(options, name, &jobs::Option::name);
    if (option == options.end()) {
      std::vector<std::string> names(options.size());
      std::ranges::transform(options, names.begin(), &jobs::Option::name);
      throw place.error(fmt::format("{} has no option {}; the nearest is '{}'", owner, detail::quote(name),
                                    detail::nearest_name(name.substr(0, 100), names)));
    }
    std::error_code ignored;
    const bool may_be_file = option->may_name_file() && !value.starts_with('(');
    const bool is_file = may_be_file && (value.find_first_of("./") != std::string::npos ||
                                         std::filesystem::exists(locate(value, place), ignored));
    try {
      option->apply(is_file ? use(value, place) : value);
    } catch (const OptionError& wrong) {
      throw place.error(fmt::format("for {}, {}", owner, wrong.what()));
    }
  }
}

}  // namespace robustalign::experiment
