#pragma once

#include <robustalign/jobs/family/family_job.hpp>
#include <robustalign/report/format.hpp>
#include <robustalign/report/json_writer.hpp>

namespace robustalign::report {

/// A result of `msa` or `assess`, with all that its formats show.
struct FamilyView {
  const FamilyAlignment& alignment;
  Settings settings;
  std::span<const jobs::BlockMarkup> given_markup;
  std::vector<std::string> notes;
  /// The columns' confidences as a last row of digits, as Probalign's -showPP adds it.
  bool with_confidence_row = false;
};

/// As JSON and Python spell them.
const char* kind_name(OddStretch::Kind kind);
const char* kind_name(CodingFault::Kind kind);

/// Whether write_family() needs the confidences for it.
bool shows_confidence(Format format);
/// All but SVG stream or are compact, and so take no room for the gaps.
void write_family(Format format, const FamilyView& view, const Sink& sink);
inline constexpr std::string_view kMsaColumns =
    "name\tposition\tresidue\tcolumn\tconfidence\tcolumn_confidence\tstable";

/// For an alignment with no confidences: a sample, or a simulation's truth.
std::string rows_text(Format format, const MultipleAlignment& rows, Alphabet alphabet, const Settings& settings);
JsonObject rows_json(const MultipleAlignment& rows, const Settings& settings);

/// The answers to --residue, as text, JSON or TSV.
std::string partners_report(Format format, std::span<const jobs::PartnersInFamily> answers, const Settings& settings);
inline constexpr std::string_view kPartnerColumns =
    "name_a\tposition_a\tnumber_a\tresidue_a\tname_b\tposition_b\tnumber_b\tresidue_b\tcolumn\tprobability";

/// A table of the kept columns, and the column that each one was.
std::string column_map(const FamilyAlignment& alignment);

Settings settings_of(const MsaOptions& options);

/// Up to `count` columns of a row, from `first`.
std::string columns_of_row(const FamilyAlignment& alignment, std::size_t row, std::size_t first, std::size_t count);
/// One for each row, with no residues.
std::vector<Sequence> row_names(const FamilyAlignment& alignment);

/// With our confidences, and the given annotation in the columns where it now belongs.
void write_family_stockholm(const FamilyView& view, const Sink& sink);

/// The worst sequences and regions of an assessed alignment, and where our own differs.
std::string assessment_text(const FamilyAlignment& alignment);

/// For an alignment that has base pairs: SVG, or a section of a page.
std::string consensus_picture(Format format, const FamilyAlignment& alignment, const Settings& settings);

/// Such as "8 sequences in 163 columns".
std::string family_title(const FamilyAlignment& alignment);
/// A section of a page.
std::string family_page(const FamilyView& view);
/// SVG, wrapped to a page's width: residues shaded by their confidence, under a track for the columns. Codons are
/// never wrapped, and have their translation.
std::string msa_picture(const FamilyAlignment& alignment, std::string caption);

}  // namespace robustalign::report
