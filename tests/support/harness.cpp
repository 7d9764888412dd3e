#include "harness.hpp"

#include <robustalign/support/detail/vector_target.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

namespace robustalign::testing {

std::string Case::command() const {
  std::string text = fmt::format("--model {} --pam-range {}:{}", family.model.name(), range.low, range.high);
  if (family.gaps.open)
    text += fmt::format(" --gap-open {} --gap-extend {}", family.gaps.open->value, family.gaps.extend->value);
  if (family.mode != Mode::global) text += family.mode == Mode::local ? " --local" : " --end-gaps free";
  return text + fmt::format(" <(echo {}) <(echo {})", a.residues, b.residues);
}

std::string random_residues(detail::Random& random, int length, std::string_view letters) {
  std::string residues;
  while (std::ssize(residues) < length) residues += letters[random.below(letters.size())];
  return residues;
}

std::string mutated(detail::Random& random, const std::string& residues, double rate, std::string_view letters) {
  std::string changed;
  for (std::size_t k = 0; k < residues.size(); ++k) {
    if (random.uniform() < rate / 15)
      changed += random_residues(random, 1 + static_cast<int>(random.below(4)), letters);
    changed += random.uniform() < rate ? letters[random.below(letters.size())] : residues[k];
    if (random.uniform() < rate / 15) k += 1 + random.below(4);
  }
  return changed;
}

Case random_case(std::uint64_t seed, int shortest, int longest) {
  detail::Random random(seed, longest);
  const auto pick = [&](const auto& choices) { return choices[random.below(choices.size())]; };
  const auto length = [&] { return shortest + static_cast<int>(random.below(longest - shortest + 1)); };
  Case made{{"a"}, {"b"}, {RateModel::builtin(pick(RateModel::builtin_names()))}};
  made.family.mode = pick(std::array{Mode::global, Mode::global, Mode::free_ends, Mode::local});
  made.range =
      pick(std::array<PamRange, 7>{{{120, 250}, {120, 250}, {60, 350}, {180, 180}, {199, 201}, {5, 40}, {20, 500}}});
  if (random.uniform() < 0.6) {  // cheap gaps give short pairs a choice; some have ties, or extend above open
    const auto costs =
        pick(std::array<std::array<double, 2>, 6>{{{4, 1}, {2, 2}, {0.3, 0.1}, {1, 4}, {8, 0}, {11, 1}}});
    made.family.gaps = {GapOpen{costs[0]}, GapExtend{costs[1]}};
  }
  const std::string_view letters =
      made.family.model.alphabet() == Alphabet::protein
          ? pick(std::array<std::string_view, 5>{kAminoAcids, kAminoAcids, "AW", "ILVM", "NDBXQEZ"})
          : pick(std::array<std::string_view, 4>{"ACGT", "ACGT", "AG", "ACGURYN"});
  made.a.residues = random_residues(random, length(), letters);
  made.b.residues = mutated(random, made.a.residues, pick(std::array{0.1, 0.4, 0.7, 1.0}), letters);
  const int wanted =
      random.uniform() < 0.5 ? length() : std::clamp(static_cast<int>(made.b.residues.size()), shortest, longest);
  made.b.residues = (random_residues(random, static_cast<int>(random.below(3)), letters) + made.b.residues +
                     random_residues(random, wanted, letters))
                        .substr(0, wanted);
  return made;
}

void for_each_case(int count, int shortest, int longest, const std::function<void(const Case&)>& check) {
  for (int seed = 0; seed < count && !::testing::Test::HasFailure(); ++seed) {
    const Case next = random_case(seed, shortest, longest);
    SCOPED_TRACE(next.command());
    check(next);
  }
}

void for_each_target(const std::function<void()>& check) {
  for (int target = 0; target <= static_cast<int>(detail::widest_vector_target()); ++target) {
    SCOPED_TRACE(fmt::format("vector target {}", target));
    detail::vector_target = static_cast<detail::VectorTarget>(target);
    check();
  }
}

std::string data_path(const std::string& name) {
  return std::filesystem::exists(ROBUSTALIGN_DATA "/pairs") ? ROBUSTALIGN_DATA "/" + name : "";
}

std::string source_path(const std::string& name) {
  return ROBUSTALIGN_SOURCE "/" + name;
}

}  // namespace robustalign::testing
