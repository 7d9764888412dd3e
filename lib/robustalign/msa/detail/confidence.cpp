#include <robustalign/msa/detail/confidence.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

double calibrated(double probability, Recipe::Calibration calibration) {
  const double p = std::clamp(probability, 1e-4, 1 - 1e-4);
  return 1 / (1 + std::exp(-calibration.shift) * std::pow((1 - p) / p, calibration.slope));
}

std::vector<int> occupancy(const Profile& profile) {
  std::vector<int> counts(profile.width);
  for (const Profile::Row& row : profile.rows) {
    for (const int column : row.columns) ++counts[column];
  }
  return counts;
}

}  // namespace

void add_confidence(Msa& msa, const Profile& profile, const Library& library, Recipe::Calibration calibration) {
  std::vector<int> column_of;
  for (const Profile::Row& row : profile.rows)
    column_of.insert(column_of.end(), row.columns.begin(), row.columns.end());
  std::vector<std::vector<int>> partners(library.sequences());
  for (const auto [x, y] : library.pairs()) {
    partners[x].push_back(y);
    partners[y].push_back(x);
  }
  msa.residue_confidence.assign(library.sequences(), std::vector<double>(profile.width));
  msa.column_confidence.assign(profile.width, 0);
  std::vector<int> judged(profile.width);
  for (int x = 0; x < library.sequences(); ++x) {
    std::vector<int> compared(profile.width);
    for (const int y : partners[x]) {
      for (const int column : profile.rows[y].columns) ++compared[column];
    }
    for (int residue = library.first_residue(x); residue < library.first_residue(x + 1); ++residue) {
      const int column = column_of[residue];
      if (compared[column] == 0) continue;
      double sum = 0;
      for (const Library::Link link : library.links(residue))
        sum += column_of[link.residue] == column ? link.probability : 0;
      msa.column_confidence[column] += msa.residue_confidence[x][column] =
          calibrated(sum / compared[column], calibration);
      ++judged[column];
    }
  }
  for (int column = 0; column < profile.width; ++column) msa.column_confidence[column] /= std::max(judged[column], 1);
}

std::vector<bool> shared_columns(const Profile& profile, const Profile& other) {
  const std::vector<int> counts = occupancy(profile);
  const std::vector<int> other_counts = occupancy(other);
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
