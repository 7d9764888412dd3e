#include <robustalign/ensemble/detail/learned/network.hpp>

#include <robustalign/ensemble/detail/matrix_product.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/scratch.hpp>

#include <algorithm>
#include <functional>

namespace robustalign::detail {
namespace {

void add_channels(const float* terms, float* sums) {
  std::transform(sums, sums + Network::kChannels, terms, sums, std::plus{});
}

void rectify(const float* values, int rows, float* rectified) {
  std::transform(values, values + rows * Network::kChannels, rectified, [](float x) { return std::max(x, 0.0F); });
}

}  // namespace

int Network::letter_of(Code code) {
  constexpr std::string_view kLetterNames = letters(Alphabet::protein);
  static_assert(kLetterNames.substr(kLetters - 1) == "BZXJ");
  constexpr std::array<std::size_t, 4> kReadAs{kLetterNames.find('D'), kLetterNames.find('E'), kLetters - 1,
                                               kLetterNames.find('L')};
  return code < kLetters - 1 ? code : static_cast<int>(kReadAs[code - (kLetters - 1)]);
}

std::vector<float> Network::outputs(const Codes& codes) const {
  constexpr int kMargin = std::ranges::max(kDilations) * (kWidth / 2);
  const int length = static_cast<int>(codes.size());
  const int rows = whole_blocks(length, kBlockRows);
  const std::size_t size = (2UL * rows + 2UL * kMargin) * kChannels;
  const Scratch memory(size * sizeof(float));
  std::fill_n(memory.as<float>(), size, 0.0F);
  auto* const state = memory.as<float>();
  // Rows past either end of the sequence stay 0.
  float* const active = state + (rows + kMargin) * kChannels;

  for (int k = 0; k < length; ++k) {
    add_channels(first.bias.data(), state + k * kChannels);
    for (int place = 0; place < kFirstWidth; ++place) {
      if (const int at = k + place - kFirstWidth / 2; at >= 0 && at < length)
        add_channels(&first.weights[(place * kLetters + letter_of(codes[at])) * kChannels], state + k * kChannels);
    }
  }
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    rectify(state, length, active);
    for (int k = 0; k < length; ++k) add_channels(layers[layer].bias.data(), state + k * kChannels);
    for (int place = 0; place < kWidth; ++place) {
      heed_cancellation();
      multiply_add({active + (place - kWidth / 2) * kDilations[layer] * kChannels,
                    &layers[layer].weights[place * kChannels * kChannels], state, rows, kChannels, kChannels});
    }
  }
  for (int k = 0; k < length; ++k)
    std::copy_n(&own_letter[letter_of(codes[k]) * kChannels], kChannels, active + k * kChannels);
  multiply_add({state, mix.data(), active, rows, kChannels, kChannels});
  rectify(active, rows, active);
  std::vector<float> made(static_cast<std::size_t>(rows) * kStride);
  multiply_add({active, last.data(), made.data(), rows, kChannels, kStride});
  return made;
}

}  // namespace robustalign::detail
