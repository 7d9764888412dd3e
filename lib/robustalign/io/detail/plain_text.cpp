#include <robustalign/io/detail/plain_text.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <algorithm>

namespace robustalign::detail {

Lettering::Lettering(std::string_view text)
    : clean(!trim(text).empty() && std::ranges::all_of(text, [](char c) { return is_sequence_mark(c) || c == ' '; })),
      upper(std::ranges::any_of(text, is_upper)),
      lower(std::ranges::any_of(text, is_lower)) {
  const auto is_base = [](char c) { return std::string_view("ACGTUN").find(to_upper(c)) != std::string_view::npos; };
  nucleotide = 10 * std::ranges::count_if(text, is_base) >= 9 * std::ranges::count_if(text, is_letter);
}

bool Lettering::sets_apart(std::string_view text) const {
  constexpr std::size_t kLongestName = 30;
  const Lettering other(text);
  if (!other.clean) return true;
  if (text.size() > kLongestName && text.find(' ') == std::string_view::npos) return false;
  return (other.lower && !lower) || (other.upper && !upper) || (nucleotide && !other.nucleotide);
}

bool heads_sequences(std::string_view heading) {
  const std::string lowered = to_lower(heading);
  const std::vector<std::string_view> parts = words(lowered, "_-.()");
  const auto has = [&](std::initializer_list<std::string_view> wanted) {
    return std::ranges::find_first_of(parts, wanted) != parts.end();
  };
  return has({"seq", "seqs", "sequence", "sequences", "sequenz", "residues", "peptide", "alignment"}) &&
         !has({"id", "name", "length", "type", "number"}) && std::ranges::none_of(heading, is_digit);
}

}  // namespace robustalign::detail
