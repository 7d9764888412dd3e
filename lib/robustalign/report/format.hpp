#pragma once

#include <robustalign/io/detail/row_source.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

// Views of results. This folder serves the program and is not installed.
namespace robustalign::report {

enum class Format {
  text,
  json,
  tsv,
  fasta,
  clustal,
  stockholm,
  msf,
  phylip,
  nexus,
  a2m,
  a3m,
  pir,
  emboss,
  ncbi,
  svg,
  html
};

// What each kind of result can be written as. The first is the default.
inline const std::vector<Format> kPairFormats{
    Format::text,  Format::json, Format::tsv, Format::fasta, Format::clustal, Format::stockholm, Format::phylip,
    Format::nexus, Format::a2m,  Format::a3m, Format::pir,   Format::emboss,  Format::svg,       Format::html};
inline const std::vector<Format> kFamilyFormats{
    Format::fasta, Format::clustal, Format::stockholm, Format::msf, Format::phylip, Format::nexus, Format::a2m,
    Format::a3m,   Format::pir,     Format::json,      Format::tsv, Format::svg,    Format::html};
inline const std::vector<Format> kAssessmentFormats = [] {
  std::vector<Format> formats = kFamilyFormats;
  formats.insert(formats.begin(), Format::text);
  return formats;
}();
inline const std::vector<Format> kRowFormats{Format::fasta,  Format::clustal, Format::stockholm, Format::msf,
                                             Format::phylip, Format::nexus,   Format::a2m,       Format::a3m,
                                             Format::pir,    Format::json};
inline const std::vector<Format> kFoldingFormats{Format::text,      Format::json, Format::tsv,
                                                 Format::stockholm, Format::svg,  Format::html};
inline const std::vector<Format> kMatrixFormats{Format::ncbi, Format::json, Format::tsv};

std::string name_of(Format format);
/// In lower case, and the one before any .gz.
std::string extension_of(std::string_view path);
/// By the extension of a file's name.
std::optional<Format> format_of_path(std::string_view path);
/// Whether a file of this format can hold one result after another.
bool holds_many(Format format);

/// Takes the output piece by piece.
using Sink = detail::TextSink;

/// One thing that a result depends on, for people and for programs.
struct Setting {
  std::string key;
  std::variant<std::string, double, std::vector<double>, std::vector<std::string>> value;
  std::string text;
};
using Settings = std::vector<Setting>;

Setting setting_of(Mode mode);
/// What the learned model used.
Setting evidence_setting(bool coordinates, bool homologs);

/// On one line.
std::string describe(const Settings& settings);

/// For the formats that hold an alignment and nothing of the run.
std::string alignment_file(Format format, const MultipleAlignment& rows, Alphabet alphabet,
                           const StockholmAnnotation& annotation = {});
/// The same, but for Stockholm, a row or a block at a time.
void write_rows(Format format, const detail::RowSource& rows, Alphabet alphabet, const Sink& sink);

/// What comes before the first and after the last result of a run.
std::string document_head(Format format, std::string_view title, std::string_view tsv_columns);
std::string document_tail(Format format);

/// A user's text as one cell that a spreadsheet will not take for a formula.
std::string tsv_cell(std::string_view text);
/// Such as "1 class" and "2 classes".
std::string counted(std::string_view count, std::string_view one, std::string_view many);
std::string counted(std::uint64_t count, std::string_view one, std::string_view many);
/// exp(x), to three digits, however small.
std::string exp_text(double x);

}  // namespace robustalign::report
