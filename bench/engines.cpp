// Each engine on one thread. The counter "units" is its time over that of a peer on the same input
// in the same run, the two taking turns so that a busy machine slows both.
#include <robustalign/ensemble/pair_model.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/pairwise/optimal.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/rna/detail/mccaskill.hpp>
#include <robustalign/rna/detail/sankoff_outside.hpp>
#include <robustalign/robust/maximal_set.hpp>
#include <robustalign/support/detail/vector_target.hpp>
#include <robustalign/support/detail/wide.hpp>

#include <benchmark/benchmark.h>
#include <parasail.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <functional>
#include <map>

namespace robustalign {
namespace {

using Pairs = std::vector<std::pair<Sequence, Sequence>>;
using Work = std::function<void(const Sequence&, const Sequence&)>;

std::string data_folder = ROBUSTALIGN_DATA;

Pairs read_pairs(const std::string& first, const std::string& second) {
  const std::vector<Sequence> a = read_sequences(data_folder + "/" + first).sequences;
  const std::vector<Sequence> b = read_sequences(data_folder + "/" + second).sequences;
  Pairs pairs;
  for (std::size_t k = 0; k < a.size(); ++k) pairs.emplace_back(a[k], b.at(k));
  return pairs;
}

void parasail(const Sequence& a, const Sequence& b) {
  static const parasail_matrix_t* const blosum62 = parasail_matrix_lookup("blosum62");
  parasail_result_free(parasail_nw_trace_scan_16(a.residues.data(), static_cast<int>(a.residues.size()),
                                                 b.residues.data(), static_cast<int>(b.residues.size()), 11, 1,
                                                 blosum62));
}

double seconds_for(const Pairs& pairs, const Work& work, int repeats = 1) {
  const auto start = std::chrono::steady_clock::now();
  for (int k = 0; k < repeats; ++k) {
    for (const auto& [a, b] : pairs) work(a, b);
  }
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() / repeats;
}

/// The benchmark's argument is the width of the vectors, in bits.
void measure(benchmark::State& state, const Pairs& pairs, const Work& ours, const Work& peer = parasail,
             int peer_repeats = 3) {
  const auto target = state.range(0) == 512 ? detail::VectorTarget::avx512 : detail::VectorTarget::avx2;
  if (target > detail::widest_vector_target()) return state.SkipWithError("this machine lacks the instructions");
  detail::vector_target = target;
  std::vector<double> ratios;
  for (auto round : state) {
    benchmark::DoNotOptimize(round);
    const double of_peer = seconds_for(pairs, peer, peer_repeats);
    const double of_ours = seconds_for(pairs, ours);
    state.SetIterationTime(of_ours / static_cast<double>(pairs.size()));
    ratios.push_back(of_ours / of_peer);
  }
  std::ranges::sort(ratios);
  state.counters["units"] = ratios[ratios.size() / 2];
}

Pairs protein_pairs() {
  return read_pairs("pairs/a.fa", "pairs/b.fa");
}

Scoring default_scoring() {
  return ScoringFamily{RateModel::builtin("dayhoff")}.at(Pam{180});
}

Pairs distant_pairs() {
  return read_pairs("distant/a.fa", "distant/b.fa");
}

void maximal_set_of(benchmark::State& state, const Pairs& pairs) {
  const IntervalAligner aligner({RateModel::builtin("dayhoff")}, {120, 250});
  measure(state, pairs, [&](const Sequence& a, const Sequence& b) {
    const MaximalSet set = aligner.align(a, b);
    benchmark::DoNotOptimize(set.count().size() + set.core().size());
  });
}

void maximal_set(benchmark::State& state) {
  maximal_set_of(state, protein_pairs());
}

void maximal_set_distant(benchmark::State& state) {
  maximal_set_of(state, distant_pairs());
}

/// The peer is the engine alone. `write` takes a view with one alignment and no verdict.
template <class Job>
void json_beside_engine(benchmark::State& state, const auto& write) {
  Job job;
  job.prepare({}, [](const std::string&) {});
  const auto run = [&](const Sequence& a, const Sequence& b) {
    jobs::Pair pair = job.pair(a, b);
    return job.run(pair);
  };
  const auto with_json = [&](const Sequence& a, const Sequence& b) {
    write(report::PairView{a, b, job.resolved().scoring, {}, report::Format::json}, run(a, b),
          [](std::string_view text) { benchmark::DoNotOptimize(text); });
  };
  measure(state, protein_pairs(), with_json, run, 1);
}

void maximal_set_json(benchmark::State& state) {
  json_beside_engine<jobs::AlignJob>(state, [](const auto& view, const auto& result, const report::Sink& sink) {
    report::write_maximal_set(view, result, false, sink);
  });
}

void posterior_json(benchmark::State& state) {
  json_beside_engine<jobs::PosteriorJob>(state, [](const auto& view, const auto& result, const report::Sink& sink) {
    report::write_posterior(view, result, 0.01, false, sink);
  });
}

void optimal(benchmark::State& state) {
  const Scoring scoring = default_scoring();
  measure(state, protein_pairs(), [&](const Sequence& a, const Sequence& b) {
    benchmark::DoNotOptimize(optimal_alignments(a, b, scoring).alignments.first(1));
  });
}

void posterior(benchmark::State& state) {
  const Scoring scoring = default_scoring();
  measure(state, protein_pairs(), [&](const Sequence& a, const Sequence& b) {
    benchmark::DoNotOptimize(match_probabilities(a, b, scoring, Beta(Temperature{1})));
  });
}

void learned_posterior(benchmark::State& state, const Pairs& pairs, const PairOptions& options = {}) {
  const PairModel model = PairModel::learned(Alphabet::protein);
  std::map<const Sequence*, std::pair<PreparedSequence, PreparedSequence>> prepared;
  for (const auto& [a, b] : pairs) prepared.emplace(&a, std::pair(model.prepare(a), model.prepare(b)));
  measure(state, pairs, [&](const Sequence& a, const Sequence&) {
    const auto& [first, second] = prepared.at(&a);
    benchmark::DoNotOptimize(model.posterior(first, second, options));
  });
}

void learned_distant(benchmark::State& state) {
  learned_posterior(state, distant_pairs());
}

/// As msa asks for them.
void learned_distant_sparse(benchmark::State& state) {
  learned_posterior(state, distant_pairs(), {.min_probability = 0.01, .positions = false});
}

void learned_closer(benchmark::State& state) {
  learned_posterior(state, protein_pairs());
}

void preparing_one(benchmark::State& state) {
  const PairModel model = PairModel::learned(Alphabet::protein);
  // The network runs with a sequence's first pair.
  const PreparedSequence residue = model.prepare({"", "W"});
  measure(state, distant_pairs(), [&](const Sequence& a, const Sequence&) {
    benchmark::DoNotOptimize(model.posterior(model.prepare(a), residue, {.positions = false, .identity = 0.2}));
  });
}

void million_samples(benchmark::State& state) {
  const Scoring scoring = default_scoring();
  const auto draw_all = [&](const Sequence& a, const Sequence& b) {
    const Sampler sampler(a, b, scoring, Beta(Temperature{1}));
    for (int index = 0; index < 1'000'000; ++index) benchmark::DoNotOptimize(sampler.draw(1, index));
  };
  measure(state, read_pairs("papers/1GDJ.fa", "papers/2HHB_A.fa"), draw_all, parasail, 5000);
}

/// The peer is our own recursion with no band and in wide numbers, since Debian has no LocARNA.
void rna_with_folding(benchmark::State& state) {
  std::vector<std::string> paths;
  for (const auto& entry : std::filesystem::directory_iterator(data_folder + "/bralibase/in"))
    paths.push_back(entry.path());
  std::ranges::sort(paths);
  Pairs pairs;
  for (std::size_t k = 0; k < paths.size(); k += 10) {
    const std::vector<Sequence> both = read_sequences(paths[k]).sequences;
    pairs.emplace_back(both.at(0), both.at(1));
  }
  const EnergyModel energies = EnergyModel::builtin();
  const double cutoff = RnaOptions{}.cutoff;
  const auto ours = [&](const Sequence& a, const Sequence& b) {
    benchmark::DoNotOptimize(
        RnaEnsemble({a, fold(a, energies, cutoff).pairs}, {b, fold(b, energies, cutoff).pairs}).posterior());
  };
  const auto plain = [&](const Sequence& a, const Sequence& b) {
    const auto folded = [&](const Sequence& rna) {
      return FoldedRna{rna, detail::mccaskill<detail::Wide>({rna, energies.weights()}, cutoff).value().pairs};
    };
    benchmark::DoNotOptimize(
        detail::plain_sankoff_probabilities({folded(a), folded(b), RnaScoring::standard(), {.band = 0}}));
  };
  measure(state, pairs, ours, plain, 1);
}

void on_both_widths(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(512)->Arg(256)->UseManualTime()->Unit(benchmark::kMicrosecond);
}

BENCHMARK(maximal_set)->Apply(on_both_widths)->Iterations(21);
BENCHMARK(maximal_set_distant)->Apply(on_both_widths)->Iterations(11);
BENCHMARK(maximal_set_json)->Apply(on_both_widths)->Iterations(11);
BENCHMARK(posterior_json)->Apply(on_both_widths)->Iterations(11);
BENCHMARK(optimal)->Apply(on_both_widths)->Iterations(51);
BENCHMARK(posterior)->Apply(on_both_widths)->Iterations(21);
BENCHMARK(learned_distant)->Apply(on_both_widths)->Iterations(21);
BENCHMARK(learned_distant_sparse)->Apply(on_both_widths)->Iterations(11);
BENCHMARK(learned_closer)->Apply(on_both_widths)->Iterations(11);
BENCHMARK(preparing_one)->Apply(on_both_widths)->Iterations(11);
BENCHMARK(million_samples)->Apply(on_both_widths)->Iterations(3);
BENCHMARK(rna_with_folding)->Apply(on_both_widths)->Iterations(1);

}  // namespace
}  // namespace robustalign

int main(int count, char** values) {
  benchmark::Initialize(&count, values);
  if (count > 1) robustalign::data_folder = values[1];
  benchmark::RunSpecifiedBenchmarks();
}
