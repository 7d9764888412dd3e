#include <robustalign/ensemble/detail/learned/learned_weights.hpp>

#include <robustalign/ensemble/detail/matrix_product.hpp>

#include <numeric>

namespace robustalign::detail {
namespace {

Network read_network(WeightReader& reader, std::span<const float> background) {
  constexpr std::size_t kChannels = Network::kChannels;
  Network network{{reader.take(kChannels * Network::kLetters * Network::kFirstWidth), reader.take(kChannels)}};
  for (Network::Convolution& layer : network.layers)
    layer = {reader.take(kChannels * kChannels * Network::kWidth), reader.take(kChannels)};
  network.mix = reader.take(kChannels * kChannels);
  network.own_letter = reader.take(kChannels * Network::kLetters);
  // The fit never sees X as a residue's own letter, so X gets the mean weights of the amino acids.
  for (std::size_t channel = 0; channel < kChannels; ++channel) {
    float& of_x = network.own_letter[background.size() * kChannels + channel] = 0;
    for (std::size_t code = 0; code < background.size(); ++code)
      of_x += background[code] * network.own_letter[code * kChannels + channel];
  }
  network.last.resize(kChannels * Network::kStride);
  for (std::size_t row = 0; row < kChannels; ++row)
    std::ranges::copy(reader.take(Network::kOutputs), &network.last[row * Network::kStride]);
  return network;
}

/// In a run of X the network has no letters to go by.
bool in_run_of_x(const Codes& codes, int position) {
  const auto is_x = [&](int k) {
    return k >= 0 && k < std::ssize(codes) && letters(Alphabet::protein)[codes[k]] == 'X';
  };
  return is_x(position) && (is_x(position - 1) || is_x(position + 1));
}

/// An ambiguous letter has the mean odds of its meanings.
void set_odds(Regime& regime, std::vector<float> table, const LearnedWeights& model) {
  for (float& score : table) score = std::exp(score);
  const int codes = code_count(model.alphabet);
  const std::size_t residues = model.background.size();
  std::vector<Codes> meant(codes);
  for (int code = 0; code < codes; ++code) meant[code] = meanings(code, model.alphabet);
  regime.odds.assign(codes * Regime::kStride, 1);
  regime.log_odds.resize(regime.odds.size());
  for (int a = 0; a < codes; ++a) {
    for (int b = 0; b <= a; ++b) {
      float sum = 0;
      float total = 0;
      for (const Code x : meant[a]) {
        for (const Code y : meant[b]) {
          total += model.background[x] * model.background[y];
          sum += model.background[x] * model.background[y] * table[x * residues + y];
        }
      }
      const float odds = sum / total;
      regime.odds[a * Regime::kStride + b] = regime.odds[b * Regime::kStride + a] = odds;
      regime.log_odds[a * Regime::kStride + b] = regime.log_odds[b * Regime::kStride + a] = std::log(odds);
    }
  }
  float all = 0;
  for (std::size_t x = 0; x < residues; ++x) {
    for (std::size_t y = 0; y < residues; ++y)
      all += model.background[x] * model.background[y] * table[x * residues + y];
    regime.identity += model.background[x] * model.background[x] * table[x * (residues + 1)];
  }
  regime.identity /= all;
}

Regime read_regime(WeightReader& reader, const LearnedWeights& model) {
  Regime regime{reader.next()};
  for (float* weight :
       {&regime.short_open, &regime.short_skip, &regime.long_open, &regime.long_skip, &regime.touch, &regime.long_turn,
        &regime.no_overhang, &regime.short_overhang, &regime.any_overhang, &regime.overhang_ratio}) {
    *weight = std::exp(reader.next());
  }
  regime.composition_power = reader.next();
  set_odds(regime, reader.take(model.background.size() * model.background.size()), model);
  return regime;
}

LearnedWeights read_model(Alphabet alphabet) {
  const bool protein = alphabet == Alphabet::protein;
  WeightReader tables(protein ? "learned_protein.dat" : "learned_nucleotide.dat");
  LearnedWeights model{alphabet, tables.take(residue_count(alphabet))};
  if (protein) {
    WeightReader reader("learned_network.dat");
    model.network = read_network(reader, model.background);
    model.starting_regimes.push_back(0);
    while (!reader.done()) model.read_network_regime(reader);
  }
  model.table_handicap = tables.next();
  for (const float start : tables.take(static_cast<std::size_t>(tables.next())))
    model.starting_regimes.push_back(model.regimes.size() + static_cast<std::size_t>(start));
  while (!tables.done()) model.regimes.push_back(read_regime(tables, model));
  return model;
}

}  // namespace

const LearnedWeights& LearnedWeights::builtin(Alphabet alphabet) {
  if (alphabet == Alphabet::protein) {
    static const LearnedWeights proteins = read_model(Alphabet::protein);
    return proteins;
  }
  static const LearnedWeights nucleotides = read_model(Alphabet::nucleotide);
  return nucleotides;
}

void LearnedWeights::read_network_regime(WeightReader& reader) {
  Regime& regime = regimes.emplace_back(read_regime(reader, *this));
  regime.gains = reader.take(Network::kShared);
  // ((x + 1) (y + 1) - (x - 1) (y - 1)) / 2 = x + y, which makes the sum of two biases a product of features.
  regime.gains.insert(regime.gains.end(), {0.5F, -0.5F});
}

LearnedWeights LearnedWeights::at_temperature(double temperature) const {
  LearnedWeights made = *this;
  made.fitted = this;
  made.power = static_cast<float>(1 / temperature);
  made.table_handicap *= made.power;
  for (Regime& regime : made.regimes) regime = regime.raised(made.power);
  return made;
}

// Where an alignment starts all but fixes where it ends. So a table need pay for the choice of a place only once, half
// at each end. The network was fitted to pay in full at both. So do the tables of nucleotides, which have no network
// beside them to tell a short relation from a likeness of period.
float LearnedWeights::any_overhang(const Regime& regime, int length) const {
  const auto places = static_cast<float>(length);
  return regime.any_overhang / (network && regime.gains.empty() ? std::sqrt(places) : places);
}

Side LearnedWeights::side(std::size_t regime_index, const Codes& codes, std::span<const float> composition,
                          std::span<const float> outputs) const {
  if (fitted != nullptr) return fitted->side(regime_index, codes, composition, outputs).raised(power);
  const Regime& regime = regimes[regime_index];
  const int length = static_cast<int>(codes.size());
  const auto odds_against = [&](Code code, const float* frequencies) {
    return std::transform_reduce(frequencies, frequencies + background.size(), &regime.odds[code * Regime::kStride],
                                 0.0F);
  };
  std::array<float, Regime::kStride> usual_odds{};
  for (int code = 0; code < code_count(alphabet); ++code) usual_odds[code] = odds_against(code, background.data());

  Side side{std::vector<ResidueTerms>(length, {.short_skip = regime.short_skip})};
  const float of_any = any_overhang(regime, length);
  float of_short = regime.short_overhang * (1 - regime.overhang_ratio);
  for (int k = 0; k < length; ++k) {
    side.terms[k].start = side.terms[length - 1 - k].end = of_any + (k == 0 ? regime.no_overhang : of_short);
    if (k > 0) of_short = of_short > 1e-20F ? of_short * regime.overhang_ratio : 0;  // subnormals are slow
    // With a power of at least 1/2 on each side, two sequences of one composition have mean odds of at most 1
    // (Cauchy-Schwarz).
    const float shortfall = usual_odds[codes[k]] / odds_against(codes[k], &composition[k * background.size()]);
    side.terms[k].factor = std::pow(shortfall, regime.composition_power);
  }
  if (regime.gains.empty()) return side;

  side.features.resize(static_cast<std::size_t>(whole_blocks(length, kBlockRows)) * kFeatures);
  const float log_skip = std::log(regime.short_skip);
  const auto weight_of = [](float log) { return std::exp(std::clamp(log, -4.0F, 4.0F)); };  // for the range of floats
  for (int k = 0; k < length; ++k) {
    if (knows_only_letters && in_run_of_x(codes, k)) {
      // With these odds a run of pairs, with all the gaps that it may hold, gains no weight.
      side.terms[k].factor = std::min(1.0F, 1 / (usual_odds[codes[k]] * (1 + regime.any_gap())));
      continue;
    }
    const float* const shared = &outputs[k * Network::kStride];
    const float* const own = shared + Network::kShared + regime_index * Network::kOwn;
    float* const biases = std::copy_n(shared, Network::kShared, &side.features[k * kFeatures]);
    biases[0] = own[Network::bias] + 1;
    biases[1] = own[Network::bias] - 1;
    side.terms[k].after = weight_of(own[Network::after]);
    side.terms[k].before = weight_of(own[Network::before]);
    side.terms[k].short_skip = std::exp(log_skip * weight_of(own[Network::skip]));
  }
  return side;
}

}  // namespace robustalign::detail
