#include <robustalign/ensemble/detail/learned/evidence_weights.hpp>

#include <robustalign/ensemble/detail/evidence/shape_overlay.hpp>
#include <robustalign/ensemble/detail/learned/relatives_profile.hpp>

namespace robustalign::detail {
namespace {

LearnedWeights read_regimes(WeightReader& reader, int count, bool knows_only_letters) {
  LearnedWeights model{.alphabet = Alphabet::protein,
                       .background = LearnedWeights::builtin(Alphabet::protein).background,
                       .knows_only_letters = knows_only_letters};
  for (int k = 0; k < count; ++k) model.read_network_regime(reader);
  return model;
}

}  // namespace

const ShapeWeights& ShapeWeights::builtin() {
  static const ShapeWeights weights = [] {
    WeightReader reader("learned_shapes.dat");
    return ShapeWeights{{reader, Network::kLetters, Network::kOutputs, Network::kStride},
                        read_regimes(reader, 2, false),
                        {reader, ShapeOverlay::kInputs},
                        reader.next(),
                        reader.take(kOddsTerms)};
  }();
  return weights;
}

const ProfileWeights& ProfileWeights::builtin() {
  static const ProfileWeights weights = [] {
    WeightReader reader("learned_profiles.dat");
    return ProfileWeights{reader.take(RelativesProfile::kOfResidue * Network::kOwn),
                          read_regimes(reader, 1, true),
                          {reader, ProfileCells::kInputs}};
  }();
  return weights;
}

}  // namespace robustalign::detail
