#include <robustalign/msa/detail/coding/codon_rows.hpp>

#include <robustalign/sequence/detail/strand.hpp>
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

bool has_fault(std::span<const CodingFault> faults, CodingFault::Kind kind) {
  return std::ranges::count(faults, kind, &CodingFault::kind) > 0;
}

/// A pair of bases is right only if the frame is too.
void lower_by_frames(FamilyAlignment& alignment) {
  if (alignment.column_confidence.empty()) return;
  std::vector<double> doubts(alignment.width);
  std::vector<int> counts(alignment.width);
  for (PlacedRow& row : alignment.rows) {
    row.mean_confidence *= row.frame_confidence;
    for (std::vector<float>* chances : {&row.confidence, &row.with_query}) {
      for (float& chance : *chances) chance *= static_cast<float>(row.frame_confidence);
    }
    for (const int column : std::span(row.columns).first(row.stranger ? 0 : row.columns.size())) {
      doubts[column] += 1 - row.frame_confidence;
      ++counts[column];
    }
  }
  for (int column = 0; column < alignment.width; ++column)
    alignment.column_confidence[column] *= 1 - doubts[column] / std::max(1, counts[column]);
}

}  // namespace

CodonRows::CodonRows(std::span<const MultipleAlignment> blocks, const MsaOptions& options)
    : genetic_code_(options.genetic_code == kGuessGeneticCode ? 1 : options.genetic_code.value()) {
  const Family family(blocks, Alphabet::nucleotide);
  options.proteins ? lay(family, options) : read(family, options);
}

GeneticCode CodonRows::settled_code(std::vector<int> fitting, const MsaOptions& options) {
  fitting_codes_ = std::move(fitting);
  if (options.genetic_code == kGuessGeneticCode && !fitting_codes_.empty()) genetic_code_ = fitting_codes_[0];
  return GeneticCode(genetic_code_);
}

CodonRows::Row CodonRows::loose_row(const Member& member, const Gene& gene, const GeneticCode& code, bool may_turn) {
  const Codes strand = gene.is_reversed ? reverse_complement(member.codes) : member.codes;
  Row row{member.sequence, gene.frame, translation(strand, gene.frame, code), {}, faults_of(strand, gene.frame, code)};
  row.sureness = gene.sureness < tuning::kFrameBeyondDoubt ? gene.sureness : 1;
  if (gene.is_reversed && may_turn) {
    row.strand = Strand::turned;
    row.bases = reverse_complement(member.sequence);
  } else if (gene.is_reversed) {
    // The record stays as it was given, and so its codons come in reverse order.
    row.strand = Strand::opposite;
    for (int& start : row.frame) start = member.length() - start;
    for (CodingFault& fault : row.faults) fault.position = member.length() - 1 - fault.position;
    std::ranges::reverse(row.frame);
    std::ranges::reverse(row.letters);
    std::ranges::reverse(row.faults);
  }
  row.coding = {row.frame.front(), row.frame.back()};
  for (std::size_t k = 0; k < row.letters.size(); ++k) {
    const int size = row.frame[k + 1] - row.frame[k];
    // A sequence that starts within a codon has its last bases.
    const int first_place = k == 0 && row.letters.size() > 1 ? 3 - size : 0;
    for (int place = first_place; place < first_place + size; ++place) row.places.push_back(place);
  }
  return row;
}

CodonRows::Row CodonRows::row_of_block(const Member& member, const Gene& gene, const GeneticCode& code,
                                       bool may_have_ends) {
  Row row{member.sequence, frame_by_columns(member.given_columns)};
  row.letters = translation(member.codes, row.frame, code);
  for (const int column : member.given_columns) row.places.push_back(column % 3);
  if (gene.is_reversed && gene.sureness > tuning::kFrameBeyondDoubt) {
    if (Row backwards = loose_row(member, gene, code, false); backwards.frame == row.frame) {
      backwards.places = std::move(row.places);
      return backwards;
    }
  }
  // Its gene tells which of its columns are untranslated, if the gene begins and ends where codons of the block do.
  const bool is_known = may_have_ends && !gene.frame.empty() && !gene.is_reversed &&
                        std::ranges::binary_search(row.frame, gene.frame.front()) &&
                        std::ranges::binary_search(row.frame, gene.frame.back());
  row.coding = is_known ? ResidueRange{gene.frame.front(), gene.frame.back()} : ResidueRange{0, member.length()};
  ReadingFrame translated = row.frame;
  std::erase_if(translated, [&](int start) { return start < row.coding.first || start > row.coding.end; });
  row.faults = faults_of(member.codes, translated, code);
  return row;
}

void CodonRows::read(const Family& family, const MsaOptions& options) {
  using Kind = CodingFault::Kind;
  // Blocks with whole codons alone have no untranslated ends, and those with no stops either need no reading at all.
  bool has_broken_codons = false;
  bool has_faults = false;
  const GeneticCode given(genetic_code_);
  std::vector<Codes> bases;
  for (const Member& member : family.members) {
    bases.push_back(member.codes);
    if (member.block == Member::kLoose) continue;
    if (family.block_widths[member.block] % 3 != 0) {
      throw InputError(fmt::format("the alignment with the row {} has {} columns, which are no whole codons",
                                   quote(member.sequence.name), family.block_widths[member.block]));
    }
    const std::vector<CodingFault> faults = faults_of(member.codes, frame_by_columns(member.given_columns), given);
    has_broken_codons =
        has_broken_codons || has_fault(faults, Kind::frameshift) || has_fault(faults, Kind::partial_codon);
    has_faults = has_faults || !faults.empty();
  }
  std::vector<bool> wanted;
  for (const Member& member : family.members) wanted.push_back(has_faults || member.block == Member::kLoose);
  FamilyGenes found = std::ranges::count(wanted, true) > 0
                          ? read_genes(bases, wanted, genetic_code_, options, options.limits)
                          : FamilyGenes{std::vector<Gene>(bases.size())};
  const GeneticCode code = settled_code(std::move(found.fitting_codes), options);

  proteins_.resize(family.block_widths.size());
  for (const Member& member : family.members) {
    const Gene& gene = found.genes[member.record];
    const bool loose = member.block == Member::kLoose;
    const Row& row = rows_.emplace_back(loose ? loose_row(member, gene, code, options.both_strands)
                                              : row_of_block(member, gene, code, has_broken_codons));
    std::string gapped = loose ? row.letters : std::string(family.block_widths[member.block] / 3, '-');
    for (std::size_t k = 0; k < row.letters.size() && !loose; ++k)
      gapped[member.given_columns[row.frame[k]] / 3] = row.letters[k];
    proteins_[family.block_of[member.record]].push_back({member.sequence.name, std::move(gapped)});
  }
}

void CodonRows::lay(const Family& family, const MsaOptions& options) {
  using Kind = CodingFault::Kind;
  if (std::ranges::count(family.members, Member::kLoose, &Member::block) != family.size())
    throw OptionError("only unaligned sequences can be laid on an alignment of their proteins");
  const auto laid_with = [&](int code) {
    return lay_on_proteins(family, options.proteins.value(), code, options, options.limits);
  };
  const int first_code = genetic_code_;
  LaidGenes laid = laid_with(first_code);
  const GeneticCode code = settled_code(laid.fitting_codes, options);
  if (genetic_code_ != first_code) laid = laid_with(genetic_code_);
  proteins_.resize(1);
  for (const Member& member : family.members) {
    const int x = member.record;
    Row& row = rows_.emplace_back(loose_row(member, laid.genes[x], code, true));
    const Codes strand = encode(row.bases, Alphabet::nucleotide);
    std::string gapped(laid.width, '-');
    for (std::size_t k = 0; k < row.letters.size(); ++k) {
      gapped[laid.columns[x][k]] = row.letters[k];
      const std::span<const Code> codon = std::span(strand).subspan(row.frame[k], row.frame[k + 1] - row.frame[k]);
      const char letter = code.translate(codon);
      const char residue = laid.residues[x][k];
      if (letter == '*' && (residue == 'U' || residue == 'O'))
        std::erase(row.faults, CodingFault{Kind::inner_stop, row.frame[k]});
      const bool is_last_stop = letter == '*' && k + 1 == row.letters.size();
      if (codon.size() == 3 && (residue == '-' ? !is_last_stop : is_mismatch(letter, residue, k == 0)))
        row.faults.push_back({residue == '-' ? Kind::extra_codon : Kind::mismatch, row.frame[k]});
    }
    for (const int position : laid.missing[x]) row.faults.push_back({Kind::missing_codon, position});
    std::ranges::stable_sort(row.faults, {}, &CodingFault::position);
    proteins_[0].push_back({member.sequence.name, std::move(gapped)});
  }
}

std::vector<std::string> CodonRows::loose_ends(bool before) const {
  std::vector<std::string> ends;
  for (const Row& row : rows_)
    ends.push_back(before ? row.bases.residues.substr(0, row.frame.front())
                          : row.bases.residues.substr(row.frame.back()));
  return ends;
}

FamilyAlignment CodonRows::as_bases(FamilyAlignment alignment) const {
  for (PlacedRow& placed : alignment.rows) placed.frame_confidence = rows_[placed.record].sureness;
  lower_by_frames(alignment);
  for (PlacedRow& placed : alignment.rows) {
    const Row& row = rows_[placed.record];
    std::vector<int> columns;
    std::vector<float> confidence;
    std::vector<float> with_query;
    for (std::size_t k = 0; k < placed.columns.size(); ++k) {
      for (int base = row.frame[k]; base < row.frame[k + 1]; ++base)
        columns.push_back(3 * placed.columns[k] + row.places[base - row.frame[0]]);
      if (!placed.confidence.empty()) confidence.resize(columns.size(), placed.confidence[k]);
      if (!placed.with_query.empty()) with_query.resize(columns.size(), placed.with_query[k]);
    }
    placed.sequence = {row.bases.name, row.bases.residues.substr(row.frame[0], columns.size())};
    placed.columns = std::move(columns);
    placed.confidence = std::move(confidence);
    placed.with_query = std::move(with_query);
    placed.strand = row.strand;
    placed.faults = row.faults;
    placed.untranslated_before = row.coding.first;
    placed.untranslated_after = static_cast<int>(row.bases.residues.size()) - row.coding.end;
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
  alignment.genetic_code = genetic_code_;
  alignment.fitting_codes = fitting_codes_;
  alignment.column_confidence = each_three_times(alignment.column_confidence);
  alignment.stable = each_three_times(alignment.stable);
  alignment.agreement = each_three_times(alignment.agreement);
  return alignment;
}

}  // namespace robustalign::detail
