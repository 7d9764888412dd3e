// The C++ side of python_calls.py: for each name of a call on standard input, the seconds that it takes on all pairs.
#include <robustalign/io/read.hpp>
#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/jobs/pair/verdict.hpp>

#include <benchmark/benchmark.h>

#include <chrono>
#include <iostream>
#include <map>
#include <memory>

namespace robustalign {
namespace {

using Call = std::function<void(const Sequence&, const Sequence&)>;

/// The job is prepared once, with the defaults.
template <class Job>
Call call_of(bool with_verdict) {
  const auto job = std::make_shared<Job>();
  job->prepare({}, [](const std::string&) {});
  return [job, with_verdict](const Sequence& a, const Sequence& b) {
    jobs::Pair pair = job->pair(a, b);
    benchmark::DoNotOptimize(job->run(pair));
    if (with_verdict) benchmark::DoNotOptimize(jobs::judge(*job, pair, job->resolved().range));
  };
}

}  // namespace
}  // namespace robustalign

int main(int count, char** paths) try {
  using namespace robustalign;
  if (count != 3) return 2;
  const std::vector<Sequence> a = read_sequences(paths[1]).sequences;
  const std::vector<Sequence> b = read_sequences(paths[2]).sequences;
  const std::map<std::string, Call> calls{{"align", call_of<jobs::AlignJob>(true)},
                                          {"align, summary", call_of<jobs::AlignJob>(false)},
                                          {"posterior", call_of<jobs::PosteriorJob>(true)},
                                          {"optimal", call_of<jobs::OptimalJob>(false)}};
  for (std::string name; std::getline(std::cin, name);) {
    const Call& call = calls.at(name);
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t k = 0; k < a.size(); ++k) call(a[k], b.at(k));
    std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n' << std::flush;
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
