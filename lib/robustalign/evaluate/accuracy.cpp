#include <robustalign/evaluate/accuracy.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace robustalign {
namespace {

double pairs_among(std::size_t count) {
  return 0.5 * static_cast<double>(count) * (static_cast<double>(count) - 1);
}

/// Credits each test column with the pairs that it holds among residues of one true column, and
/// returns their sum. kUncounted sorts first, and is skipped.
double credit_pairs(std::vector<int>& test_columns, std::vector<Accuracy::Pairs>& by_column) {
  std::ranges::sort(test_columns);
  double pairs = 0;
  for (auto run = std::ranges::lower_bound(test_columns, 0); run != test_columns.end();) {
    const auto end = std::upper_bound(run, test_columns.end(), *run);
    by_column[*run].right += pairs_among(end - run);
    pairs += pairs_among(end - run);
    run = end;
  }
  return pairs;
}

/// By class. The k-th copy in a row pairs with the k-th copy in each row before it.
std::vector<double> true_pairs_by_class(const std::vector<std::vector<int>>& truth) {
  std::vector<std::vector<int>> rows_with_copy;
  std::vector<double> pairs;
  for (std::vector<int> row : truth) {
    std::ranges::sort(row);
    for (std::size_t k = 0, copy = 0; k < row.size(); ++k) {
      if (row[k] == detail::kUncounted) continue;
      copy = k > 0 && row[k] == row[k - 1] ? copy + 1 : 0;
      pairs.resize(std::max<std::size_t>(pairs.size(), row[k] + 1));
      rows_with_copy.resize(std::max(rows_with_copy.size(), copy + 1));
      rows_with_copy[copy].resize(pairs.size());
      pairs[row[k]] += rows_with_copy[copy][row[k]]++;
    }
  }
  return pairs;
}

}  // namespace

std::vector<std::vector<int>> detail::counted_classes(const MultipleAlignment& reference,
                                                      std::span<const int> classes) {
  std::vector<std::vector<int>> truth = detail::counted_columns(reference);
  for (std::size_t r = 0; !classes.empty() && r < truth.size(); ++r) {
    for (int& column : truth[r]) column = column == detail::kUncounted ? column : classes[column];
  }
  return truth;
}

double detail::true_pairs_of(const MultipleAlignment& reference, std::span<const int> classes) {
  const std::vector<double> pairs = true_pairs_by_class(counted_classes(reference, classes));
  return std::accumulate(pairs.begin(), pairs.end(), 0.0);
}

Accuracy score_alignment(const MultipleAlignment& reference, const MultipleAlignment& test) {
  return detail::score_columns(reference, test, detail::residue_columns(test));
}

Accuracy detail::score_columns(const MultipleAlignment& reference, const MultipleAlignment& test,
                               const std::vector<std::vector<int>>& test_columns, std::span<const int> classes) {
  const std::vector<std::size_t> places = detail::match_rows(reference, test);
  const std::vector<std::vector<int>> truth = counted_classes(reference, classes);
  const std::vector<double> to_find = true_pairs_by_class(truth);
  // For each reference column, where the test put its residues; and what each test column holds.
  std::vector<std::vector<int>> spread(to_find.size());
  std::vector<Accuracy::Pairs> by_column(test.empty() ? 0 : test[0].residues.size());
  std::vector<std::pair<std::size_t, std::size_t>> all_and_uncounted(by_column.size());
  for (std::size_t r = 0; r < reference.size(); ++r) {
    const std::vector<int>& row = test_columns[places[r]];
    for (std::size_t residue = 0; residue < std::min(row.size(), truth[r].size()); ++residue) {
      const int true_column = truth[r][residue];
      if (true_column != kUncounted) spread.at(true_column).push_back(row[residue]);
      if (row[residue] == kUncounted) continue;
      ++all_and_uncounted.at(row[residue]).first;
      all_and_uncounted[row[residue]].second += true_column == kUncounted ? 1 : 0;
    }
  }
  // No pairs are listed. If a reference column has n residues, of which test column c holds n_c, it has C(n, 2) true
  // pairs, and the sum of C(n_c, 2) are right. A test column claims all its pairs but those of two uncounted residues.
  double true_pairs = 0;
  double right_pairs = 0;
  double columns = 0;
  double right_columns = 0;
  for (std::size_t k = 0; k < spread.size(); ++k) {
    if (to_find[k] == 0) continue;
    const double right = credit_pairs(spread[k], by_column);
    true_pairs += to_find[k];
    right_pairs += right;
    ++columns;
    right_columns += right == to_find[k] ? 1 : 0;
  }
  if (columns == 0 && classes.empty())
    throw InputError("the reference aligns no two residues, so there is nothing to score");
  double claimed_pairs = 0;
  for (std::size_t column = 0; column < by_column.size(); ++column) {
    const auto [all, uncounted] = all_and_uncounted[column];
    claimed_pairs += by_column[column].claimed = pairs_among(all) - pairs_among(uncounted);
  }
  return {right_pairs / true_pairs, right_columns / columns, claimed_pairs > 0 ? right_pairs / claimed_pairs : 0,
          std::move(by_column)};
}

std::vector<Sequence> unaligned_sequences(const MultipleAlignment& rows) {
  std::vector<Sequence> sequences;
  for (const Sequence& row : rows) {
    for (char& letter : sequences.emplace_back(without_gaps(row)).residues) letter = detail::to_upper(letter);
  }
  return sequences;
}

Alignment reference_pairs(const MultipleAlignment& reference, const Sequence& a, const Sequence& b) {
  const auto find_row = [&](const Sequence& sequence, std::size_t other) {
    const std::string letters = detail::essence(sequence);
    std::size_t found = reference.size();
    for (std::size_t k = 0; k < reference.size(); ++k) {
      if (k == other || detail::essence(reference[k]) != letters) continue;
      if (found == reference.size() || detail::identifier(reference[k]) == detail::identifier(sequence)) found = k;
    }
    if (found == reference.size())
      throw InputError(fmt::format("the reference has no row with the residues of {}", detail::quote(sequence.name)));
    return found;
  };
  const std::size_t row_a = find_row(a, reference.size());
  const std::size_t row_b = find_row(b, row_a);
  const std::vector<std::vector<int>> truth = detail::counted_columns(reference);
  Alignment pairs = matched_pairs(reference[row_a].residues, reference[row_b].residues);
  std::erase_if(pairs, [&](ResiduePair pair) {
    return truth[row_a][pair.i] == detail::kUncounted || truth[row_b][pair.j] == detail::kUncounted;
  });
  return pairs;
}

}  // namespace robustalign
