#include <robustalign/ensemble/detail/learned/thinned_piece.hpp>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

bool overlap(ResidueRange x, ResidueRange y) {
  return x.first < y.end && y.first < x.end;
}

/// For each residue of one side of the piece.
std::vector<bool> staying(const FiveStates& piece, ResiduePair origin, std::span<const SharedBlock> blocks,
                          ResidueRange SharedBlock::*side) {
  using tuning::kBlockMargin;
  const SharedBlock whole{{origin.i, origin.i + piece.m()}, {origin.j, origin.j + piece.n()}};
  const ResidueRange own = whole.*side;
  std::vector<bool> stays(own.size(), true);
  for (const bool lies_inside : {false, true}) {
    const int margin = lies_inside ? 0 : kBlockMargin;
    for (const SharedBlock& block : blocks) {
      if (lies_inside != (!block.inverted && overlap(block.in_a, whole.in_a) && overlap(block.in_b, whole.in_b)))
        continue;
      const int end = std::min((block.*side).end, own.end) - margin;
      for (int k = std::max((block.*side).first, own.first) + margin; k < end; ++k) stays[k - own.first] = lies_inside;
    }
  }
  return stays;
}

}  // namespace

// With a cut at one end only, an alignment skips the residues that were taken out between that cut and its other end.
ThinnedPiece::Thinned::Thinned(const Codes& all, const Side& whole, const std::vector<bool>& stays, Pins pins,
                               float long_skip)
    : length(static_cast<int>(all.size())) {
  constexpr float kLeastFactor = 1e-13F;  // two of them are still far inside the range of floats
  const auto gone = static_cast<int>(std::ranges::count(stays, false));
  for (int k = 0; k < length; ++k) {
    if (!stays[k]) continue;
    const int gone_before = k - static_cast<int>(positions.size());
    positions.push_back(k);
    codes.push_back(all[k]);
    ResidueTerms& terms = side.terms.emplace_back(whole.terms[k]);
    if (pins.first == pins.last) continue;
    const auto skipped = static_cast<float>(pins.first ? gone_before : gone - gone_before);
    (pins.first ? terms.end : terms.start) *= std::max(kLeastFactor, std::pow(long_skip, skipped));
  }
}

ThinnedPiece::ThinnedPiece(const FiveStates& piece, ResiduePair origin, Pins pins, std::span<const SharedBlock> blocks)
    : regime_(piece.regime),
      pins_(pins),
      a_(piece.codes_a, piece.a, staying(piece, origin, blocks, &SharedBlock::in_a), pins, regime_.long_skip),
      b_(piece.codes_b, piece.b, staying(piece, origin, blocks, &SharedBlock::in_b), pins, regime_.long_skip) {}

RegimePosterior ThinnedPiece::restored(RegimePosterior posterior) const {
  for (WeightedPair& pair : posterior.pairs) pair = {a_.positions[pair.i], b_.positions[pair.j], pair.weight};
  for (const auto& [thinned, matched] : {std::pair(&a_, &posterior.matched_a), std::pair(&b_, &posterior.matched_b)}) {
    if (pins_.first && pins_.last)
      posterior.log_z +=
          static_cast<double>(thinned->length - std::ssize(thinned->codes)) * std::log(regime_.long_skip);
    if (matched->empty()) continue;
    std::vector<double> of_all(thinned->length);
    for (std::size_t k = 0; k < matched->size(); ++k) of_all[thinned->positions[k]] = (*matched)[k];
    *matched = std::move(of_all);
  }
  return posterior;
}

}  // namespace robustalign::detail
