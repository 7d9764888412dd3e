#pragma once

#include <robustalign/ensemble/detail/learned/five_states.hpp>
#include <robustalign/ensemble/detail/learned/network.hpp>
#include <robustalign/ensemble/detail/weight_reader.hpp>

namespace robustalign::detail {

/// The learned model of one alphabet: a mixture of regimes. tools/fit fits the numbers.
struct LearnedWeights {
  static const LearnedWeights& builtin(Alphabet alphabet);
  /// With the weight of every path raised to the power 1 / temperature. The result refers to this model.
  LearnedWeights at_temperature(double temperature) const;

  /// Adds a regime that reads a network's outputs.
  void read_network_regime(WeightReader& reader);

  /// The terms of a sequence under a regime. `outputs` are the network's, if the regime has a use for them.
  Side side(std::size_t regime, const Codes& codes, std::span<const float> composition,
            std::span<const float> outputs = {}) const;
  /// The weight of an overhang of any one length, in a sequence of this length.
  float any_overhang(const Regime& regime, int length) const;
  /// The regimes that use the network come first.
  std::size_t network_regimes() const { return network ? Network::kRegimes : 0; }

  Alphabet alphabet;
  std::vector<float> background;
  std::optional<Network> network;
  std::vector<Regime> regimes;
  /// The regimes that run first. The first of them finds the alignment at most distances, and the others run only if it
  /// leaves in doubt that the two sequences are related.
  std::vector<std::size_t> starting_regimes;
  /// In nats for each pair, against the regimes that have no network. The network is fitted to choose among
  /// alignments, which leaves its Z lower than a table's even where its alignment is the better one.
  double table_handicap = 0;
  /// If so, a network's outputs say nothing in a run of X.
  bool knows_only_letters = true;
  /// From at_temperature(): the model that it was made from, and the power.
  const LearnedWeights* fitted = nullptr;
  float power = 1;
};

}  // namespace robustalign::detail
