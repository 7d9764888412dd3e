#pragma once

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/model/detail/position_table.hpp>

// Files of scores by position.
namespace robustalign::detail {

/// A profile of proteins or nucleotides, in half bits.
struct ProfileFile {
  ScoreMatrix scores;
  /// The sequence that it was made for, if the file has it.
  std::string query;
};

/// PSI-BLAST's PSSM in ASCII, or the match states of one HMM of HMMER 3. Nothing for any other file.
std::optional<ProfileFile> parse_profile(const TextFile& file);

/// Numbers between tabs, spaces or commas, perhaps with labels for the rows and columns. `row_labels` gets the rows',
/// end to end.
PositionTable parse_number_table(const TextFile& file, std::string& row_labels);

/// NumPy's .npy, of two dimensions. Nothing for any other file.
std::optional<PositionTable> parse_npy(const RawFile& file);

}  // namespace robustalign::detail
