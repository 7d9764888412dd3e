#pragma once

#include <robustalign/io/detail/records.hpp>

#include <span>

// What the readers of text with no marks of a format share.
namespace robustalign::detail {

/// A line that is neither blank nor a comment.
struct PlainLine {
  std::string_view text;
  /// From 1.
  std::size_t number = 0;
  bool after_blank = false;
};

/// How a piece of text is written, which tells a name from the sequences around it.
struct Lettering {
  /// Only letters, gaps, '*', '?' and spaces, and at least one letter or gap.
  bool clean = false;
  bool upper = false;
  bool lower = false;
  /// Nine letters in ten are A, C, G, T, U or N.
  bool nucleotide = false;

  explicit Lettering(std::string_view text);
  /// Whether `text` is unlike a sequence that is written in this way.
  bool sets_apart(std::string_view text) const;
};

/// Whether a spreadsheet's heading says that the column holds sequences.
bool heads_sequences(std::string_view heading);

/// Names and sequences in columns; nothing if no column holds sequences.
std::optional<Parsed> parse_sequence_table(const TextFile& file, std::span<const PlainLine> lines);

}  // namespace robustalign::detail
