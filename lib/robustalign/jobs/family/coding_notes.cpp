#include <robustalign/jobs/family/coding_notes.hpp>

#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/sequence/detail/genetic_code.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

/// Whole codons with no stop inside, and more of them than chance would give.
bool is_open_frame(const Sequence& sequence, const detail::GeneticCode& code) {
  const detail::Codes bases = detail::encode(sequence, Alphabet::nucleotide);
  const auto letter = [&](std::size_t start) { return code.translate(std::span(bases).subspan(start, 3)); };
  if (bases.size() % 3 != 0 || bases.size() < (letter(0) == 'M' ? 90 : 240)) return false;
  for (std::size_t start = 0; start + 3 < bases.size(); start += 3) {
    if (letter(start) == '*') return false;
  }
  return true;
}

bool looks_coding(const FamilyAlignment& alignment) {
  if (alignment.alphabet != Alphabet::nucleotide || alignment.rows.size() < 2) return false;
  const detail::GeneticCode code(1);
  return 2 * std::ranges::count_if(alignment.rows,
                                   [&](const PlacedRow& row) { return is_open_frame(row.sequence, code); }) >
         std::ssize(alignment.rows);
}

std::string code_note(const FamilyAlignment& alignment) {
  const int best = alignment.fitting_codes[0];
  std::vector<std::string> others;
  for (const int code : std::span(alignment.fitting_codes).subspan(1)) others.push_back(std::to_string(code));
  const std::string too =
      others.empty() ? "" : fmt::format(" (and so {} {})", others.size() > 1 ? "do" : "does", listed(others));
  if (best == alignment.genetic_code)
    return fmt::format("translated by genetic code {}, which fits these genes{}", best, too);
  return fmt::format("genetic code {} does not fit these genes, and code {} does{}; give --genetic-code {}, or auto",
                     alignment.genetic_code, best, too, best);
}

void add_range_notes(const FamilyAlignment& alignment, std::vector<std::string>& notes) {
  constexpr double kDoubtful = 0.9;
  const auto doubtful = rows_where(alignment, [](const PlacedRow& row) { return row.frame_confidence < kDoubtful; });
  if (!doubtful.empty()) {
    notes.push_back(fmt::format(
        "the reading frame of {} is in doubt, which lowers the confidences; --proteins can give it", listed(doubtful)));
  }
  std::vector<std::string> ranges;
  for (const PlacedRow& row : alignment.rows) {
    if (row.untranslated_before + row.untranslated_after == 0) continue;
    ranges.push_back(fmt::format("{}-{} of {}", row.untranslated_before + 1,
                                 std::ssize(row.columns) - row.untranslated_after, row_label(row)));
  }
  if (!ranges.empty()) {
    notes.push_back(fmt::format(
        "the genes are bases {}; the rest is untranslated, and --drop-untranslated leaves it out", listed(ranges)));
  }
}

void add_fault_notes(const FamilyAlignment& alignment, std::vector<std::string>& notes) {
  using Kind = CodingFault::Kind;
  for (const auto& [kind, what] : {std::pair(Kind::frameshift, "frameshifts, each a codon filled up with gaps"),
                                   std::pair(Kind::inner_stop, "stop codons before the end"),
                                   std::pair(Kind::partial_codon, "ends that are no whole codon"),
                                   std::pair(Kind::mismatch, "codons that do not give their protein's residue"),
                                   std::pair(Kind::extra_codon, "codons that their protein lacks, in new columns"),
                                   std::pair(Kind::missing_codon, "residues of a protein that have no codon")}) {
    std::vector<std::string> places;
    for (const PlacedRow& row : alignment.rows) {
      std::vector<std::string> positions;
      for (const CodingFault fault : row.faults) {
        if (fault.kind == kind) positions.push_back(std::to_string(fault.position + 1));
      }
      if (!positions.empty()) places.push_back(fmt::format("{} at base {}", row_label(row), listed(positions)));
    }
    if (!places.empty()) notes.push_back(fmt::format("{}: {}", what, listed(places)));
  }
}

}  // namespace

std::vector<std::string> coding_notes(const FamilyAlignment& alignment) {
  std::vector<std::string> notes;
  if (!alignment.codons) {
    if (looks_coding(alignment)) {
      notes.push_back(fmt::format("this looks like coding DNA; --codons {} it by its codons",
                                  alignment.agreement.empty() ? "aligns" : "assesses"));
    }
    return notes;
  }
  if (!alignment.fitting_codes.empty()) notes.push_back(code_note(alignment));
  add_range_notes(alignment, notes);
  add_fault_notes(alignment, notes);
  return notes;
}

}  // namespace robustalign::jobs
