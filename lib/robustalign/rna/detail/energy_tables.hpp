#pragma once

#include <array>
#include <map>
#include <span>
#include <string>

namespace robustalign::detail {

template <class T, std::size_t N, std::size_t... Rest>
struct NestedArray {
  using Type = std::array<typename NestedArray<T, Rest...>::Type, N>;
};
template <class T, std::size_t N>
struct NestedArray<T, N> {
  using Type = std::array<T, N>;
};
template <std::size_t... Sizes>
using Table = typename NestedArray<double, Sizes...>::Type;

/// Calls visit(number) for each, with the last index fastest.
template <class Nested, class Visit>
void for_each_entry(Nested& table, Visit&& visit) {
  if constexpr (std::is_arithmetic_v<Nested>) {
    visit(table);
  } else {
    for (auto& part : table) for_each_entry(part, visit);
  }
}

/// Bases are N A C G U, and pairs are CG GC GU UG AU UA, as in ViennaRNA's files.
inline constexpr int kBases = 5;
inline constexpr int kPairTypes = 6;
inline constexpr int kNoPair = -1;
inline constexpr std::array<std::array<int, kBases>, kBases> kPairType{
    {{-1, -1, -1, -1, -1}, {-1, -1, -1, -1, 4}, {-1, -1, -1, 0, -1}, {-1, -1, 1, -1, 2}, {-1, 5, -1, 3, -1}}};
/// Unpaired bases between two pairs; and in a hairpin, the longest that has its own entry.
inline constexpr int kLongestLoop = 30;
inline constexpr int kShortestHairpin = 3;
/// By how much a long loop's energy grows with the logarithm of its size, in 0.01 kcal/mol.
inline constexpr double kLongLoop = 107.856;

/// In 0.01 kcal/mol; infinite where a loop cannot form. docs/methods.md has the rules.
struct EnergyTables {
  using Mismatch = Table<kPairTypes, kBases, kBases>;

  Table<kPairTypes, kPairTypes> stack{};
  Mismatch mismatch_hairpin{};
  Mismatch mismatch_interior{};
  Mismatch mismatch_interior_1n{};
  Mismatch mismatch_interior_23{};
  Mismatch mismatch_multi{};
  Mismatch mismatch_exterior{};
  Table<kPairTypes, kBases> dangle5{};
  Table<kPairTypes, kBases> dangle3{};
  Table<kPairTypes, kPairTypes, kBases, kBases> int11{};
  Table<kPairTypes, kPairTypes, kBases, kBases, kBases> int21{};
  Table<kPairTypes, kPairTypes, kBases, kBases, kBases, kBases> int22{};
  Table<kLongestLoop + 1> hairpin{};
  Table<kLongestLoop + 1> bulge{};
  Table<kLongestLoop + 1> interior{};
  double multi_unpaired = 0;
  double multi_closing = 0;
  double multi_branch = 0;
  double asymmetry = 0;
  double most_asymmetry = 300;
  double terminal_au = 0;
  /// The factor of ln(size / 30) for longer hairpins.
  double long_loop = kLongLoop;
  /// Whole energies, by their letters with the closing pair.
  std::map<std::string, double, std::less<>> special_hairpins;
};

/// The built-in tables from their few numbers, which matrices/rna_loops.dat holds.
EnergyTables compact_tables(std::span<const double> loop_terms);

}  // namespace robustalign::detail
