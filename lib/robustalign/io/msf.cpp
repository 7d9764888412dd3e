#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/detail/row_source.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace robustalign {
namespace {

int gcg_checksum(std::string_view row) {
  int sum = 0;
  for (std::size_t k = 0; k < row.size(); ++k)
    sum = (sum + static_cast<int>(k % 57 + 1) * detail::to_upper(row[k])) % 10000;
  return sum;
}

}  // namespace

detail::Records detail::parse_msf(const TextFile& file) {
  LineReader lines(file);
  std::multimap<std::string_view, std::int64_t> lengths;  // by name
  std::optional<std::string_view> line;
  while ((line = lines.next()) && *line != "//") {
    const std::vector<std::string_view> fields = words(*line);
    if (fields.size() < 2 || fields[0] != "Name:") continue;
    const auto length = std::ranges::find(fields, "Len:");
    lengths.emplace(fields[1], fields.end() - length > 1 ? to_integer(length[1]).value_or(0) : 0);
  }
  BlockRows rows;
  while ((line = lines.next())) {
    const std::string_view name = first_word(*line);
    if (has_only_numbers(*line)) {  // blank, or a ruler
      rows.end_block();
    } else if (lengths.contains(name)) {
      rows.add(name, line->substr(name.size()), lines);
    } else {
      throw lines.error(fmt::format("the MSF header has no row named {}", quote(name)));
    }
  }
  Records records = rows.take(file);
  const auto is_full = [&](const Record& record) {
    return std::ssize(record.sequence.residues) >= lengths.lower_bound(record.sequence.name)->second;
  };
  if (records.size() != lengths.size() || !std::ranges::all_of(records, is_full)) {
    throw file.error(
        fmt::format("the alignment is cut short: it lacks part of the {} rows that its header lists", lengths.size()));
  }
  std::size_t columns = 0;  // GCG leaves off the gaps at the end of a row
  for (const Record& record : records) columns = std::max(columns, record.sequence.residues.size());
  if (!records.empty() && columns > kLargestFile / records.size()) require_one_length(records, file);
  for (Record& record : records) record.sequence.residues.resize(columns, '-');
  return records;
}

void detail::write_msf(const RowSource& rows, Alphabet alphabet, const TextSink& sink) {
  constexpr std::size_t kBlock = 50;
  constexpr std::size_t kGroup = 10;
  const std::vector<std::string> names = distinct_names(rows.names);
  const std::size_t width = widest(names) + 2;
  const auto dotted = [](std::string letters) {
    std::ranges::replace(letters, '-', '.');
    return letters;
  };
  std::string listing;
  int total = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const int checksum = gcg_checksum(dotted(rows.whole(k)));
    total = (total + checksum) % 10000;
    listing +=
        fmt::format(" Name: {} Len: {:5}  Check: {:4}  Weight: 1.00\n", pad(names[k], width), rows.width, checksum);
  }
  const bool protein = alphabet == Alphabet::protein;
  sink(fmt::format("!!{}_MULTIPLE_ALIGNMENT 1.0\n\n  alignment MSF: {}  Type: {}  Check: {} ..\n\n{}\n//\n",
                   protein ? "AA" : "NA", rows.width, protein ? 'P' : 'N', total, listing));
  for (std::size_t start = 0; start < rows.width; start += kBlock) {
    sink("\n");
    for (std::size_t k = 0; k < rows.size(); ++k) {
      const std::string letters = dotted(rows.columns(k, start, kBlock));
      std::string line = pad(names[k], width);
      for (std::size_t group = 0; group < letters.size(); group += kGroup) line += ' ' + letters.substr(group, kGroup);
      sink(line + '\n');
    }
  }
  sink("\n");
}

std::string to_msf(const MultipleAlignment& rows, Alphabet alphabet) {
  return detail::written_by(detail::write_msf, detail::RowSource::of(rows), alphabet);
}

}  // namespace robustalign
