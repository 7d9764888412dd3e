#include <robustalign/evaluate/detail/reference.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/row_names.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace robustalign::detail {

std::vector<std::vector<int>> residue_columns(const MultipleAlignment& rows) {
  std::vector<std::vector<int>> columns(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    for (int column = 0; column < std::ssize(rows[k].residues); ++column) {
      if (rows[k].residues[column] != '-') columns[k].push_back(column);
    }
  }
  return columns;
}

std::vector<std::vector<int>> counted_columns(const MultipleAlignment& reference) {
  const bool marked =
      std::ranges::any_of(reference, [](const Sequence& row) { return std::ranges::any_of(row.residues, is_upper); });
  std::vector<std::vector<int>> columns = residue_columns(reference);
  for (std::size_t k = 0; marked && k < reference.size(); ++k) {
    for (int& column : columns[k]) column = is_upper(reference[k].residues[column]) ? column : kUncounted;
  }
  return columns;
}

std::string essence(const Sequence& row) {
  std::string letters = to_lower(without_gaps(row).residues);
  if (letters.ends_with('*')) letters.pop_back();
  std::ranges::replace(letters, 'u', 't');
  return letters;
}

std::vector<std::size_t> match_rows(const MultipleAlignment& reference, const MultipleAlignment& test) {
  // Formats that take one word for a name number the repeats, so such names are tried too.
  std::multimap<std::string, std::size_t> by_name;
  for (std::size_t k = 0; k < test.size(); ++k) by_name.emplace(identifier(test[k]), k);
  const std::vector<std::string> reference_words = distinct_names(reference);
  const std::vector<std::string> test_words = distinct_names(test);
  for (std::size_t k = 0; k < test.size(); ++k) by_name.emplace(test_words[k], k);
  const std::vector<std::string> plain_reference_words = distinct_names(reference, kTreePunctuation);
  const std::vector<std::string> plain_test_words = distinct_names(test, kTreePunctuation);
  for (std::size_t k = 0; k < test.size(); ++k) by_name.emplace(plain_test_words[k], k);

  std::vector<bool> taken(test.size());
  std::vector<std::size_t> places;
  for (std::size_t r = 0; r < reference.size(); ++r) {
    const std::string letters = essence(reference[r]);
    std::vector<std::size_t> named;
    for (const std::string& name :
         {std::string(identifier(reference[r])), reference_words[r], plain_reference_words[r]}) {
      for (auto [entry, end] = by_name.equal_range(name); entry != end; ++entry) {
        if (!taken[entry->second]) named.push_back(entry->second);
      }
    }
    if (named.empty())
      throw InputError(
          fmt::format("row {} of the reference is missing from the test alignment", quote(reference[r].name)));
    std::stable_partition(named.begin(), named.end(), [&](std::size_t k) { return test[k].name == reference[r].name; });
    const auto same = std::ranges::find(named, letters, [&](std::size_t k) { return essence(test[k]); });
    if (same == named.end()) {
      const std::string other = essence(test[named[0]]);
      throw InputError(fmt::format("row {} has other residues than in the reference, from position {}",
                                   quote(reference[r].name),
                                   std::ranges::mismatch(letters, other).in1 - letters.begin() + 1));
    }
    taken[*same] = true;
    places.push_back(*same);
  }
  return places;
}

}  // namespace robustalign::detail
