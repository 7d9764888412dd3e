#include <robustalign/msa/detail/input/codon_rows.hpp>

#include <robustalign/msa/detail/input/family.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::detail {
namespace {

ReadingFrame frame_by_columns(std::span<const int> columns) {
  ReadingFrame frame;
  for (int k = 0; k < std::ssize(columns); ++k) {
    if (k == 0 || columns[k] / 3 != columns[k - 1] / 3) frame.push_back(k);
  }
  frame.push_back(static_cast<int>(columns.size()));
  return frame;
}

std::vector<CodingFault> faults_of(const Codes& bases, const ReadingFrame& frame, const GeneticCode& code) {
  using Kind = CodingFault::Kind;
  std::vector<CodingFault> faults;
  for (std::size_t k = 0; k + 1 < frame.size(); ++k) {
    const int start = frame[k];
    const int size = frame[k + 1] - start;
    if (size < 3) faults.push_back({k == 0 || k + 2 == frame.size() ? Kind::partial_codon : Kind::frameshift, start});
    if (start + 6 <= frame.back() && code.translate(std::span(bases).subspan(start, size)) == '*')
      faults.push_back({Kind::inner_stop, start});
  }
  return faults;
}

template <class Values>
Values each_three_times(const Values& values) {
  Values made;
  for (const typename Values::value_type value : values) made.insert(made.end(), 3, value);
  return made;
}

std::vector<int> columns_of_bases(const std::vector<int>& of_codons) {
  std::vector<int> columns = each_three_times(of_codons);
  for (int k = 0; k < std::ssize(columns); ++k) columns[k] = 3 * columns[k] + k % 3;
  return columns;
}

}  // namespace

CodonRows::CodonRows(std::span<const MultipleAlignment> blocks, const GeneticCode& code, int threads,
                     const Budget& budget) {
  const Family family(blocks, Alphabet::nucleotide);
  std::vector<Codes> bases;
  for (const Member& member : family.members) {
    if (member.block != Member::kLoose && family.block_widths[member.block] % 3 != 0) {
      throw InputError(fmt::format("the alignment with the row {} has {} columns, which are no whole codons",
                                   quote(member.sequence.name), family.block_widths[member.block]));
    }
    bases.push_back(member.codes);
  }
  const bool any_loose = std::ranges::any_of(blocks, is_loose);
  std::vector<ReadingFrame> frames =
      any_loose ? reading_frames(bases, code, threads, budget) : std::vector<ReadingFrame>(bases.size());

  proteins_.resize(family.block_widths.size());
  for (const Member& member : family.members) {
    const bool loose = member.block == Member::kLoose;
    Row& row = rows_.emplace_back(
        Row{member.sequence, loose ? std::move(frames[member.record]) : frame_by_columns(member.given_columns)});
    row.faults = faults_of(member.codes, row.frame, code);
    const std::string letters = translation(member.codes, row.frame, code);
    std::string gapped = loose ? letters : std::string(family.block_widths[member.block] / 3, '-');
    for (std::size_t k = 0; k < letters.size(); ++k) {
      const int start = row.frame[k];
      const int end = row.frame[k + 1];
      // A sequence that starts within a codon has its last bases.
      const int first_place = k == 0 && letters.size() > 1 ? 3 - end : 0;
      for (int base = start; base < end; ++base)
        row.places.push_back(loose ? first_place + base - start : member.given_columns[base] % 3);
      if (!loose) gapped[member.given_columns[start] / 3] = letters[k];
    }
    proteins_[family.block_of[member.record]].push_back({member.sequence.name, std::move(gapped)});
  }
}

FamilyAlignment CodonRows::as_bases(FamilyAlignment alignment) const {
  for (PlacedRow& placed : alignment.rows) {
    const Row& row = rows_[placed.record];
    std::vector<int> columns;
    std::vector<float> confidence;
    for (std::size_t k = 0; k < placed.columns.size(); ++k) {
      for (int base = row.frame[k]; base < row.frame[k + 1]; ++base)
        columns.push_back(3 * placed.columns[k] + row.places[base]);
      if (!placed.confidence.empty()) confidence.resize(columns.size(), placed.confidence[k]);
    }
    placed.sequence = row.bases;
    placed.columns = std::move(columns);
    placed.confidence = std::move(confidence);
    placed.faults = row.faults;
    for (OddStretch& odd : placed.odd_stretches) odd = {odd.kind, row.frame[odd.first], row.frame[odd.end]};
  }
  for (Conflict& conflict : alignment.conflicts) {
    conflict.first *= 3;
    conflict.end *= 3;
  }
  for (std::vector<int>& columns : alignment.block_columns) columns = columns_of_bases(columns);
  alignment.original_columns = columns_of_bases(alignment.original_columns);
  alignment.width *= 3;
  alignment.alphabet = Alphabet::nucleotide;
  alignment.codons = true;
  alignment.column_confidence = each_three_times(alignment.column_confidence);
  alignment.stable = each_three_times(alignment.stable);
  alignment.agreement = each_three_times(alignment.agreement);
  return alignment;
}

}  // namespace robustalign::detail
