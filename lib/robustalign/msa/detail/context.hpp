#pragma once

#include <robustalign/ensemble/detail/weights.hpp>

#include <array>

namespace robustalign::detail {

/// What the neighbours of two residues add to the score of matching them, in nats.
///
/// A table sees two letters. The letters around them hint at helix, strand or loop, and at burial,
/// which related proteins share long after their letters have drifted apart. One hidden layer turns
/// a residue's window into a few numbers, and a pair scores their products. tools/fit_context.cpp fits it.
struct ContextModel {
  static constexpr int kReach = 8;
  static constexpr int kWindow = 2 * kReach + 1;
  /// The amino acids, then any other letter, then a place past either end.
  static constexpr int kLetters = 22;
  static constexpr int kHidden = 32;
  /// The first is added to each of the residue's pairs; the others multiply the partner's.
  static constexpr int kOutputs = 11;

  using Hidden = std::array<float, kHidden>;
  using Outputs = std::array<float, kOutputs>;

  /// Added to the table's score; symmetric.
  std::array<std::array<float, 20>, 20> correction{};
  std::array<std::array<Hidden, kLetters>, kWindow> to_hidden{};
  std::array<Hidden, kOutputs> to_outputs{};

  static const ContextModel& builtin();

  /// Calls visit(number) for each, in the order of matrices/context.dat.
  template <class Visit>
  void for_each_number(Visit visit) {
    const auto all_of = [&](auto& rows) {
      for (auto& row : rows) std::ranges::for_each(row, visit);
    };
    all_of(correction);
    std::ranges::for_each(to_hidden, all_of);
    all_of(to_outputs);
  }

  static int letter_at(const Codes& codes, int position) {
    return position < 0 || position >= std::ssize(codes) ? kLetters - 1 : std::min<int>(codes[position], kLetters - 2);
  }
  Hidden hidden(const Codes& codes, int position) const;
  Outputs outputs(const Hidden& hidden) const;
  std::vector<Outputs> outputs(const Codes& codes) const;

  /// Multiplies in the correction.
  void correct(Weights& weights) const;
  static PairFeatures features(std::span<const Outputs> a, std::span<const Outputs> b);
};

}  // namespace robustalign::detail
