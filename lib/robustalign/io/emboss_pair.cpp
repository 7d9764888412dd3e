// What needle and water write: EMBOSS's pair and srspair layouts.
#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

namespace robustalign::detail {

Parsed parse_emboss_pair(const TextFile& file) {
  Parsed parsed;
  Records rows;
  std::int64_t length = 0;
  std::size_t next_row = 0;
  const auto finish = [&] {
    require_length(rows, length, "the EMBOSS header says", file);
    parsed.add_alignment(std::exchange(rows, {}), file);
    next_row = 0;
  };
  LineReader lines(file);
  while (const auto line = lines.next_filled()) {
    const std::vector<std::string_view> fields = words(*line);
    if (line->starts_with('#')) {
      if (fields.size() < 3) continue;
      if (fields[1] == "Align_format:" && !fields[2].ends_with("pair") && fields[2] != "simple" && fields[2] != "srs")
        throw foreign(file, fmt::format("EMBOSS's layout {} (-aformat pair is read)", quote(fields[2])));
      if (fields[1] == "Aligned_sequences:") finish();
      if (fields[1] == "Length:") length = to_integer(fields[2]).value_or(0);
      if (fields[1] == fmt::format("{}:", rows.size() + 1)) add_record(rows, fields[2], lines);
    } else if (line->find_first_not_of("|:. \t") != std::string_view::npos) {
      // Names are cut short here, so rows are known by their order.
      if (rows.empty() || fields.size() < 3 || !to_integer(fields.back()))
        throw lines.error("a row of an EMBOSS alignment has a name, a position, residues and a position");
      append_residues(rows[next_row++ % rows.size()], fields[fields.size() - 2], lines);
    }
  }
  finish();
  if (parsed.records.empty()) throw foreign(file, "an EMBOSS report with no alignment");
  return parsed;
}

}  // namespace robustalign::detail
