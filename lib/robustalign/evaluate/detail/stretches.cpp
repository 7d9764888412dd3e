// The letters of each style are those of the textbooks, and were not fitted. Every family gets its own variation on
// them, so that a model fitted to these examples cannot learn one table by heart.
#include <robustalign/evaluate/detail/stretches.hpp>

#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace robustalign::detail {
namespace {

/// Places a to g: a and d form the seam, e and g flank it with charges, and the others face the water.
constexpr std::array<std::string_view, 7> kHeptad{"LLLLIIIVVAMNKF", "EEEKKAAQQDDRSN", "EEEKKAAQQDRSST", "LLLLLLAAIMVYE",
                                                  "EEEEKKQQRRLAT",  "KKEEAAQQRRSDNT", "EEEKKKRRQQLAD"};
constexpr std::array<std::string_view, 3> kTriplet{"G", "PPPPPEEAALFSKD", "PPPPPPRRAAKKQSD"};
constexpr std::array<std::string_view, 2> kLoopAndHelix{"KKRRDDEENQSSTGGPPALY", "LLLLLIIIVVVAAAFFGGMWSTY"};

}  // namespace

std::size_t weighted_choice(std::span<const double> weights, Random& random) {
  double roll = random.uniform() * std::accumulate(weights.begin(), weights.end(), 0.0);
  std::size_t k = 0;
  while (k + 1 < weights.size() && (roll -= weights[k]) >= 0) ++k;
  return k;
}

DonorPool::DonorPool(std::span<const Sequence> donors, Alphabet alphabet, Random& random) {
  for (const Sequence& donor : donors) pieces_.push_back(encode(donor, alphabet));
  random.shuffle(pieces_);
}

Codes DonorPool::take(std::size_t length, Random& random) {
  const Codes donor = std::move(pieces_.front());
  pieces_.pop_front();
  length = std::min(length, donor.size());
  const auto first = donor.begin() + static_cast<std::ptrdiff_t>(random.below(donor.size() + 1 - length));
  const auto end = first + static_cast<std::ptrdiff_t>(length);
  if (first != donor.begin()) pieces_.emplace_back(donor.begin(), first);
  if (end != donor.end()) pieces_.emplace_back(end, donor.end());
  return {first, end};
}

StretchMaker::StretchMaker(Source source, RateModel model, DonorPool& donors, Random& random)
    : source_(source), model_(std::move(model)), donors_(donors) {
  if (source >= Source::coiled_coil && model_.alphabet() != Alphabet::protein)
    throw OptionError(fmt::format("a stretch of the source {} needs proteins", kSourceNames[static_cast<int>(source)]));
  const std::string_view plain_letters = letters(model_.alphabet()).substr(0, model_.frequencies().size());
  const double noise = 0.35 * random.uniform();
  switch (source) {
    case Source::random:
    case Source::real:
      add_profile("", 1, random);
      break;
    case Source::biased:
      // Each letter twice, so that the frequencies scatter around equal ones.
      add_profile(std::string(plain_letters) + std::string(plain_letters), 0, random);
      break;
    case Source::low_complexity:
      add_profile(some_letters(1 + random.below(std::min(4, residue_count(model_.alphabet()) / 2)), random), noise,
                  random);
      break;
    case Source::periodic:
      for (std::size_t places = 2 + random.below(11), most = 1 + random.below(5); places > 0; --places)
        add_profile(some_letters(1 + random.below(most), random), noise, random);
      break;
    case Source::coiled_coil:
      for (const std::string_view place : kHeptad) add_profile(place, noise, random);
      break;
    case Source::collagen:
      for (const std::string_view place : kTriplet) add_profile(place, profiles_.empty() ? noise / 20 : noise, random);
      break;
    case Source::membrane:
      add_profile(kLoopAndHelix[0], 1 - 2 * noise, random);
      add_profile(kLoopAndHelix[1], noise / 2, random);
      break;
  }
}

void StretchMaker::add_profile(std::string_view favoured, double background, Random& random) {
  std::vector<double> own(model_.frequencies().size());
  for (const char letter : favoured) {
    const double roll = random.uniform();
    own[code_of(letter, model_.alphabet()).value()] += 0.05 + roll * roll;
  }
  const double total = std::max(1e-9, std::accumulate(own.begin(), own.end(), 0.0));
  for (std::size_t code = 0; code < own.size(); ++code)
    own[code] = (1 - background) * own[code] / total + background * model_.frequencies()[code];
  profiles_.push_back(std::move(own));
}

std::string StretchMaker::some_letters(std::size_t count, Random& random) const {
  std::string some(count, ' ');
  for (char& letter : some) letter = letters(model_.alphabet())[weighted_choice(model_.frequencies(), random)];
  return some;
}

Stretch StretchMaker::draw(int length, Random& random) {
  Stretch stretch;
  while (source_ == Source::real && std::ssize(stretch) < length && !donors_.empty()) {
    for (const Code code : donors_.take(length - stretch.size(), random)) {
      const bool is_plain = code < model_.frequencies().size();
      stretch.push_back({is_plain ? code : static_cast<Code>(weighted_choice(model_.frequencies(), random))});
    }
  }
  std::size_t profile = random.below(profiles_.size());
  while (std::ssize(stretch) < length) {
    std::size_t run = 1;
    // A helix crosses the membrane in 17 to 26 residues, and most loops are short.
    if (source_ == Source::membrane)
      run = profile == 1 ? 17 + random.below(10) : 4 + random.below(5 + random.below(50));
    for (; run > 0 && std::ssize(stretch) < length; --run) {
      stretch.push_back(
          {static_cast<Code>(weighted_choice(profiles_[profile], random)), static_cast<std::uint8_t>(profile)});
    }
    // Real periods break now and then, as at the stutters of a coiled coil.
    constexpr double kBreakChance = 0.005;
    profile = random.uniform() < kBreakChance ? random.below(profiles_.size()) : (profile + 1) % profiles_.size();
  }
  return stretch;
}

Stretch StretchMaker::evolved(Stretch stretch, double distance, Random& random) const {
  if (distance <= 0) return stretch;
  const std::vector<double> transitions = model_.transitions(Pam{distance});
  const std::span<const double> background = model_.frequencies();
  // Metropolis's rule: the model proposes a change, and selection keeps the profile's frequencies.
  for (auto& [code, profile] : stretch) {
    const auto fitness = [&, own = profile](std::size_t of) { return profiles_[own][of] / background[of]; };
    const std::size_t proposed =
        weighted_choice(std::span(transitions).subspan(code * background.size(), background.size()), random);
    if (random.uniform() * fitness(code) <= fitness(proposed)) code = static_cast<Code>(proposed);
  }
  return stretch;
}

std::string StretchMaker::letters_of(const Stretch& stretch) const {
  std::string text;
  for (const NewResidue residue : stretch) text += letters(model_.alphabet())[residue.code];
  return text;
}

}  // namespace robustalign::detail
