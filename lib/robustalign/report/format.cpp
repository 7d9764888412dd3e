#include <robustalign/report/format.hpp>

#include <robustalign/drawing/page.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <filesystem>
#include <numbers>
#include <stdexcept>

namespace robustalign::report {
namespace {

struct Names {
  std::string_view name;
  std::string_view extensions;
};

constexpr std::array<Names, 16> kNames{{{"text", ""},
                                        {"json", "json jsonl"},
                                        {"tsv", "tsv"},
                                        {"fasta", "fa fasta afa fas faa fna"},
                                        {"clustal", "aln clu clustal"},
                                        {"stockholm", "sto stk sth stockholm"},
                                        {"msf", "msf"},
                                        {"phylip", "phy phylip"},
                                        {"nexus", "nex nexus nxs"},
                                        {"a2m", "a2m"},
                                        {"a3m", "a3m"},
                                        {"pir", "pir nbrf"},
                                        {"emboss", "needle water pair"},
                                        {"ncbi", "mat"},
                                        {"svg", "svg"},
                                        {"html", "html htm"}}};

}  // namespace

std::string name_of(Format format) {
  return std::string(kNames.at(static_cast<std::size_t>(format)).name);
}

std::string extension_of(std::string_view path) {
  std::filesystem::path name = detail::to_lower(path);
  if (name.extension() == ".gz") name = name.stem();
  const std::string extension = name.extension().string();
  return extension.empty() ? extension : extension.substr(1);
}

std::optional<Format> format_of_path(std::string_view path) {
  const std::string given = extension_of(path);
  for (std::size_t k = 0; k < kNames.size(); ++k) {
    for (const std::string_view extension : detail::words(kNames[k].extensions)) {
      if (extension == given) return static_cast<Format>(k);
    }
  }
  return std::nullopt;
}

bool holds_many(Format format) {
  return format != Format::svg && format != Format::msf && format != Format::nexus && format != Format::a2m &&
         format != Format::a3m;
}

Setting setting_of(Mode mode) {
  if (mode == Mode::local) return {"mode", "local", "local"};
  return mode == Mode::global ? Setting{"mode", "global", "global, end gaps penalised"}
                              : Setting{"mode", "free_ends", "semi-global, end gaps free"};
}

Setting evidence_setting(bool coordinates, bool homologs) {
  std::vector<std::string> kinds{"sequence"};
  if (coordinates) kinds.emplace_back("coordinates");
  if (homologs) kinds.emplace_back("homologs");
  return {"evidence", kinds, kinds.size() > 1 ? "with " + detail::join(std::span(kinds).subspan(1), " and ") : ""};
}

std::string describe(const Settings& settings) {
  std::vector<std::string> parts;
  for (const Setting& setting : settings) {
    if (!setting.text.empty()) parts.push_back(detail::printable(setting.text));
  }
  return detail::join(parts, ", ");
}

std::string alignment_file(Format format, const MultipleAlignment& rows, Alphabet alphabet,
                           const StockholmAnnotation& annotation) {
  if (format == Format::stockholm) return to_stockholm(rows, annotation);
  return detail::written_by(write_rows, format, detail::RowSource::of(rows), alphabet);
}

void write_rows(Format format, const detail::RowSource& rows, Alphabet alphabet, const Sink& sink) {
  switch (format) {
    case Format::fasta:
      for (std::size_t k = 0; k < rows.size(); ++k)
        sink(to_fasta(std::array{Sequence{rows.names[k].name, rows.whole(k)}}));
      return;
    case Format::clustal:
      return detail::write_clustal(rows, alphabet, sink);
    case Format::msf:
      return detail::write_msf(rows, alphabet, sink);
    case Format::phylip:
      return detail::write_phylip(rows, sink);
    case Format::nexus:
      return detail::write_nexus(rows, alphabet, sink);
    case Format::a2m:
      return detail::write_a2m(rows, sink);
    case Format::a3m:
      return detail::write_a3m(rows, sink);
    case Format::pir:
      return detail::write_pir(rows, alphabet, sink);
    default:
      throw std::logic_error(name_of(format) + " is no alignment format");
  }
}

std::string document_head(Format format, std::string_view title, std::string_view tsv_columns) {
  if (format == Format::html) return drawing::page_head(title);
  if (format == Format::emboss)
    return fmt::format("{0:#>40}\n# Program: robustalign\n# Align_format: srspair\n{0:#>40}\n\n", "");
  return format == Format::tsv ? std::string(tsv_columns) + '\n' : "";
}

std::string document_tail(Format format) {
  if (format == Format::html) return drawing::page_tail();
  return format == Format::emboss ? fmt::format("#{0:->39}\n#{0:->39}\n", "") : "";
}

std::string tsv_cell(std::string_view text) {
  const bool looks_active =
      !text.empty() && std::string_view("=+-@\"").find(detail::trim(text).substr(0, 1)) != std::string_view::npos;
  return (looks_active ? "'" : "") + detail::printable(text);
}

std::string counted(std::string_view count, std::string_view one, std::string_view many) {
  return fmt::format("{} {}", count, count == "1" ? one : many);
}

std::string counted(std::uint64_t count, std::string_view one, std::string_view many) {
  return counted(std::to_string(count), one, many);
}

std::string exp_text(double x) {
  if (x > -700) return fmt::format("{:.3g}", std::exp(x));
  const double decades = std::floor(x / std::numbers::ln10);
  return fmt::format("{:.3g}e{:.0f}", std::exp(x - decades * std::numbers::ln10), decades);
}

}  // namespace robustalign::report
