#include <robustalign/ensemble/detail/learned/excerpt.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

const Side& network_side(const LearnedWeights& model, const Prepared& sequence, std::size_t regime) {
  const auto sides_by_regime = [&] {
    const std::vector<float> outputs = model.network->outputs(sequence.codes);
    std::vector<Side> sides(model.network_regimes());
    for (std::size_t k = 0; k < sides.size(); ++k)
      sides[k] = model.side(k, sequence.codes, sequence.learned->composition, outputs);
    return sides;
  };
  return sequence.learned->network_sides.get(&model.network.value(), sides_by_regime)[regime];
}

}  // namespace

Excerpt::Excerpt(const Prepared& whole, ResidueRange range, std::vector<int> joints)
    : whole_(whole),
      range_(range),
      joints_(std::move(joints)),
      own_codes_(Codes(whole.codes.begin() + range.first, whole.codes.begin() + range.end)) {
  std::erase_if(joints_, [&](int joint) { return joint == 0 || joint == std::ssize(whole.codes); });
  std::ranges::sort(joints_);
  joints_.erase(std::unique(joints_.begin(), joints_.end()), joints_.end());
}

const Side& Excerpt::side(const LearnedWeights& model, std::size_t regime) {
  const bool uses_network = regime < model.network_regimes();
  if (uses_network && !own_codes_) return network_side(model, whole_, regime);
  const auto [entry, is_new] = sides_.try_emplace(regime);
  if (!is_new) return entry->second;
  entry->second =
      uses_network ? network_side(model, whole_, regime).part(range_)
                   : model.side(regime, codes(),
                                std::span(whole_.learned->composition).subspan(range_.first * model.background.size()));
  if (own_codes_) set_overhangs(entry->second, model, model.regimes[regime]);
  return entry->second;
}

Side Excerpt::part_of(const Side& side, const LearnedWeights& model, std::size_t regime) const {
  Side part = side.part(range_);
  if (own_codes_) set_overhangs(part, model, model.regimes[regime]);
  return part;
}

// As in LearnedWeights::side(), but an overhang is measured from the end of the sequence or from any one of the joints.
void Excerpt::set_overhangs(Side& side, const LearnedWeights& model, const Regime& regime) const {
  const int length = static_cast<int>(whole_.codes.size());
  const float share = 1 / static_cast<float>(1 + joints_.size());
  const float of_any = model.any_overhang(regime, length);
  for (ResidueTerms& terms : side.terms) terms.start = terms.end = of_any;
  const auto add_from = [&](int position, int step, float ResidueTerms::*term) {
    float weight = regime.no_overhang;
    for (float next = regime.short_overhang * (1 - regime.overhang_ratio); weight > 1e-12F; position += step) {
      if (range_.holds(position)) side.terms[position - range_.first].*term += share * weight;
      weight = std::exchange(next, next * regime.overhang_ratio);
    }
  };
  add_from(0, 1, &ResidueTerms::start);
  add_from(length - 1, -1, &ResidueTerms::end);
  for (const int joint : joints_) {
    add_from(joint, 1, &ResidueTerms::start);
    add_from(joint - 1, -1, &ResidueTerms::end);
  }
}

}  // namespace robustalign::detail
