#include <robustalign/jobs/family/family_notes.hpp>

#include <robustalign/jobs/family/coding_notes.hpp>
#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

void add_strand_notes(const FamilyAlignment& alignment, bool assessed, std::vector<std::string>& notes) {
  const auto turned = rows_where(alignment, [](const PlacedRow& row) { return row.strand == Strand::turned; });
  const auto opposite = rows_where(alignment, [](const PlacedRow& row) { return row.strand == Strand::opposite; });
  if (!turned.empty()) notes.push_back(fmt::format("reverse-complemented {}", listed(turned)));
  if (alignment.codons && opposite.size() == alignment.rows.size()) {
    notes.emplace_back(
        "these genes lie on the other strand, so their codons come backwards; msa --strand both turns them round");
  } else if (!opposite.empty()) {
    const bool are_strangers = std::ranges::any_of(
        alignment.rows, [](const PlacedRow& row) { return row.strand == Strand::opposite && row.stranger; });
    notes.push_back(fmt::format(
        "{} would fit as the reverse complement; {}--strand both turns unaligned records round{}", listed(opposite),
        assessed ? "msa " : "", are_strangers ? ", and without it --drop-strangers removes them" : ""));
  }
}

void add_circle_notes(const FamilyAlignment& alignment, bool assessed, std::vector<std::string>& notes) {
  std::vector<std::string> starts;
  bool may_be_circles = false;
  for (const PlacedRow& row : alignment.rows) {
    if (row.offset > 0) starts.push_back(fmt::format("base {} of {}", row.offset.value() + 1, row_label(row)));
    // A record with another start has a moved stretch at one of its ends.
    const auto length = static_cast<int>(row.columns.size());
    may_be_circles =
        may_be_circles || (!row.offset && std::ranges::any_of(row.odd_stretches, [&](OddStretch odd) {
          return odd.kind == OddStretch::Kind::moved && 10 * std::min(odd.first, length - odd.end) < length;
        }));
  }
  if (!starts.empty())
    notes.push_back(fmt::format("the rows begin at {}; --format json has each offset", listed(std::move(starts))));
  if (may_be_circles && alignment.alphabet == Alphabet::nucleotide) {
    notes.push_back(
        fmt::format("these may be circles with different starts; {}--circular turns unaligned records to one start",
                    assessed ? "msa " : ""));
  }
}

void add_kinship_notes(const FamilyAlignment& alignment, std::vector<std::string>& notes) {
  // A row on the other strand has a note of its own.
  const auto is_outside = [](const PlacedRow& row) { return row.group != 0 && row.strand != Strand::opposite; };
  if (std::ranges::none_of(alignment.rows, is_outside)) return;
  std::vector<std::vector<std::string>> groups = rows_by_group(alignment);
  if (std::ranges::none_of(alignment.rows, &PlacedRow::stranger)) {
    notes.push_back(fmt::format(
        "these sequences may not be one family: nothing shows that the groups {} are related to each other beyond a "
        "short stretch; no group has most of the sequences, so --drop-strangers keeps them all",
        listed_groups(std::move(groups))));
    return;
  }
  const auto unrelated =
      rows_where(alignment, [&](const PlacedRow& row) { return is_outside(row) && row.related < kProbablyRelated; });
  const auto hardly_related =
      rows_where(alignment, [&](const PlacedRow& row) { return is_outside(row) && row.related >= kProbablyRelated; });
  constexpr std::string_view kRemedy =
      "the columns' confidences leave such strangers out, and --drop-strangers removes them";
  if (!unrelated.empty()) {
    notes.push_back(
        fmt::format("nothing shows {} to be related to the other sequences; {}", listed(unrelated), kRemedy));
  }
  if (!hardly_related.empty()) {
    notes.push_back(fmt::format("only a short stretch, such as a tag or primers, relates {} to the other sequences; {}",
                                listed(hardly_related), kRemedy));
  }
  groups.erase(groups.begin());
  std::erase_if(groups, [](const std::vector<std::string>& group) { return group.size() < 2; });
  if (!groups.empty()) {
    notes.push_back(fmt::format("the input holds more than one family: some strangers are related to each other, as {}",
                                listed_groups(std::move(groups))));
  }
}

void add_odd_row_notes(const FamilyAlignment& alignment, std::vector<std::string>& notes) {
  using Kind = OddStretch::Kind;
  for (const auto& [kind, what] :
       {std::pair(Kind::foreign_end, "these ends match nothing where most rows share another end, as in a chimera"),
        std::pair(Kind::moved,
                  "other rows have these stretches in another order, as with swapped domains or a circle, and no "
                  "alignment can show that"),
        std::pair(Kind::inverted,
                  "other rows have these stretches on the other strand, and no alignment can show that")}) {
    std::vector<std::string> places;
    for (const PlacedRow& row : alignment.rows) {
      for (const OddStretch odd : row.odd_stretches) {
        if (odd.kind == kind)
          places.push_back(fmt::format("residues {}-{} of {}", odd.first + 1, odd.end, row_label(row)));
      }
    }
    if (!places.empty()) notes.push_back(fmt::format("{}: {}", what, listed(places)));
  }
}

}  // namespace

std::string conflict_note(const FamilyAlignment& alignment) {
  constexpr std::size_t kMostNamed = 2;
  std::vector<std::string> places;
  for (const Conflict& conflict : greatest_conflicts(alignment, kMostNamed))
    places.push_back(
        fmt::format("{} in columns {}-{}", listed_groups(conflict, alignment), conflict.first + 1, conflict.end));
  if (alignment.conflicts.size() > places.size())
    places.push_back(fmt::format("and {} more that --format json lists", alignment.conflicts.size() - places.size()));
  return fmt::format(
      "these groups of rows are stacked where they are probably not homologous: {}; --split 0.5 parts them",
      detail::join(places, "; "));
}

std::vector<std::string> notes_on(const FamilyAlignment& alignment, const MsaOptions& options) {
  const bool assessed = !alignment.agreement.empty();
  std::vector<std::string> notes;
  if (alignment.placed > 0 && (options.tree || options.consistency_rounds || options.refinement_splits)) {
    notes.push_back(
        fmt::format("--tree, --consistency and --refinement shape only the backbone, and {} of the sequences were "
                    "placed on it afterwards",
                    alignment.placed));
  }
  add_strand_notes(alignment, assessed, notes);
  add_circle_notes(alignment, assessed, notes);
  add_kinship_notes(alignment, notes);
  add_odd_row_notes(alignment, notes);
  std::ranges::move(coding_notes(alignment), std::back_inserter(notes));
  return notes;
}

}  // namespace robustalign::jobs
