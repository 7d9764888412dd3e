#include <robustalign/rna/detail/loop_weights.hpp>

#include <robustalign/sequence/detail/codes.hpp>

#include <cmath>

namespace robustalign::detail {
namespace {

double weight_of_energy(double energy) {
  return std::exp(-energy / kThermalEnergy);
}

/// As RNAfold does, bends a dangling end's energy so that it is never a penalty.
double smoothed(double energy) {
  const double x = -energy / 10;
  if (x < -1.2283697) return 0;
  return x > 0.8660254 ? energy : -3.8490018 * std::pow(std::sin(x - 0.34242663) + 1, 2);
}

}  // namespace

LoopWeights::LoopWeights(const EnergyTables& energies) : EnergyTables(energies) {
  for (int u = 0; u <= kLongestLoop; ++u) {
    for (int v = 0; u + v <= kLongestLoop; ++v) {
      by_sides[u][v] =
          u == 0 || v == 0 ? bulge[u + v] : interior[u + v] + std::min(most_asymmetry, asymmetry * std::abs(u - v));
    }
  }
  for (int type = 0; type < kPairTypes; ++type) {
    const auto stem_with = [&](double constant) {
      return [=, end = type > 1 ? terminal_au : 0](double& energy) { energy = smoothed(energy) + end + constant; };
    };
    for_each_entry(mismatch_multi[type], stem_with(multi_branch));
    for_each_entry(mismatch_exterior[type], stem_with(0));
    for_each_entry(dangle5[type], stem_with(0));
    for_each_entry(dangle3[type], stem_with(0));
  }
  const auto convert = [](auto&... tables) {
    (for_each_entry(tables, [](double& entry) { entry = weight_of_energy(entry); }), ...);
  };
  convert(stack, mismatch_hairpin, mismatch_interior, mismatch_interior_1n, mismatch_interior_23, mismatch_multi,
          mismatch_exterior, dangle5, dangle3, int11, int21, int22, hairpin, by_sides, multi_unpaired, multi_closing,
          terminal_au);
  for (auto& special : special_hairpins) convert(special.second);
}

Loops::Loops(const Sequence& rna, const LoopWeights& weights)
    : weights_(weights), hairpins_(weights.hairpin.begin(), weights.hairpin.end()) {
  for (const Code code : encode(rna, Alphabet::nucleotide))
    letters_ += "NACGU"[bases_.emplace_back(code < 4 ? code + 1 : 0)];
  for (int length = kLongestLoop + 1; length < size(); ++length) {
    hairpins_.push_back(weights.hairpin.back() *
                        weight_of_energy(weights.long_loop * std::log(1.0 * length / kLongestLoop)));
  }
}

double Loops::hairpin(int i, int j) const {
  const int length = j - i - 1;
  constexpr int kLongestSpecial = 6;
  if (length <= kLongestSpecial) {
    const auto special = weights_.special_hairpins.find(std::string_view(letters_).substr(i, length + 2));
    if (special != weights_.special_hairpins.end()) return special->second;
  }
  return hairpins_[length] * (length == kShortestHairpin
                                  ? terminal(type(i, j))
                                  : weights_.mismatch_hairpin[type(i, j)][bases_[i + 1]][bases_[j - 1]]);
}

double Loops::exterior_stem(int i, int j) const {
  const int pair = type(i, j);
  const bool last = j == size() - 1;
  if (i == 0) return last ? terminal(pair) : weights_.dangle3[pair][bases_[j + 1]];
  return last ? weights_.dangle5[pair][bases_[i - 1]] : weights_.mismatch_exterior[pair][bases_[i - 1]][bases_[j + 1]];
}

double Loops::small_loop(int i, int j, int p, int q) const {
  const int outer = type(i, j);
  const int inner = type(q, p);
  const int u = p - i - 1;
  const int v = j - q - 1;
  // The unpaired bases next to the outer pair, and next to the inner.
  const int a = bases_[i + 1];
  const int b = bases_[j - 1];
  const int c = bases_[p - 1];
  const int d = bases_[q + 1];
  switch (u + v) {
    case 0:
      return weights_.stack[outer][inner];
    case 1:
      return weights_.stack[outer][inner] * weights_.by_sides[u][v];
    case 2:
      return weights_.int11[outer][inner][a][b];
    case 3:
      return u == 1 ? weights_.int21[outer][inner][a][d][b] : weights_.int21[inner][outer][d][a][c];
    case 4:
      return weights_.int22[outer][inner][a][c][d][b];
    default:
      return weights_.by_sides[u][v] * weights_.mismatch_interior_23[outer][a][b] *
             weights_.mismatch_interior_23[inner][d][c];
  }
}

}  // namespace robustalign::detail
