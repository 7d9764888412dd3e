#pragma once

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/io/read.hpp>

#include <unordered_map>

namespace robustalign::detail {

inline constexpr std::size_t kMostRecords = 2'000'000;

/// A sequence as a file gives it, with any gaps as '-'.
struct Record {
  Sequence sequence;
  /// Where it begins.
  std::size_t line = 0;
};
using Records = std::vector<Record>;

/// Begins a record at the reader's line.
Record& add_record(Records& records, std::string_view name, const LineReader& lines);

/// Skips spaces and position numbers. Any other character that is no letter, '*' or gap is an error.
void append_residues(Record& record, std::string_view text, const LineReader& lines);

/// Throws, naming a row, unless all have one length.
void require_one_length(const Records& records, const TextFile& file);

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

/// One for each format.
Records parse_fasta(const TextFile& file);
Records parse_fastq(const TextFile& file);
Records parse_flat_file(const TextFile& file);
Records parse_clustal(const TextFile& file);
Records parse_stockholm(const TextFile& file);
Records parse_msf(const TextFile& file);
Records parse_phylip(const TextFile& file);
Records parse_balibase_xml(const TextFile& file);

/// What the functions of read.hpp do once they have the text.
SequenceFile parse_sequences(const TextFile& file);
MultipleAlignment parse_alignment(const TextFile& file);

}  // namespace robustalign::detail
