#include <robustalign/sequence/alignment.hpp>

#include <robustalign/sequence/detail/codes.hpp>

#include <algorithm>

namespace robustalign {

double weight_of(std::span<const WeightedPair> pairs, ResiduePair pair) {
  const auto found =
      std::ranges::lower_bound(pairs, pair, {}, [](const WeightedPair& listed) { return listed.pair(); });
  return found != pairs.end() && found->pair() == pair ? found->weight : 0;
}

GappedRows gapped_rows(const Alignment& alignment, std::string_view a, std::string_view b, Mode mode) {
  GappedRows rows;
  if (mode == Mode::local && alignment.empty()) return rows;
  rows.a.reserve(a.size() + b.size() - alignment.size());
  rows.b.reserve(a.size() + b.size() - alignment.size());
  const auto append_unmatched = [&](std::string_view of_a, std::string_view of_b, bool a_first) {
    if (a_first) {
      rows.a.append(of_a).append(of_b.size(), '-');
      rows.b.append(of_a.size(), '-').append(of_b);
    } else {
      rows.a.append(of_b.size(), '-').append(of_a);
      rows.b.append(of_b).append(of_a.size(), '-');
    }
  };
  const bool free = mode == Mode::free_ends;
  ResiduePair next = mode == Mode::local ? alignment.front() : ResiduePair{};
  for (const ResiduePair pair : alignment) {
    if (pair != next) {
      append_unmatched(a.substr(next.i, pair.i - next.i), b.substr(next.j, pair.j - next.j),
                       free && rows.a.empty() && pair.i > pair.j);
    }
    rows.a += a[pair.i];
    rows.b += b[pair.j];
    next = {pair.i + 1, pair.j + 1};
  }
  if (mode != Mode::local) {
    append_unmatched(a.substr(next.i), b.substr(next.j), free && a.size() - next.i < b.size() - next.j);
  }
  return rows;
}

Alignment matched_pairs(std::string_view row_a, std::string_view row_b) {
  Alignment alignment;
  ResiduePair next;
  for (std::size_t column = 0; column < row_a.size(); ++column) {
    const bool in_a = row_a[column] != '-';
    const bool in_b = row_b.at(column) != '-';
    if (in_a && in_b) alignment.push_back(next);
    next.i += in_a ? 1 : 0;
    next.j += in_b ? 1 : 0;
  }
  return alignment;
}

std::size_t common_pairs(const Alignment& first, const Alignment& second) {
  std::size_t count = 0;
  auto other = second.begin();
  for (const ResiduePair pair : first) {
    while (other != second.end() && other->i < pair.i) ++other;
    count += other != second.end() && *other == pair ? 1 : 0;
  }
  return count;
}

std::string cigar(const GappedRows& rows) {
  const auto operation = [&](std::size_t k) { return rows.a[k] == '-' ? 'I' : rows.b[k] == '-' ? 'D' : 'M'; };
  std::string text;
  for (std::size_t start = 0, end = 0; start < rows.a.size(); start = end) {
    while (end < rows.a.size() && operation(end) == operation(start)) ++end;
    text += std::to_string(end - start) + operation(start);
  }
  return text;
}

double identity(const GappedRows& rows, Alphabet alphabet) {
  if (rows.a.empty()) return 0;
  double same = 0;
  for (std::size_t k = 0; k < rows.a.size(); ++k) {
    const std::optional<detail::Code> code = detail::code_of(rows.a[k], alphabet);
    if (code && code == detail::code_of(rows.b[k], alphabet)) ++same;
  }
  return same / static_cast<double>(rows.a.size());
}

Sequence without_gaps(Sequence row) {
  std::erase(row.residues, '-');
  return row;
}

}  // namespace robustalign
