#pragma once

#include <robustalign/io/detail/text_file.hpp>
#include <robustalign/model/rate_model.hpp>

#include <optional>
#include <span>
#include <vector>

namespace robustalign::detail {

ScoreMatrix parse_score_matrix(const TextFile& file);
RateModel parse_rate_model(const TextFile& file);

/// Whether the first line of data is a row of letters, as in a substitution matrix.
bool is_score_table(const TextFile& file);

/// NCBI's layout, with `comments` and the scale above it. Scores are multiplied to reach
/// `units_per_nat`, and rounded to `decimals`.
std::string to_ncbi_table(const ScoreMatrix& matrix, std::span<const std::string> comments, double units_per_nat,
                          int decimals);

/// The cells of a line of a table, as typed or as a spreadsheet saves it: between spaces, tabs,
/// commas or semicolons, perhaps in quotes. A '#' begins a comment.
std::vector<std::string> table_cells(std::string_view line);

}  // namespace robustalign::detail
