#include <robustalign/msa/detail/context.hpp>

#include <robustalign/model/detail/builtin_data.hpp>

namespace robustalign::detail {

const ContextModel& ContextModel::builtin() {
  static const ContextModel model = [] {
    ContextModel read;
    const double* next = builtin_numbers("context.dat").data();
    read.for_each_number([&](float& number) { number = static_cast<float>(*next++); });
    return read;
  }();
  return model;
}

ContextModel::Hidden ContextModel::hidden(const Codes& codes, int position) const {
  Hidden sums{};
  for (int place = 0; place < kWindow; ++place) {
    const Hidden& terms = to_hidden[place][letter_at(codes, position + place - kReach)];
    for (int unit = 0; unit < kHidden; ++unit) sums[unit] += terms[unit];
  }
  for (float& sum : sums) sum = std::max(sum, 0.0F);
  return sums;
}

ContextModel::Outputs ContextModel::outputs(const Hidden& hidden) const {
  Outputs values{};
  for (int unit = 0; unit < kHidden; ++unit) {
    for (int k = 0; k < kOutputs; ++k) values[k] += to_outputs[k][unit] * hidden[unit];
  }
  return values;
}

std::vector<ContextModel::Outputs> ContextModel::outputs(const Codes& codes) const {
  std::vector<Outputs> all(codes.size());
  for (int position = 0; position < std::ssize(codes); ++position) all[position] = outputs(hidden(codes, position));
  return all;
}

void ContextModel::correct(Weights& weights) const {
  for (int a = 0; a < 20; ++a) {
    for (int b = 0; b < 20; ++b) {
      const int k = a * weights.codes + b;
      weights.match[k] *= Wide::exp(correction[a][b]);
      if (!weights.plain_match.empty()) weights.plain_match[k] = weights.match[k].value();
    }
  }
}

PairFeatures ContextModel::features(std::span<const Outputs> a, std::span<const Outputs> b) {
  // (bias, rest, 1) . (1, rest, bias)
  PairFeatures features{kOutputs + 1};
  features.a.reserve(a.size() * features.size);
  features.b.reserve(b.size() * features.size);
  for (const Outputs& residue : a) {
    features.a.insert(features.a.end(), residue.begin(), residue.end());
    features.a.push_back(1);
  }
  for (const Outputs& residue : b) {
    features.b.push_back(1);
    features.b.insert(features.b.end(), residue.begin() + 1, residue.end());
    features.b.push_back(residue[0]);
  }
  return features;
}

}  // namespace robustalign::detail
