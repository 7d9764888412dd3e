#include <robustalign/jobs/pair/residue_query.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

/// Clang 14 cannot compile the result of ranges::equal_range.
template <class Pair>
std::span<const Pair> pairs_of(const std::vector<Pair>& pairs, int i) {
  return {std::ranges::lower_bound(pairs, i, {}, &Pair::i), std::ranges::upper_bound(pairs, i, {}, &Pair::i)};
}

}  // namespace

void ResidueQuery::declare(Options& options) {
  const auto parse = [this](std::string_view typed) {
    const OptionError wrong(
        fmt::format("expected positions from 1, such as 75 or H64,90-95, not {}", detail::quote(typed)));
    spans_.clear();
    for (std::string_view item : detail::words(typed, ",")) {
      const char letter = detail::is_letter(item[0]) ? detail::to_upper(item[0]) : '\0';
      const std::vector<std::string_view> ends = detail::words(item.substr(letter != 0 ? 1 : 0), "-:");
      if (ends.empty() || ends.size() > 2 || item.starts_with('-') || item.ends_with('-')) throw OptionError(wrong);
      const std::int64_t first = detail::to_integer(ends.front()).value_or(0);
      const std::int64_t last = detail::to_integer(ends.back()).value_or(0);
      if (first < 1 || last < first || last > std::numeric_limits<int>::max()) throw OptionError(wrong);
      spans_.push_back({static_cast<int>(first - 1), static_cast<int>(last - 1), letter});
    }
    if (spans_.empty()) throw OptionError(wrong);
  };
  options.push_back({"residue", "LIST",
                     "In place of the alignment: which residues of B these of A correspond to, such as 75 or H64,90-95",
                     parse});
}

void ResidueQuery::check(const Sequence& a) const {
  const std::string name = detail::quote(detail::identifier(a));
  for (const Span span : spans_) {
    if (span.last >= std::ssize(a.residues))
      throw OptionError(fmt::format("--residue asks for position {}, and {} has {} residues", span.last + 1, name,
                                    a.residues.size()));
    if (span.letter != 0 && span.letter != detail::to_upper(a.residues[span.first])) {
      throw OptionError(fmt::format(
          "--residue asks for {0}{1}, and position {1} of {2} is {3}; positions count from 1 at its first residue",
          span.letter, span.first + 1, name, a.residues[span.first]));
    }
  }
}

std::vector<ResidueQuery::Answer> ResidueQuery::answers(const Posterior& posterior, const Alignment& core) const {
  constexpr double kWorthListing = 0.01;
  std::vector<Answer> all;
  for (const Span span : spans_) {
    for (int i = span.first; i <= span.last; ++i) {
      Answer& answer = all.emplace_back(Answer{i, {}, posterior.a.at(i).gap});
      for (const ResiduePair pair : pairs_of(core, i))
        answer.partners.push_back({pair.j, weight_of(posterior.pairs, pair), true});
      for (const WeightedPair& pair : pairs_of(posterior.pairs, i)) {
        if (pair.weight >= kWorthListing && !std::ranges::binary_search(core, pair.pair()))
          answer.partners.push_back({pair.j, pair.weight, false});
      }
      std::ranges::stable_sort(answer.partners, std::greater{}, &Answer::Partner::probability);
    }
  }
  return all;
}

}  // namespace robustalign::jobs
