#pragma once

#include <robustalign/io/write.hpp>

#include <functional>
#include <string_view>

// The writers of write.hpp, for alignments that are too large to hold with their gaps.
namespace robustalign::detail {

using TextSink = std::function<void(std::string_view)>;

struct RowSource {
  /// Only their names are read.
  std::span<const Sequence> names;
  std::size_t width = 0;
  /// Up to `count` columns of a row, from `first`.
  std::function<std::string(std::size_t row, std::size_t first, std::size_t count)> columns;

  /// It refers to the rows.
  static RowSource of(const MultipleAlignment& rows) {
    return {rows, rows.empty() ? 0 : rows[0].residues.size(),
            [&rows](std::size_t row, std::size_t first, std::size_t count) {
              return rows[row].residues.substr(first, count);
            }};
  }

  std::size_t size() const { return names.size(); }
  std::string whole(std::size_t row) const { return columns(row, 0, std::string::npos); }
};

void write_a2m(const RowSource& rows, const TextSink& sink);
void write_a3m(const RowSource& rows, const TextSink& sink);
void write_clustal(const RowSource& rows, Alphabet alphabet, const TextSink& sink);
void write_msf(const RowSource& rows, Alphabet alphabet, const TextSink& sink);
void write_nexus(const RowSource& rows, Alphabet alphabet, const TextSink& sink);
void write_phylip(const RowSource& rows, const TextSink& sink);
void write_pir(const RowSource& rows, Alphabet alphabet, const TextSink& sink);

/// All that write(arguments..., sink) writes.
template <class Write, class... Arguments>
std::string written_by(Write write, const Arguments&... arguments) {
  std::string text;
  write(arguments..., [&](std::string_view more) { text += more; });
  return text;
}

}  // namespace robustalign::detail
