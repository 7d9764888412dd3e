#pragma once

#include <robustalign/msa/msa.hpp>
#include <robustalign/report/format.hpp>

namespace robustalign::report {

/// The confidences of `msa` may be empty, as they are for a sampled alignment.
std::string msa_text(Format format, const Msa& msa, Alphabet alphabet, const Settings& settings);
inline constexpr std::string_view kMsaColumns =
    "name\tposition\tresidue\tcolumn\tconfidence\tcolumn_confidence\tstable";

Settings settings_of(const MsaOptions& options);

/// The columns' confidences as a row of digits, as Probalign's -showPP adds it.
Sequence confidence_row(const Msa& msa);

/// Residues shaded by their confidence, under a track for the columns: SVG, or a section of a page.
std::string msa_picture(Format format, const Msa& msa, const Settings& settings);

}  // namespace robustalign::report
