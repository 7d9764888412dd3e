// The alignments and RNAs in our own JSON, which has one object to a line.
#include <robustalign/io/detail/records.hpp>

#include <nlohmann/json.hpp>

namespace robustalign::detail {

Parsed parse_json_results(const TextFile& file) {
  using Json = nlohmann::json;
  Parsed parsed;
  LineReader lines(file);
  const auto row = [&](const Json& name, const Json& residues) {
    Record record{{name.get<std::string>(), ""}, lines.number()};
    std::erase_if(record.sequence.name, [](char c) { return c == '\n' || c == '\r' || c == '\0'; });
    append_residues(record, residues.get<std::string>(), lines);
    return record;
  };
  try {
    while (const auto line = lines.next_filled()) {
      const Json result = Json::parse(*line);
      Records rows;
      if (result.contains("rows")) {
        for (const Json& entry : result.at("rows")) rows.push_back(row(entry.at("name"), entry.at("row")));
      } else if (result.contains("sequence")) {
        rows.push_back(row(result.at("name"), result.at("sequence")));
      } else {
        for (const Json& entry : result.at("alignments"))
          parsed.add_alignment({row(result.at("name_a"), entry.at("a")), row(result.at("name_b"), entry.at("b"))},
                               file);
      }
      parsed.add_alignment(std::move(rows), file);
    }
  } catch (const Json::exception&) {
    throw foreign(file, "JSON that holds no alignment of robustalign's");
  }
  return parsed;
}

}  // namespace robustalign::detail
