#include <robustalign/rna/detail/consensus_energies.hpp>

#include <robustalign/model/detail/builtin_data.hpp>
#include <robustalign/rna/detail/energy_tables.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace robustalign::detail {
namespace {

/// Hands out the corrections in the order of matrices/rna_corrections.dat.
class Corrections {
 public:
  explicit Corrections(std::span<const double> all) : rest_(all) {}

  bool done() const { return rest_.empty(); }
  std::span<const double> take(std::size_t count) { return std::exchange(rest_, rest_.subspan(count)).first(count); }
  double next() { return take(1)[0]; }

  /// Each holds from one of these lengths on, so that rare long loops share the corrections of shorter ones.
  void by_length(Table<kLongestLoop + 1>& energies, std::initializer_list<int> lengths) {
    for (const int length : lengths) {
      const double step = next();
      for (double& energy : std::span(energies).subspan(length)) energy += step;
    }
  }

  /// One for each closing pair, one for each first mismatch, and if `in_detail` one for each of both together.
  EnergyTables::Mismatch by_mismatch(bool in_detail) {
    const std::span<const double> of_pairs = take(kPairTypes);
    const std::span<const double> of_bases = take(16);
    EnergyTables::Mismatch table{};
    for (int type = 0; type < kPairTypes; ++type) {
      for (int x = 0; x < kBases; ++x) {
        for (int y = 0; y < kBases; ++y) {
          table[type][x][y] = of_pairs[type];
          if (x > 0 && y > 0) table[type][x][y] += of_bases[4 * x + y - 5] + (in_detail ? next() : 0);
        }
      }
    }
    return table;
  }

 private:
  std::span<const double> rest_;
};

void add_to(EnergyTables::Mismatch& table, const EnergyTables::Mismatch& more) {
  for (int type = 0; type < kPairTypes; ++type) {
    for (int x = 0; x < kBases; ++x) {
      for (int y = 0; y < kBases; ++y) table[type][x][y] += more[type][x][y];
    }
  }
}

void correct_hairpins(EnergyTables& tables, Corrections& corrections) {
  const double of_four = tables.hairpin[4];
  corrections.by_length(tables.hairpin, {3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 26});
  const EnergyTables::Mismatch mismatch = corrections.by_mismatch(true);
  add_to(tables.mismatch_hairpin, mismatch);
  const double gnra = corrections.next();
  const double uncg = corrections.next();
  for (auto& [loop, energy] : tables.special_hairpins) {
    const auto base = [&, &letters = loop](int k) { return std::string_view("NACGU").find(letters[k]); };
    energy += tables.hairpin[4] - of_four + (loop[1] == 'G' ? gnra : uncg) +
              mismatch[kPairType[base(0)][base(5)]][base(1)][base(4)];
  }
}

void correct_interior_loops(EnergyTables& tables, Corrections& corrections) {
  corrections.by_length(tables.bulge, {1, 2, 3, 4, 5, 7, 10, 16});
  corrections.by_length(tables.interior, {4, 5, 6, 7, 8, 10, 13, 17, 22});
  tables.asymmetry += corrections.next();
  tables.most_asymmetry += corrections.next();
  const EnergyTables::Mismatch large = corrections.by_mismatch(false);
  const EnergyTables::Mismatch single = corrections.by_mismatch(false);
  add_to(tables.mismatch_interior, large);
  add_to(tables.mismatch_interior_23, large);
  const double one_by_many = corrections.next();
  const double one_by_two = corrections.next();
  const double two_by_two = corrections.next();
  for (int outer = 0; outer < kPairTypes; ++outer) {
    for_each_entry(tables.mismatch_interior_1n[outer],
                   [&](double& energy) { energy += one_by_many + large[outer][0][0]; });
    for (int inner = 0; inner < kPairTypes; ++inner) {
      for_each_entry(tables.int21[outer][inner],
                     [&](double& energy) { energy += one_by_two + single[outer][0][0] + single[inner][0][0]; });
      for (int k = 0; k < kBases * kBases; ++k) {
        const int x = k / kBases;
        const int y = k % kBases;
        tables.int11[outer][inner][x][y] += single[outer][x][y] + single[inner][y][x];
        for (int l = 0; l < kBases * kBases; ++l)
          tables.int22[outer][inner][x][l % kBases][l / kBases][y] +=
              two_by_two + large[outer][x][y] + large[inner][l / kBases][l % kBases];
      }
    }
  }
}

}  // namespace

EnergyModel corrected_energies(std::span<const double> numbers) {
  EnergyTables tables = compact_tables(builtin_numbers("rna_loops.dat"));
  Corrections corrections(numbers);
  for (int outer = 0; outer < kPairTypes; ++outer) {
    for (int inner = 0; inner <= outer; ++inner)
      tables.stack[inner][outer] = tables.stack[outer][inner] += corrections.next();
  }
  correct_hairpins(tables, corrections);
  correct_interior_loops(tables, corrections);
  for (double* energy : {&tables.multi_closing, &tables.multi_branch, &tables.multi_unpaired, &tables.terminal_au})
    *energy += corrections.next();
  for (EnergyTables::Mismatch* stems : {&tables.mismatch_multi, &tables.mismatch_exterior}) {
    const std::span<const double> before = corrections.take(4);
    const std::span<const double> after = corrections.take(4);
    for (auto& of_type : *stems) {
      for (int x = 1; x < kBases; ++x) {
        for (int y = 1; y < kBases; ++y) of_type[x][y] += before[x - 1] + after[y - 1];
      }
    }
  }
  for (int type = 0; type < kPairTypes; ++type) {
    for (int base = 1; base < kBases; ++base) {
      const double before = corrections.next();
      const double after = corrections.next();
      tables.dangle5[type][base] += before;
      tables.dangle3[type][base] += after;
      for (int other = 0; other < kBases; ++other) {
        for (EnergyTables::Mismatch* stems : {&tables.mismatch_multi, &tables.mismatch_exterior}) {
          (*stems)[type][base][other] += before;
          (*stems)[type][other][base] += after;
        }
      }
    }
  }
  if (!corrections.done()) throw std::logic_error("the wrong number of corrections to the energies");
  return {"built-in, corrected", tables};
}

EnergyModel consensus_energies() {
  static const EnergyModel model = corrected_energies(builtin_numbers("rna_corrections.dat", kEnergyCorrections));
  return model;
}

}  // namespace robustalign::detail
