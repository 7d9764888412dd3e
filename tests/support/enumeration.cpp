#include "enumeration.hpp"

#include <robustalign/sequence/detail/codes.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::testing {
namespace {

void extend(Alignment& alignment, ResiduePair from, ResiduePair end, std::vector<Alignment>& all) {
  all.push_back(alignment);
  for (int i = from.i; i < end.i; ++i) {
    for (int j = from.j; j < end.j; ++j) {
      alignment.push_back({i, j});
      extend(alignment, {i + 1, j + 1}, end, all);
      alignment.pop_back();
    }
  }
}

}  // namespace

std::vector<Alignment> all_alignments(std::size_t m, std::size_t n) {
  std::vector<Alignment> all;
  Alignment alignment;
  extend(alignment, {}, {static_cast<int>(m), static_cast<int>(n)}, all);
  return all;
}

long double score_by_definition(const Alignment& alignment, const Sequence& a, const Sequence& b,
                                const Scoring& scoring) {
  const auto gap = [&](int length) {
    return length == 0 ? 0.0L : scoring.gaps.open + (length - 1.0L) * scoring.gaps.extend;
  };
  const auto code = [&](char letter) { return *detail::code_of(letter, scoring.matrix.alphabet()); };
  if (alignment.empty() && scoring.mode != Mode::global) return 0;
  long double score = 0;
  ResiduePair last{-1, -1};
  for (std::size_t k = 0; k <= alignment.size(); ++k) {
    const bool at_end = k == alignment.size();
    const ResiduePair next =
        at_end ? ResiduePair{static_cast<int>(a.residues.size()), static_cast<int>(b.residues.size())} : alignment[k];
    const int shorter = std::min(next.i - last.i, next.j - last.j) - 1;
    const int longer = std::max(next.i - last.i, next.j - last.j) - 1;
    const bool outer = k == 0 || at_end;
    if (!outer || scoring.mode != Mode::local) score -= gap(shorter);
    if (!outer || scoring.mode == Mode::global) score -= gap(longer);
    if (!at_end)
      score += scoring.matrix
                   .scores()[code(a.residues[next.i]) * scoring.matrix.letters().size() + code(b.residues[next.j])];
    last = next;
  }
  return score;
}

std::vector<std::vector<Alignment>> maximal_by_enumeration(const Case& given) {
  const int intervals = given.range.low < given.range.high ? 96 : 1;
  std::vector<Scoring> scorings;
  for (int k = 0; k <= intervals; ++k) {
    scorings.push_back(
        given.family.at(Pam{given.range.low * std::pow(given.range.high / given.range.low, 1.0 * k / intervals)}));
  }
  return maximal_by_enumeration(given, scorings);
}

std::vector<std::vector<Alignment>> maximal_by_enumeration(const Case& given, std::span<const Scoring> scorings) {
  using Scores = std::vector<long double>;
  constexpr long double kTie = 1e-10;
  const auto beats = [&](const Scores& u, const Scores& v) {
    return std::ranges::equal(u, v, [&](auto x, auto y) { return x > y + kTie; });
  };
  const auto ties = [&](const Scores& u, const Scores& v) {
    return std::ranges::equal(u, v, [&](auto x, auto y) { return std::abs(x - y) <= kTie; });
  };

  std::vector<std::pair<Scores, std::vector<Alignment>>> classes;
  for (const Alignment& alignment : all_alignments(given.a.residues.size(), given.b.residues.size())) {
    Scores scores;
    for (const Scoring& scoring : scorings) scores.push_back(score_by_definition(alignment, given.a, given.b, scoring));
    if (std::ranges::any_of(classes, [&](const auto& kind) { return beats(kind.first, scores); })) continue;
    std::erase_if(classes, [&](const auto& kind) { return beats(scores, kind.first); });
    const auto same = std::ranges::find_if(classes, [&](const auto& kind) { return ties(kind.first, scores); });
    (same != classes.end() ? *same : classes.emplace_back(scores, std::vector<Alignment>{}))
        .second.push_back(alignment);
  }
  std::vector<std::vector<Alignment>> members;
  members.reserve(classes.size());
  for (auto& kind : classes) members.push_back(std::move(kind.second));
  return members;
}

}  // namespace robustalign::testing
