#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/core.h>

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
    const std::string_view name = line->substr(0, line->find_first_of(" \t"));
    if (lengths.contains(name) && line->find_first_not_of("0123456789 \t") != std::string_view::npos) {
      rows.add(name, line->substr(name.size()), lines);
    } else if (line->find_first_not_of("0123456789 \t") == std::string_view::npos) {  // blank, or a ruler
      rows.end_block();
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

std::string to_msf(const MultipleAlignment& rows, Alphabet alphabet) {
  constexpr std::size_t kBlock = 50;
  constexpr std::size_t kGroup = 10;
  const std::vector<std::string> names = detail::distinct_names(rows);
  const std::size_t width = detail::widest(names) + 2;
  const std::size_t columns = rows.empty() ? 0 : rows[0].residues.size();
  std::vector<std::string> dotted;
  std::string listing;
  int total = 0;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    std::ranges::replace(dotted.emplace_back(rows[k].residues), '-', '.');
    total = (total + gcg_checksum(dotted[k])) % 10000;
    listing += fmt::format(" Name: {} Len: {:5}  Check: {:4}  Weight: 1.00\n", detail::pad(names[k], width), columns,
                           gcg_checksum(dotted[k]));
  }
  const bool protein = alphabet == Alphabet::protein;
  std::string text =
      fmt::format("!!{}_MULTIPLE_ALIGNMENT 1.0\n\n  alignment MSF: {}  Type: {}  Check: {} ..\n\n{}\n//\n",
                  protein ? "AA" : "NA", columns, protein ? 'P' : 'N', total, listing);
  for (std::size_t start = 0; start < columns; start += kBlock) {
    text += '\n';
    for (std::size_t k = 0; k < rows.size(); ++k) {
      text += detail::pad(names[k], width);
      for (std::size_t group = start; group < std::min(columns, start + kBlock); group += kGroup) {
        text += ' ' + dotted[k].substr(group, kGroup);
      }
      text += '\n';
    }
  }
  return text + '\n';
}

}  // namespace robustalign
