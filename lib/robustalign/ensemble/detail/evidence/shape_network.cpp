#include <robustalign/ensemble/detail/evidence/shape_network.hpp>

#include <robustalign/ensemble/detail/matrix_product.hpp>
#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

constexpr int kShapeChannels = ShapeNetwork::kChannels;

/// Without a comparison, so that loops use vector instructions.
float positive_part(float x) {
  return (x + std::abs(x)) / 2;
}

std::vector<float> positive_parts(std::vector<float> values) {
  std::ranges::transform(values, values.begin(), positive_part);
  return values;
}

std::vector<float> times_matrix(const std::vector<float>& rows, const std::vector<float>& matrix) {
  const auto count = static_cast<int>(rows.size() / kShapeChannels);
  const auto columns = static_cast<int>(matrix.size() / kShapeChannels);
  std::vector<float> product(static_cast<std::size_t>(count) * columns);
  multiply_add({rows.data(), matrix.data(), product.data(), count, kShapeChannels, columns});
  return product;
}

}  // namespace

ShapeNetwork::ShapeNetwork(WeightReader& reader, int letters, int outputs, int stride)
    : of_letter_(reader.take(letters * kShapeChannels)),
      of_inputs_(reader.take(ShapeInputs::kOwn * kShapeChannels)),
      last_(static_cast<std::size_t>(kShapeChannels) * stride) {
  constexpr std::size_t kSquare = std::size_t{kShapeChannels} * kShapeChannels;
  for (Round& round : rounds_) {
    round = {reader.take(kSquare), reader.take(kSquare),          reader.take(ShapeInputs::kOfContact * kShapeChannels),
             reader.take(kSquare), reader.take(kWidth * kSquare), reader.take(kShapeChannels)};
  }
  mix_ = reader.take(kSquare);
  for (int row = 0; row < kShapeChannels; ++row) std::ranges::copy(reader.take(outputs), &last_[row * stride]);
}

void ShapeNetwork::hear_contacts(const Round& round, const ShapeInputs& inputs, int length, std::vector<float>& state) {
  constexpr int kContacts = ShapeInputs::kContacts;
  constexpr int kRows = whole_blocks(kContacts, kBlockRows);
  const std::vector<float> active = positive_parts(state);
  const std::vector<float> of_own = times_matrix(active, round.of_own);
  const std::vector<float> of_other = times_matrix(active, round.of_other);
  std::vector<float> means(state.size());
  std::array<float, std::size_t{kRows} * ShapeInputs::kOfContact> of_contacts{};
  for (int i = 0; i < length; ++i) {
    std::copy_n(&inputs.of_contacts[i * kContacts * ShapeInputs::kOfContact], kContacts * ShapeInputs::kOfContact,
                of_contacts.begin());
    std::array<float, std::size_t{kRows} * kShapeChannels> messages{};
    multiply_add(
        {of_contacts.data(), round.of_contact.data(), messages.data(), kRows, ShapeInputs::kOfContact, kShapeChannels});
    std::array<float, kShapeChannels> mean{};
    for (int contact = 0; contact < kContacts; ++contact) {
      const float weight = inputs.weights[i * kContacts + contact] / kContacts;
      const float* const own = &of_own[i * kShapeChannels];
      const float* const other = &of_other[inputs.contacts[i * kContacts + contact] * kShapeChannels];
      for (int k = 0; k < kShapeChannels; ++k)
        mean[k] += weight * positive_part(messages[contact * kShapeChannels + k] + own[k] + other[k]);
    }
    std::ranges::copy(mean, &means[i * kShapeChannels]);
  }
  multiply_add({means.data(), round.of_messages.data(), state.data(), whole_blocks(length, kBlockRows), kShapeChannels,
                kShapeChannels});
}

void ShapeNetwork::hear_neighbours(const Round& round, int length, std::vector<float>& state) {
  // Rows past either end of the chain stay 0.
  std::vector<float> active(state.size() + (kWidth - 1) * kShapeChannels);
  std::transform(state.begin(), state.begin() + 1L * length * kShapeChannels, &active[kWidth / 2 * kShapeChannels],
                 positive_part);
  for (int i = 0; i < length; ++i)
    std::transform(round.bias.begin(), round.bias.end(), &state[i * kShapeChannels], &state[i * kShapeChannels],
                   std::plus{});
  for (int place = 0; place < kWidth; ++place) {
    multiply_add({&active[place * kShapeChannels], &round.convolution[place * kShapeChannels * kShapeChannels],
                  state.data(), whole_blocks(length, kBlockRows), kShapeChannels, kShapeChannels});
  }
}

std::vector<float> ShapeNetwork::outputs(std::span<const int> letters, const Shape& shape) const {
  const int rows = whole_blocks(shape.length(), kBlockRows);
  ShapeInputs inputs(shape);
  inputs.own.resize(static_cast<std::size_t>(rows) * ShapeInputs::kOwn);
  std::vector<float> state(static_cast<std::size_t>(rows) * kShapeChannels);
  for (int i = 0; i < shape.length(); ++i)
    std::copy_n(&of_letter_[letters[i] * kShapeChannels], kShapeChannels, &state[i * kShapeChannels]);
  multiply_add({inputs.own.data(), of_inputs_.data(), state.data(), rows, ShapeInputs::kOwn, kShapeChannels});
  for (const Round& round : rounds_) {
    heed_cancellation();
    hear_contacts(round, inputs, shape.length(), state);
    hear_neighbours(round, shape.length(), state);
  }
  return times_matrix(positive_parts(times_matrix(state, mix_)), last_);
}

}  // namespace robustalign::detail
