#pragma once

#include <robustalign/io/detail/markup.hpp>
#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <unordered_map>
#include <utility>

namespace robustalign::detail {

/// A sequence as a file gives it, with any gaps as '-'.
struct Record {
  Sequence sequence;
  /// Where it begins.
  std::size_t line = 0;
};
using Records = std::vector<Record>;

/// What a file holds.
struct Parsed {
  Parsed() = default;
  Parsed(Records all) : records(std::move(all)) {}  // NOLINT(google-explicit-constructor): most formats have no more

  /// Does nothing if there are no rows.
  void add_alignment(Records rows, const TextFile& file);

  Records records;
  /// Where each alignment after the first begins in `records`.
  std::vector<std::size_t> further_starts;
  /// What was assumed or left out, without the file's name.
  std::vector<std::string> notes;
  /// Whether this is FASTA with no dots, as A3M is.
  bool may_hide_inserts = false;
  /// For each alignment, if the format has any.
  std::vector<Markup> markup;
  /// Of a structure: one for each record.
  std::vector<Chain> chains;
};

/// The note on a file of dots and brackets that is read for its sequences.
inline constexpr std::string_view kStructuresLeftOut =
    "took the sequences and not their structures, which rna takes as --pairs-a and --pairs-b";

/// A letter, a stop, missing data, or a gap.
constexpr bool is_sequence_mark(char c) {
  return is_letter(c) || c == '*' || c == '?' || c == '-' || c == '.' || c == '~';
}

/// For a residue's name in a structure, such as "ALA" or "DG", in any case.
std::optional<char> letter_of_residue(std::string_view residue);
/// Whether that name is of a known residue that is not one of the plain ones, such as "MSE".
bool is_modified_residue(std::string_view residue);

/// For a file that is of a `kind` that is not read.
InputError foreign(const TextFile& file, std::string_view kind);

/// Begins a record at the reader's line, or at `line`. Throws if one more record would be too many.
Record& add_record(Records& records, std::string_view name, const LineReader& lines);
Record& add_record(Records& records, std::string_view name, const TextFile& file, std::size_t line);

/// Skips spaces and position numbers. Any other character that is no sequence mark is an error.
void append_residues(Record& record, std::string_view text, const LineReader& lines);
void append_residues(Record& record, std::string_view text, const TextFile& file, std::size_t line);

/// Drops, with a note, the rows that hold confidences or predicted structure in place of residues.
void drop_annotation_rows(Parsed& parsed);

/// Throws, naming a row, unless all have one length.
void require_one_length(std::span<const Record> records, const TextFile& file);

/// The same for a length that the file states. `source` stands before it in the message, as "the header says" would.
void require_length(std::span<const Record> records, std::int64_t columns, std::string_view source,
                    const TextFile& file);

/// Collects the rows of a format that gives them in blocks, each line under its row's name.
class BlockRows {
 public:
  /// A name that comes twice in a block names two rows.
  void add(std::string_view name, std::string_view residues, const LineReader& lines);
  void end_block() { ++block_; }
  /// Throws if the blocks seem to have lost the blank lines between them.
  Records take(const TextFile& file);

 private:
  struct Named {
    std::vector<std::size_t> rows;
    std::size_t block = 0;
    std::size_t seen_in_block = 0;
  };
  Records records_;
  std::unordered_map<std::string_view, Named> by_name_;
  std::size_t block_ = 0;
};

bool is_clustal(std::string_view first_line);
bool is_phylip(const TextFile& file);
bool is_flat_file(const TextFile& file);
bool is_pir(const TextFile& file);
bool is_pdb(const TextFile& file);
/// The name of a format that is known and not read.
std::optional<std::string_view> foreign_format(const TextFile& file);

/// One for each format.
Parsed parse_fasta(const TextFile& file);
Parsed parse_headerless(const TextFile& file);
Records parse_pir(const TextFile& file);
Records parse_fastq(const TextFile& file);
Records parse_flat_file(const TextFile& file);
Parsed parse_clustal(const TextFile& file);
Parsed parse_stockholm(const TextFile& file);
Records parse_msf(const TextFile& file);
Parsed parse_phylip(const TextFile& file);
Parsed parse_nexus(const TextFile& file);
Parsed parse_emboss_pair(const TextFile& file);
Records parse_balibase_xml(const TextFile& file);
Parsed parse_json_results(const TextFile& file);
Parsed parse_pdb(const TextFile& file);
Parsed parse_mmcif(const TextFile& file);
/// Whichever of them the content calls for.
Parsed parse_records(const TextFile& file);

/// If the rows are A2M or A3M without dots, gives their insertions columns. There must be a row.
void open_insert_columns(Parsed& parsed, const TextFile& file);

struct AlignmentFile {
  /// At least one.
  std::vector<MultipleAlignment> alignments;
  std::vector<std::string> notes;
  /// For each alignment.
  std::vector<Markup> markup;
};

/// What the functions of read.hpp do once they have the text.
SequenceFile parse_sequences(const TextFile& file);
ChainFile parse_chains(const TextFile& file);
/// Proteins that only inform an alignment. Records with no residues are left out.
std::vector<Sequence> parse_homologs(const TextFile& file);
AlignmentFile parse_alignments(const TextFile& file);
MultipleAlignment parse_alignment(const TextFile& file);

}  // namespace robustalign::detail
