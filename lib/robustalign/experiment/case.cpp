#include <robustalign/experiment/case.hpp>

#include <robustalign/support/detail/strings.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::experiment {
namespace {

/// Identical pairs over all pairs that the reference aligns.
double reference_identity(const MultipleAlignment& rows) {
  double same = 0;
  double all = 0;
  for (std::size_t column = 0; !rows.empty() && column < rows[0].residues.size(); ++column) {
    std::array<int, 128> seen{};
    int residues = 0;
    for (const Sequence& row : rows) {
      if (row.residues[column] == '-') continue;
      // A residue pairs with each one above it in the column.
      same += seen.at(detail::to_upper(row.residues[column]))++;
      all += residues++;
    }
  }
  return all > 0 ? same / all : NAN;
}

}  // namespace

const std::vector<std::string>& property_names() {
  static const std::vector<std::string> names{"sequences", "length", "max_length", "length_sd", "identity"};
  return names;
}

Properties properties_of(const Case& given) {
  const auto count = static_cast<double>(given.sequences.size());
  double sum = 0;
  double squares = 0;
  double longest = 0;
  for (const Sequence& sequence : given.sequences) {
    const auto length = static_cast<double>(sequence.residues.size());
    sum += length;
    squares += length * length;
    longest = std::max(longest, length);
  }
  const double spread = count > 1 ? std::sqrt((count * squares - sum * sum) / (count * (count - 1))) : 0;
  return {count, sum / count, longest, spread, reference_identity(given.reference)};
}

}  // namespace robustalign::experiment
