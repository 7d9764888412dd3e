#include <robustalign/io/read.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/error.hpp>

#include <iostream>

int main(int count, char** paths) try {
  using namespace robustalign;
  if (count != 3) throw OptionError("give two FASTA files");
  const Sequence a = read_sequences(paths[1]).sequences.front();
  const Sequence b = read_sequences(paths[2]).sequences.front();

  const auto model = RateModel::builtin("dayhoff");
  const MaximalSet set = maximal_alignments(a, b, model, PamRange{120, 250});
  std::cout << set.count() << " maximal alignments share " << set.core().size() << " pairs\n";
  for (const ResiduePair pair : set.core()) std::cout << a.residues[pair.i] << b.residues[pair.j] << ' ';
  std::cout << '\n';
} catch (const robustalign::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
