#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

namespace robustalign::detail {

Records parse_fastq(const TextFile& file) {
  Records records;
  LineReader lines(file);
  while (const auto header = lines.next_filled()) {
    if (!header->starts_with('@')) throw lines.error("a FASTQ record must begin with '@'");
    Record& record = add_record(records, trim(header->substr(1)), lines);
    std::optional<std::string_view> line;
    while ((line = lines.next()) && !line->starts_with('+')) append_residues(record, *line, lines);
    // Qualities may begin with '@', so only their number tells where the record ends.
    std::size_t qualities = 0;
    while (qualities < record.sequence.residues.size() && (line = lines.next())) qualities += line->size();
    if (qualities != record.sequence.residues.size()) {
      throw lines.error(fmt::format("FASTQ record {} has {} residues and {} qualities", quote(record.sequence.name),
                                    record.sequence.residues.size(), qualities));
    }
  }
  return records;
}

}  // namespace robustalign::detail
