#pragma once

#include <robustalign/sequence/detail/codes.hpp>

#include <array>
#include <vector>

namespace robustalign::detail {

/// What the neighbours of each residue of a protein say about how it aligns.
///
/// A table sees two letters. The letters around them hint at helix, strand or loop, and at burial, which related
/// proteins share long after their letters have drifted apart. tools/fit/network.py is its twin, and fits it.
///
///   state   = first(letters)
///   state  += layer(max(state, 0))                                  for each layer
///   outputs = max(state * mix + own_letter, 0) * last
struct Network {
  /// The amino acids, and then X.
  static constexpr int kLetters = 21;
  static constexpr int kChannels = 64;
  static constexpr int kFirstWidth = 7;
  static constexpr int kWidth = 5;
  static constexpr std::array kDilations{1, 2, 1, 3};
  /// The outputs are the shared ones, and then each regime's own.
  static constexpr int kShared = 30;
  static constexpr int kRegimes = 2;
  enum Own { bias, after, before, skip, kOwn };
  static constexpr int kOutputs = kShared + kRegimes * kOwn;
  /// The length of a row of `last`, and of a row of the result.
  static constexpr int kStride = 48;

  struct Convolution {
    /// [place][input][channel]
    std::vector<float> weights;
    std::vector<float> bias;
  };
  Convolution first;
  std::array<Convolution, kDilations.size()> layers;
  /// Each has a row for each of its inputs.
  std::vector<float> mix;
  std::vector<float> own_letter;
  std::vector<float> last;

  /// [residue * kStride + k]
  std::vector<float> outputs(const Codes& codes) const;
  /// B, Z and J are read as one of their meanings.
  static int letter_of(Code code);
};

}  // namespace robustalign::detail
