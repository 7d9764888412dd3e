// The lengths here only spread the inputs over about -1 to 1. The network was fitted with them in place.
#include <robustalign/ensemble/detail/evidence/shape.hpp>

#include <robustalign/support/detail/cancellation.hpp>

#include <algorithm>

namespace robustalign::detail {
namespace {

constexpr int kAlongChain = 4;          // residues on each side
constexpr float kFarthestContact = 16;  // Å

Point3 unit(Point3 p) {
  return times(1 / std::sqrt(dot(p, p)), p);
}

/// From 1 to 0 over the 2 Å around `edge`, so that rounded coordinates change no input by much.
float within(float distance, float edge) {
  return std::clamp((edge - distance + 1) / 2, 0.0F, 1.0F);
}

struct Nearby {
  float distance;
  int residue;

  auto operator<=>(const Nearby&) const = default;
};

/// The others within kFarthestContact.
void find_nearby(const Shape& shape, int i, std::vector<Nearby>& nearby) {
  nearby.clear();
  for (int k = 0; k < shape.length(); ++k) {
    const float squared = squared_distance(shape.residues[k].place, shape.residues[i].place);
    if (squared < kFarthestContact * kFarthestContact && shape.residues[k].has_place && k != i)
      nearby.push_back({std::sqrt(squared), k});
  }
}

void write_own(const Shape& shape, int i, std::span<const Nearby> nearby, float* inputs) {
  const Shape::Residue& own = shape.residues[i];
  for (int offset = -kAlongChain; offset <= kAlongChain; ++offset) {
    if (offset == 0) continue;
    const int k = i + offset;
    if (own.has_axes && k >= 0 && k < shape.length() && shape.residues[k].piece == own.piece) {
      const float usual = 2.5F + 1.3F * static_cast<float>(std::abs(offset));
      std::ranges::copy(times(2 / usual, along(own.axes, minus(shape.residues[k].place, own.place))), inputs);
      inputs[3] = 1;
    }
    inputs += 4;
  }
  for (const auto [distance, k] : nearby) {
    inputs[0] += within(distance, 8) / 6;
    inputs[1] += within(distance, 12) / 20;
    inputs[2] +=
        within(distance, 12) * dot(own.axes[1], minus(shape.residues[k].place, own.place)) / (distance + 1) / 6;
  }
  inputs[3] = own.has_axes ? 1 : 0;
  inputs[4] = 1;
}

void write_contact(const Shape::Residue& own, const Shape::Residue& other, float distance, int offset, float* inputs) {
  for (const float centre : {5.0F, 7.0F, 9.5F, 13.0F}) {
    const float off = 4 * (distance - centre) / centre;
    *inputs++ = 2 * std::exp(-off * off);
  }
  const Point3 towards = times(1.5F / std::max(distance, 1.0F), minus(other.place, own.place));
  for (const Shape::Residue* side : {&own, &other}) inputs = std::ranges::copy(along(side->axes, towards), inputs).out;
  for (std::size_t axis = 0; axis < 3; ++axis) *inputs++ = 1.5F * dot(own.axes[axis], other.axes[axis]);
  const float sign = offset > 0 ? 1 : -1;
  const float far = std::log(static_cast<float>(std::min(std::abs(offset), 150))) - 3;
  std::ranges::copy(std::array{sign, far, sign * far}, inputs);
}

}  // namespace

Shape::Shape(const Trace& trace) : residues(trace.size()) {
  std::array<double, 3> sum{};
  double known = 0;
  for (const std::optional<Point3>& point : trace) {
    for (std::size_t axis = 0; point && axis < 3; ++axis) sum[axis] += (*point)[axis];
    known += point ? 1 : 0;
  }
  for (int i = 0, piece = 0; i < length(); ++i) {
    if (i > 0 && !(trace[i - 1] && trace[i] && are_bonded(*trace[i - 1], *trace[i]))) ++piece;
    residues[i].piece = piece;
    residues[i].has_place = trace[i].has_value();
    for (std::size_t axis = 0; trace[i] && axis < 3; ++axis)
      residues[i].place[axis] = static_cast<float>((*trace[i])[axis] - sum[axis] / known);
  }
  for (int i = 1; i + 1 < length(); ++i) {
    if (residues[i - 1].piece != residues[i + 1].piece) continue;
    const Point3 in = minus(residues[i].place, residues[i - 1].place);
    const Point3 out = minus(residues[i + 1].place, residues[i].place);
    // Three atoms in a line have no bend.
    const Point3 across = cross(in, out);
    if (dot(across, across) < 1) continue;
    const Point3 forwards = unit(plus(in, out));
    residues[i].axes = {forwards, cross(forwards, unit(across)), unit(across)};
    residues[i].has_axes = true;
  }
}

ShapeInputs::ShapeInputs(const Shape& shape)
    : own(shape.residues.size() * kOwn),
      contacts(shape.residues.size() * kContacts),
      weights(contacts.size()),
      of_contacts(contacts.size() * kOfContact) {
  std::vector<Nearby> nearby;
  for (int i = 0; i < shape.length(); ++i) {
    if (!shape.residues[i].has_place) continue;
    heed_cancellation();
    find_nearby(shape, i, nearby);
    write_own(shape, i, nearby, &own[i * kOwn]);
    std::erase_if(nearby, [&](Nearby other) { return std::abs(other.residue - i) < kAlongChain; });
    nearby.push_back({kFarthestContact, i});
    const int count = std::min(kContacts, static_cast<int>(nearby.size()) - 1);
    std::partial_sort(nearby.begin(), nearby.begin() + count + 1, nearby.end());
    for (int contact = 0; contact < count; ++contact) {
      const auto [distance, k] = nearby[contact];
      const int at = i * kContacts + contact;
      contacts[at] = k;
      // A contact fades as the first that is left out comes near it, so a tie between the two changes nothing.
      weights[at] = std::min(1.0F, 2 * (nearby[count].distance - distance));
      write_contact(shape.residues[i], shape.residues[k], distance, k - i, &of_contacts[at * kOfContact]);
    }
  }
}

}  // namespace robustalign::detail
