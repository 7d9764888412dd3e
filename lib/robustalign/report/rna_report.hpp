#pragma once

#include <robustalign/jobs/rna/rna_query.hpp>
#include <robustalign/report/pair_view.hpp>

namespace robustalign::report {

/// `title` is one word or none, for Stockholm.
std::string folding_text(Format format, const Sequence& rna, const Folding& folding, const EnergyModel& energies,
                         const std::string& title);
/// The last column names the energies.
inline constexpr std::string_view kFoldingColumns = "name\ti\tj\tprobability\tenergies";

/// For each base, the probability of what the structure says of it.
std::vector<double> base_confidences(const Folding& folding);

/// `folds` is false if the user gave all base-pair probabilities.
Settings settings_of(const jobs::RnaJob& job, bool folds);

std::string rna_text(const PairView& view, const jobs::RnaResult& report, double min_probability);
inline constexpr std::string_view kRnaColumns = "name_a\tname_b\ti\tj\tresidue_a\tresidue_b\tprobability\tenergies";

/// The structure in the plane, a base-pair dot plot, and the structure as arcs: SVG, or a section of a page.
std::string folding_picture(Format format, const Sequence& rna, const Folding& folding, std::string_view caption);
/// The two base-pair dot plots, that of the matches, and the consensus structure as arcs above the alignment.
std::string rna_picture(const PairView& view, const jobs::RnaResult& report, std::string_view caption);

}  // namespace robustalign::report
