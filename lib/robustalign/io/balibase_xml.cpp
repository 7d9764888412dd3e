#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <array>

namespace robustalign::detail {
namespace {

/// Removes the next element of this name from `text`, with all before it, and gives its content.
std::optional<std::string_view> take_element(std::string_view& text, const std::string& name, const TextFile& file) {
  const std::size_t start = text.find("<" + name + ">");
  if (start == std::string_view::npos) return std::nullopt;
  text.remove_prefix(start + name.size() + 2);
  const std::size_t end = text.find("</" + name + ">");
  if (end == std::string_view::npos) throw file.error(fmt::format("the XML is cut short: a <{}> has no end", name));
  const std::string_view content = text.substr(0, end);
  text.remove_prefix(end);
  return trim(content);
}

std::string unescape(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, char>, 5> kEntities{
      {{"&amp;", '&'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&quot;", '"'}, {"&apos;", '\''}}};
  std::string plain;
  while (!text.empty()) {
    std::pair<std::string_view, char> found{text.substr(0, 1), text[0] == '\n' ? ' ' : text[0]};
    for (const auto& entity : kEntities) {
      if (text.starts_with(entity.first)) found = entity;
    }
    plain += found.second;
    text.remove_prefix(found.first.size());
  }
  return plain;
}

void mark_core(Records& records, std::string_view scores, const TextFile& file) {
  const std::vector<std::string_view> marks = words(scores);
  require_length(records, std::ssize(marks), "the core marks have", file);
  for (Record& record : records) {
    std::string& row = record.sequence.residues;
    for (std::size_t k = 0; k < row.size(); ++k) row[k] = marks[k] == "1" ? to_upper(row[k]) : to_lower(row[k]);
  }
}

}  // namespace

Records parse_balibase_xml(const TextFile& file) {
  const std::size_t end = file.text().find("</macsim>");
  if (end == std::string_view::npos) throw file.error("the XML is cut short: <macsim> has no end");
  if (file.text().find("<macsim>", end) != std::string_view::npos)
    throw file.error("it holds two alignments; give one to a file");
  Records records;
  LineReader lines(file);
  std::string_view rest = file.text();
  while (const auto name = take_element(rest, "seq-name", file)) {
    const auto data = take_element(rest, "seq-data", file);
    if (!data) throw file.error(fmt::format("sequence {} has no <seq-data>", quote(*name)));
    while (lines.number() == 0 || lines.untrimmed().data() + lines.untrimmed().size() < data->data()) lines.next();
    append_residues(add_record(records, unescape(*name), lines), *data, lines);
  }
  while (const auto name = take_element(rest, "colsco-name", file)) {
    const auto scores = take_element(rest, "colsco-data", file);
    if (*name == "coreblock" && scores) mark_core(records, *scores, file);
  }
  return records;
}

}  // namespace robustalign::detail
