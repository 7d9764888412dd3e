// EMBOSS's "pair" layout, as needle and water write it.
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/report/blocks.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::report {

std::string emboss_pair(const PairView& view, const Alignment& alignment) {
  constexpr std::size_t kBlock = 50;
  const GappedRows rows = view.rows(alignment);
  const std::string marks = match_line(rows, view.scoring.matrix, '.');
  const std::vector<std::string> names =
      detail::distinct_names(std::vector<Sequence>{{view.a.name, ""}, {view.b.name, ""}}, ":");
  const auto share = [&](std::string_view kinds) {
    const auto count =
        std::ranges::count_if(marks, [&](char mark) { return kinds.find(mark) != std::string_view::npos; });
    return fmt::format(
        "{:5}/{} ({:4.1f}%)", count, marks.size(),
        100.0 * static_cast<double>(count) / static_cast<double>(std::max<std::size_t>(marks.size(), 1)));
  };
  std::string matrix = detail::printable(view.scoring.matrix.name());
  std::ranges::replace(matrix, ':', ' ');
  std::string text = fmt::format(
      "#{0:=>39}\n#\n# Aligned_sequences: 2\n# 1: {1}\n# 2: {2}\n# Matrix: {3}\n# Gap_penalty: {4:.6g}\n# "
      "Extend_penalty: {5:.6g}\n#\n"
      "# Length: {6}\n# Identity:   {7}\n# Similarity: {8}\n# Gaps:       {9}\n# Score: {10:.10g}\n#\n#\n#{0:=>39}\n\n",
      "", names[0], names[1], matrix, view.scoring.gaps.open, view.scoring.gaps.extend, marks.size(), share("|"),
      share("|:"), share(" "), alignment_score(alignment, view.a, view.b, view.scoring));
  ResiduePair done = view.start(alignment);
  for (std::size_t first = 0; first < marks.size(); first += kBlock) {
    const auto line = [&](const std::string& name, std::string_view row, int& before) {
      const std::string_view part = row.substr(first, kBlock);
      const int residues = static_cast<int>(part.size() - std::ranges::count(part, '-'));
      const int from = before + std::min(residues, 1);
      before += residues;
      // The layout is by column, and the header has the whole name.
      const auto plain_end = std::ranges::find_if(name, [](char c) { return (c & 0x80) != 0; });
      return fmt::format("{:13.13} {:6} {} {:6}\n", std::string(name.begin(), plain_end), from, part, before);
    };
    text += line(names[0], rows.a, done.i);
    text += fmt::format("{:21}{}\n", "", marks.substr(first, kBlock));
    text += line(names[1], rows.b, done.j) + '\n';
  }
  return text + '\n';
}

}  // namespace robustalign::report
