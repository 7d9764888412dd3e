#include <robustalign/experiment/data_set.hpp>

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/experiment/decoy.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/jobs/family/simulation_job.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/sequence/detail/pairing.hpp>
#include <robustalign/support/detail/random.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>

namespace robustalign::experiment {
namespace {

namespace fs = std::filesystem;

DataSet open_benchmark(const DataSource& source, Inputs& inputs) {
  const Node& place = source.benchmark.value();
  const std::string folder = place.text();
  std::vector<std::string> names;
  std::error_code failure;
  for (const fs::directory_entry& entry : fs::directory_iterator(inputs.locate(folder + "/ref", place), failure)) {
    const std::string name = entry.path().filename().string();
    if (fnmatch(source.match.c_str(), name.c_str(), FNM_PERIOD) == 0 ||
        fnmatch(source.match.c_str(), entry.path().stem().c_str(), FNM_PERIOD) == 0)
      names.push_back(name);
  }
  if (names.empty())
    throw place.error(fmt::format("{} has no file that matches {}",
                                  detail::quote(inputs.locate(folder + "/ref", place).string()),
                                  detail::quote(source.match)));
  std::ranges::sort(names);
  const bool has_inputs = fs::is_directory(inputs.locate(folder + "/in", place), failure);
  auto paths = std::make_shared<std::vector<std::pair<std::string, std::string>>>();
  for (const std::string& name : names) {
    paths->emplace_back(inputs.use(fmt::format("{}/ref/{}", folder, name), place),
                        has_inputs ? inputs.use(fmt::format("{}/in/{}", folder, name), place) : "");
  }
  return {names.size(), [paths](std::size_t k) {
            const auto& [reference, input] = (*paths)[k];
            Case made{fs::path(reference).stem().string(), {}, read_alignment(reference)};
            made.sequences = input.empty() ? unaligned_sequences(made.reference) : read_sequences(input).sequences;
            return made;
          }};
}

DataSet open_files(const DataSource& source, Inputs& inputs) {
  auto whole = std::make_shared<Case>(Case{source.name});
  std::size_t in_first = 0;
  for (const Node& file : source.files) {
    std::ranges::move(read_sequences(inputs.use(file.text(), file)).sequences, std::back_inserter(whole->sequences));
    if (in_first == 0) in_first = whole->sequences.size();
  }
  if (source.reference) whole->reference = read_alignment(inputs.use(source.reference->text(), *source.reference));
  const auto with_reference = [whole](Case made) {
    if (whole->reference.empty()) return made;
    for (const std::size_t row : detail::match_rows(made.sequences, whole->reference))
      made.reference.push_back(whole->reference[row]);
    return made;
  };
  if (source.pairs == "family") {
    return {1, [whole](std::size_t) { return *whole; }};
  }
  const detail::Pairing pairing{in_first, whole->sequences.size() - in_first, source.pairs == "paired"};
  if (source.files.size() > 2 || pairing.count() == 0 ||
      (pairing.one_to_one && pairing.in_first != pairing.in_second)) {
    throw source.place.error(
        "pairs need one file of two records or more, or two files; if \"paired\", of as many records");
  }
  return {pairing.count(), [whole, pairing, with_reference](std::size_t k) {
            const Sequence& a = whole->sequences[pairing[k].first];
            const Sequence& b = whole->sequences[pairing[k].second];
            return with_reference({fmt::format("{}/{}", detail::identifier(a), detail::identifier(b)), {a, b}});
          }};
}

/// So that each data set has its own cases.
std::uint64_t own_seed(const DataSource& source, std::uint64_t seed) {
  for (const unsigned char c : source.name) seed = detail::Random::mix(seed + c);
  return seed;
}

Case with_truth(Case made, detail::TrueFamily truth) {
  made.sequences = unaligned_sequences(truth.rows);
  made.reference = std::move(truth.rows);
  if (!truth.events.empty()) made.origins = std::move(truth.origins);
  return made;
}

DataSet open_simulation(const DataSource& source, std::uint64_t seed, Inputs& inputs) {
  auto job = std::make_shared<jobs::SimulationJob>();
  jobs::Options options;
  job->declare(options);
  inputs.apply(options, source.simulation.value(), "simulate");
  try {
    job->prepare([](const std::string&) {});
  } catch (const Error& wrong) {
    throw source.place.error(wrong.what());
  }
  seed = own_seed(source, seed);
  return {source.replicates, [job, seed](std::size_t k) {
            detail::TrueFamily truth = job->run(detail::Random(seed, k)());
            Case made{.name = std::to_string(k + 1), .distance = job->distance(), .tree = truth.tree};
            return with_truth(std::move(made), std::move(truth));
          }};
}

/// Case k after the events. Real stretches come from a few other cases, which are taken to be no relatives of it.
Case after_events(const DataSet& data, std::size_t k, std::span<const detail::Event> events, detail::Random random) {
  constexpr std::size_t kDonors = 8;
  Case given = data.load(k);
  const Alphabet alphabet = guess_alphabet(given.sequences);
  std::vector<Sequence> donors;
  const std::size_t others = data.size - 1;
  const std::size_t first = random.below(others);
  for (std::size_t count = std::min(kDonors, others), d = 0; d < count; ++d) {
    const Case other = data.load((k + 1 + (first + d * others / count) % others) % data.size);
    if (guess_alphabet(other.sequences) == alphabet) donors.push_back(other.sequences[0]);
  }
  const RateModel model = RateModel::builtin(alphabet == Alphabet::protein ? "dayhoff" : "k80");
  return with_truth({given.name}, detail::with_events(detail::true_family(std::move(given.reference), model, {}),
                                                      events, {model, donors}, random));
}

}  // namespace

DataSet open_data(const DataSource& source, std::uint64_t seed, Inputs& inputs) {
  DataSet data = source.benchmark    ? open_benchmark(source, inputs)
                 : source.simulation ? open_simulation(source, seed, inputs)
                                     : open_files(source, inputs);
  if (!source.events.empty()) {
    return {data.size, [data, events = source.events, seed = own_seed(source, seed)](std::size_t k) {
              return after_events(data, k, events, detail::Random(seed, k));
            }};
  }
  if (source.decoy.empty()) return data;
  // The released kinds keep the seed that they had, which is the same for every set of a config.
  if (source.decoy == "dinucleotides") seed = own_seed(source, seed);
  return {data.size, [load = data.load, kind = source.decoy, seed](std::size_t k) {
            return as_decoy(load(k), kind, detail::Random(seed, k));
          }};
}

}  // namespace robustalign::experiment
