#include <robustalign/experiment/journal.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <fstream>

namespace robustalign::experiment {
namespace {

std::optional<Shard> to_shard(std::string_view number, std::string_view count) {
  const std::int64_t k = detail::to_integer(number).value_or(0);
  const std::int64_t n = detail::to_integer(count).value_or(0);
  if (k < 1 || k > n || n > 100'000) return std::nullopt;
  return Shard{static_cast<std::size_t>(k), static_cast<std::size_t>(n)};
}

double stored_number(std::string_view text) {
  return detail::to_double(text).value_or(0);
}

}  // namespace

std::string Shard::file_name() const {
  return fmt::format("{}-of-{}.log", number, count);
}

std::optional<Shard> Shard::of_file_name(std::string_view name) {
  const std::vector<std::string_view> parts = detail::words(name, "-.");
  const std::optional<Shard> shard = parts.size() == 4 ? to_shard(parts[0], parts[2]) : std::nullopt;
  return shard && shard->file_name() == name ? shard : std::nullopt;
}

Shard Shard::parse(std::string_view text) {
  const std::vector<std::string_view> parts = detail::split(text, '/');
  if (const std::optional<Shard> shard = parts.size() == 2 ? to_shard(parts[0], parts[1]) : std::nullopt) return *shard;
  throw OptionError(fmt::format("expected K/N with K from 1 to N, such as 2/8, not {}", detail::quote(text)));
}

// A line: checksum of the rest, row, status, CPU seconds, remark, the measures, and if settings are
// compared, the alignment; between tabs.
//
// Lines are only appended, so a kill can damage only the last. The first `length` bytes are always whole lines with
// right checksums; a line that ends at the end of the file has no newline, and is not whole. Reading stops at the
// first bad line, and the rows from there on are done again.
std::size_t read_journal(std::istream&& file, const Config& config, Outcomes& outcomes) {
  const std::size_t measures = config.recorded.size();
  constexpr std::size_t kBeforeMeasures = 5;
  std::size_t length = 0;
  for (std::string line; std::getline(file, line) && !file.eof(); length += line.size() + 1) {
    const std::vector<std::string_view> fields = detail::split(line, '\t');
    if (fields.size() != kBeforeMeasures + measures + (config.compares_settings() ? 1 : 0) ||
        fields[0] != crc_of(std::string_view(line).substr(fields[0].size())))
      break;
    const auto row = static_cast<std::size_t>(detail::to_integer(fields[1]).value_or(-1));
    if (row >= outcomes.size()) break;
    Outcome& outcome =
        outcomes[row].emplace(Outcome{std::string(fields[2]), {}, stored_number(fields[3]), std::string(fields[4])});
    for (const std::string_view field : std::span(fields).subspan(kBeforeMeasures, measures))
      outcome.values.push_back(stored_number(field));
    if (config.compares_settings()) outcome.placement = fields.back();
  }
  return length;
}

Journal::Journal(std::filesystem::path path, const Config& config, Outcomes& outcomes)
    : path_(std::move(path)),
      descriptor_(open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)),
      with_placements_(config.compares_settings()) {
  if (descriptor_ < 0) throw failure();
  // Where the file system has no locks, the run goes on without one.
  const bool taken = flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  // The bad tail is cut off, or the next line would be appended to it and lost too.
  if (taken || ftruncate(descriptor_, static_cast<off_t>(read_journal(std::ifstream(path_), config, outcomes))) != 0) {
    const InputError error =
        taken ? InputError(fmt::format("another run is working on {}", path_.string())) : failure();
    close(descriptor_);
    throw InputError(error);
  }
}

Journal::~Journal() {
  close(descriptor_);
}

void Journal::add(std::size_t row, const Outcome& outcome) {
  std::string line = fmt::format("\t{}\t{}\t{}\t{}", row, detail::printable(outcome.status), outcome.cpu_seconds,
                                 detail::printable(outcome.remark));
  // "{}" reads back as the same double, so a resumed run writes the same tables.
  for (const double value : outcome.values) line += fmt::format("\t{}", value);
  if (with_placements_) line += '\t' + outcome.placement;
  line = crc_of(line) + line + '\n';
  for (std::string_view rest = line; !rest.empty();) {
    const ssize_t written = write(descriptor_, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) throw failure();
    if (written > 0) rest.remove_prefix(written);
  }
}

InputError Journal::failure() const {
  return InputError{fmt::format("cannot write {}: {}", path_.string(), std::generic_category().message(errno))};
}

}  // namespace robustalign::experiment
