#include <robustalign/jobs/options/residue_list.hpp>

#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::jobs {
namespace {

/// Takes a number, such as "75", "-3", "52A" or "#57", from the start of the text. It is empty if there is none.
std::string take_number(std::string_view& text) {
  const std::size_t first = text.starts_with('#') || text.starts_with('-') ? 1 : 0;
  const std::size_t end = std::min(text.find_first_not_of("0123456789", first), text.size());
  const std::optional<std::int64_t> digits = detail::to_integer(text.substr(first, end - first));
  if (!digits) return "";
  std::string number = std::string(text.substr(0, first)) + std::to_string(*digits);
  text.remove_prefix(end);
  if (!text.empty() && detail::is_letter(text[0])) number += std::exchange(text, text.substr(1))[0];
  return number;
}

int position_of(const std::string& number, const Sequence& sequence, const Chain* chain) {
  const std::string name = detail::quote(detail::identifier(sequence));
  if (detail::is_renumbered(chain) && !number.starts_with('#')) {
    const auto found = std::ranges::find(chain->numbers, detail::to_lower(number),
                                         [](const std::string& each) { return detail::to_lower(each); });
    if (found != chain->numbers.end()) return static_cast<int>(found - chain->numbers.begin());
    throw OptionError(fmt::format(
        "--residue asks for {}, and {} has no residue of that number; its structure numbers it from {} to {}, and a # "
        "before a number counts from its first residue",
        number, name, detail::printable(detail::number_of(chain, 0)),
        detail::printable(detail::number_of(chain, static_cast<int>(chain->numbers.size()) - 1))));
  }
  const std::int64_t position = detail::to_integer(number.substr(number.starts_with('#') ? 1 : 0)).value_or(0);
  if (position < 1)
    throw OptionError(fmt::format("--residue asks for {}, and {} has only positions from 1, such as 75", number, name));
  if (position > std::ssize(sequence.residues)) {
    throw OptionError(fmt::format("--residue asks for position {}, and {} has {} residues", position, name,
                                  sequence.residues.size()));
  }
  return static_cast<int>(position - 1);
}

}  // namespace

ResidueList::ResidueList(std::string_view typed) {
  const OptionError wrong(
      fmt::format("expected positions from 1, such as 75 or H64,90-95, not {}", detail::quote(typed)));
  for (std::string_view item : detail::words(typed, ",")) {
    const char letter = detail::is_letter(item[0]) ? detail::to_upper(std::exchange(item, item.substr(1))[0]) : '\0';
    Span span{take_number(item), "", letter};
    const bool is_range = item.starts_with('-') || item.starts_with(':');
    span.last = is_range ? take_number(item = item.substr(1)) : span.first;
    if (span.first.empty() || span.last.empty() || !item.empty()) throw OptionError(wrong);
    spans_.push_back(std::move(span));
  }
  if (spans_.empty()) throw OptionError(wrong);
}

std::vector<int> ResidueList::positions_in(const Sequence& sequence, const Chain* chain) const {
  std::vector<int> positions;
  for (const Span& span : spans_) {
    const int first = position_of(span.first, sequence, chain);
    const int last = position_of(span.last, sequence, chain);
    if (last < first)
      throw OptionError(fmt::format("--residue asks for {}-{}, which ends before it begins; give a range such as 90-95",
                                    span.first, span.last));
    if (span.letter != 0 && span.letter != detail::to_upper(sequence.residues[first])) {
      const bool is_numbered = detail::is_renumbered(chain);
      throw OptionError(fmt::format(
          "--residue asks for {0}{1}, and {2} {1} of {3} is {4}; {5}", span.letter, span.first,
          is_numbered ? "residue" : "position", detail::quote(detail::identifier(sequence)), sequence.residues[first],
          is_numbered ? "the numbers are those of its structure" : "positions count from 1 at its first residue"));
    }
    for (int position = first; position <= last; ++position) positions.push_back(position);
  }
  return positions;
}

}  // namespace robustalign::jobs
