#include <robustalign/report/blocks.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::report {
namespace {

constexpr std::size_t kBlockColumns = 60;

/// The heading has the whole names, so long ones can give way to "a" and "b".
std::vector<std::string> row_labels(const PairView& view) {
  constexpr std::size_t kLongest = 24;
  std::vector<std::string> labels = detail::distinct_names(std::vector<Sequence>{{view.a.name, ""}, {view.b.name, ""}});
  return detail::widest(labels) <= kLongest ? labels : std::vector<std::string>{"a", "b"};
}

std::size_t widest_number(const PairView& view, bool of_a) {
  const auto length = static_cast<int>((of_a ? view.a : view.b).residues.size());
  std::size_t widest = view.number(of_a, length - 1).size();
  for (int k = 0; view.chains[of_a ? 0 : 1] != nullptr && k < length; ++k)
    widest = std::max(widest, view.number(of_a, k).size());
  return widest;
}

std::string coloured(std::string_view text, const std::vector<bool>& doubtful, std::size_t first) {
  std::string out;
  bool on = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (doubtful[first + k] != on) out += (on = !on) ? "\x1B[33m" : "\x1B[0m";
    out += text[k];
  }
  return on ? out + "\x1B[0m" : out;
}

}  // namespace

std::string to_text(const PairView& view, const Blocks& blocks) {
  const std::vector<std::string> labels = row_labels(view);
  std::size_t label_width = detail::widest(labels);
  for (const Track& track : blocks.tracks) label_width = std::max(label_width, track.label.size());
  const std::size_t digits = std::max(widest_number(view, true), widest_number(view, false));
  const std::string matches = blocks.match_line ? match_line(blocks.rows, view.scoring.matrix) : "";

  std::string text;
  const auto add_line = [&](std::string_view label, const std::string& from, std::string_view content,
                            const std::string& to) {
    text += fmt::format("{:{}}{} {:>{}} {} {}", "", blocks.indent, detail::pad(label, label_width), from, digits,
                        content, to);
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  };
  ResiduePair done = blocks.start;
  for (std::size_t first = 0; first < blocks.rows.a.size(); first += kBlockColumns) {
    const auto add_row = [&](const std::string& label, std::string_view row, int& before) {
      const std::string_view part = row.substr(first, kBlockColumns);
      const int residues = static_cast<int>(part.size() - std::ranges::count(part, '-'));
      const auto position = [&](int number) { return residues > 0 ? view.number(&before == &done.i, number - 1) : ""; };
      add_line(label, position(before + 1),
               view.colour && !blocks.doubtful.empty() ? coloured(part, blocks.doubtful, first) : std::string(part),
               position(before + residues));
      before += residues;
    };
    if (first > 0) text += '\n';
    add_row(labels[0], blocks.rows.a, done.i);
    if (blocks.match_line) add_line("", "", matches.substr(first, kBlockColumns), "");
    add_row(labels[1], blocks.rows.b, done.j);
    for (const Track& track : blocks.tracks) add_line(track.label, "", track.marks.substr(first, kBlockColumns), "");
  }
  return blocks.rows.a.empty() ? fmt::format("{:{}}(no residues are matched)\n", "", blocks.indent) : text;
}

std::string match_line(const GappedRows& rows, const ScoreMatrix& matrix, char other) {
  std::string line(rows.a.size(), ' ');
  for (std::size_t k = 0; k < line.size(); ++k) {
    const auto a = detail::code_of(rows.a[k], matrix.alphabet());
    const auto b = detail::code_of(rows.b[k], matrix.alphabet());
    if (a && b) line[k] = a == b ? '|' : matrix.scores()[*a * matrix.letters().size() + *b] > 0 ? ':' : other;
  }
  return line;
}

Track confidence_track(const PairView& view, const Alignment& alignment, std::span<const WeightedPair> pairs,
                       std::string label) {
  const GappedRows rows = view.rows(alignment);
  const std::vector<double> values = detail::column_weights(rows, alignment, pairs);
  Track track{std::move(label)};
  for (std::size_t k = 0; k < values.size(); ++k) {
    track.marks += rows.a[k] == '-' || rows.b[k] == '-' ? ' ' : detail::probability_digit(values[k]);
  }
  return track;
}

}  // namespace robustalign::report
