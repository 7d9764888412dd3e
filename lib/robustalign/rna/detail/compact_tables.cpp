#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/rna/detail/energy_tables.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <stdexcept>

namespace robustalign::detail {
namespace {

/// In the order of matrices/rna_loops.dat. Bases are A C G U.
struct LoopTerms {
  /// Of 3, 4, 5, 6 and 7; longer ones grow with the logarithm, as do the other loops.
  Table<5> hairpin;
  Table<2> bulge;
  /// 1x1, 1x2, 2x2, and others as if of size 4.
  Table<4> interior;
  double asymmetry;
  double interior_au;
  double multi_closing;
  double multi_branch;
  /// What a hairpin closed by A-U or G-U adds.
  double hairpin_au;
  /// Hairpins of these four letters.
  double gnra;
  double uncg;
  Table<4> dangle5;
  Table<4> dangle3;
  /// First mismatches: GA, AG, GG, UU; all others count 0.
  Table<4> in_hairpin;
  Table<4> in_interior;
};

LoopTerms read_terms(std::span<const double> numbers) {
  LoopTerms terms{};
  if (numbers.size_bytes() != sizeof(terms)) throw std::logic_error("the wrong number of loop terms");
  std::memcpy(&terms, numbers.data(), sizeof(terms));
  return terms;
}

double first_mismatch(const Table<4>& terms, int five_prime, int three_prime) {
  constexpr std::array<std::pair<int, int>, 4> kSpecial{{{3, 1}, {1, 3}, {3, 3}, {4, 4}}};
  const auto* const found = std::ranges::find(kSpecial, std::pair(five_prime, three_prime));
  return found == kSpecial.end() ? 0 : terms[found - kSpecial.begin()];
}

void fill_lengths(EnergyTables& tables, const LoopTerms& terms) {
  constexpr double kNever = std::numeric_limits<double>::infinity();
  for (int size = 0; size <= kLongestLoop; ++size) {
    const auto grown = [&](double energy, int from) { return energy + tables.long_loop * std::log(1.0 * size / from); };
    tables.hairpin[size] = size < 3 ? kNever : size <= 7 ? terms.hairpin[size - 3] : grown(terms.hairpin[4], 7);
    tables.bulge[size] = size < 1 ? kNever : size == 1 ? terms.bulge[0] : grown(terms.bulge[1], 2);
    tables.interior[size] = size < 4 ? kNever : grown(terms.interior[3], 4);
  }
}

void fill_mismatches(EnergyTables& tables, const LoopTerms& terms, int type) {
  const double weak = type > 1 ? 1 : 0;
  for (int base = 1; base < kBases; ++base) {
    tables.dangle5[type][base] = terms.dangle5[base - 1];
    tables.dangle3[type][base] = terms.dangle3[base - 1];
  }
  for (int x = 0; x < kBases; ++x) {
    for (int y = 0; y < kBases; ++y) {
      tables.mismatch_hairpin[type][x][y] = weak * terms.hairpin_au + first_mismatch(terms.in_hairpin, x, y);
      tables.mismatch_interior_1n[type][x][y] = weak * terms.interior_au;
      tables.mismatch_interior_23[type][x][y] = tables.mismatch_interior[type][x][y] =
          weak * terms.interior_au + first_mismatch(terms.in_interior, x, y);
      tables.mismatch_exterior[type][x][y] = tables.mismatch_multi[type][x][y] =
          tables.dangle5[type][x] + tables.dangle3[type][y];
    }
  }
}

void fill_small_loops(EnergyTables& tables, const LoopTerms& terms, int outer, int inner) {
  const double ends = tables.mismatch_interior_1n[outer][0][0] + tables.mismatch_interior_1n[inner][0][0];
  for_each_entry(tables.int11[outer][inner], [&](double& energy) { energy = terms.interior[0] + ends; });
  for_each_entry(tables.int21[outer][inner], [&](double& energy) { energy = terms.interior[1] + ends; });
  for (int k = 0; k < kBases * kBases * kBases * kBases; ++k) {
    const std::array<int, 4> at{k / 125, k / 25 % 5, k / 5 % 5, k % 5};
    tables.int22[outer][inner][at[0]][at[1]][at[2]][at[3]] = terms.interior[2] +
                                                             tables.mismatch_interior[outer][at[0]][at[3]] +
                                                             tables.mismatch_interior[inner][at[2]][at[1]];
  }
}

void fill_tetraloops(EnergyTables& tables, const LoopTerms& terms) {
  constexpr std::string_view kLetters = "NACGU";
  for (const std::string_view closing : {"CG", "GC", "GU", "UG", "AU", "UA"}) {
    for (const char any : kLetters.substr(1)) {
      for (const std::string& loop :
           {std::string{'G', any, 'A', 'A'}, std::string{'G', any, 'G', 'A'}, std::string{'U', any, 'C', 'G'}}) {
        const int type = kPairType[kLetters.find(closing[0])][kLetters.find(closing[1])];
        tables.special_hairpins[closing[0] + loop + closing[1]] =
            tables.hairpin[4] + (loop[0] == 'G' ? terms.gnra : terms.uncg) +
            tables.mismatch_hairpin[type][kLetters.find(loop[0])][kLetters.find(loop[3])];
      }
    }
  }
}

}  // namespace

EnergyTables compact_tables(std::span<const double> loop_terms) {
  const LoopTerms terms = read_terms(loop_terms);
  EnergyTables tables;
  const double* published = builtin_numbers("rna_stacks.dat").data();
  for_each_entry(tables.stack, [&](double& energy) { energy = *published++; });
  tables.terminal_au = *published;
  tables.asymmetry = terms.asymmetry;
  tables.multi_closing = terms.multi_closing;
  tables.multi_branch = terms.multi_branch;
  fill_lengths(tables, terms);
  for (int type = 0; type < kPairTypes; ++type) fill_mismatches(tables, terms, type);
  for (int k = 0; k < kPairTypes * kPairTypes; ++k) fill_small_loops(tables, terms, k / kPairTypes, k % kPairTypes);
  fill_tetraloops(tables, terms);
  return tables;
}

}  // namespace robustalign::detail
