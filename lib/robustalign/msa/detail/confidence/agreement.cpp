#include <robustalign/msa/detail/confidence/agreement.hpp>

#include <unordered_map>

namespace robustalign::detail {
namespace {

std::vector<int> occupancy(const Profile& profile) {
  std::vector<int> counts(profile.width);
  for (const Profile::Row& row : profile.rows) {
    for (const int column : row.columns) ++counts[column];
  }
  return counts;
}

}  // namespace

std::vector<double> shared_pairs(const Family& family, const Columns& columns, int width, const Columns& other) {
  const auto pairs_among = [](double count) { return count * (count - 1) / 2; };
  // For each column, how many of its residues each column of the other has.
  std::vector<std::unordered_map<int, int>> spread(width);
  for (int x = 0; x < family.size(); ++x) {
    for (std::size_t k = 0; k < columns[x].size(); ++k) spread[columns[x][k]][other[x][k]] += family.members[x].copies;
  }
  std::vector<double> shares;
  for (const std::unordered_map<int, int>& counts : spread) {
    double residues = 0;
    double shared = 0;
    for (const auto& [there, count] : counts) {
      residues += count;
      shared += pairs_among(count);
    }
    shares.push_back(residues > 1 ? shared / pairs_among(residues) : 1);
  }
  return shares;
}

std::vector<bool> shared_columns(const Profile& profile, const Profile& other) {
  const std::vector<int> counts = occupancy(profile);
  const std::vector<int> other_counts = occupancy(other);
  // A column is shared if all its residues lie in one column of the other, its twin, and the twin has no more.
  std::vector<bool> shared(profile.width, true);
  std::vector<int> twin(profile.width, -1);
  for (std::size_t r = 0; r < profile.rows.size(); ++r) {
    for (std::size_t k = 0; k < profile.rows[r].columns.size(); ++k) {
      const int column = profile.rows[r].columns[k];
      const int there = other.rows[r].columns[k];
      if (twin[column] < 0) twin[column] = there;
      if (twin[column] != there || counts[column] != other_counts[there]) shared[column] = false;
    }
  }
  return shared;
}

}  // namespace robustalign::detail
