#include "family_state.hpp"

#include <nanobind/stl/variant.h>

#include <algorithm>
#include <cstring>
#include <tuple>

namespace robustalign::python {
namespace {

template <class T, class... Kinds>
constexpr bool kIsAmong = (std::is_same_v<std::remove_const_t<T>, Kinds> || ...);

/// References to all members of a struct. A member that is added to one makes this fail to compile.
template <class T>
auto members_of(T& whole) {
  if constexpr (kIsAmong<T, Tree>) {
    auto& [a] = whole;
    return std::tie(a);
  } else if constexpr (kIsAmong<T, Sequence, detail::Markup>) {
    auto& [a, b] = whole;
    return std::tie(a, b);
  } else if constexpr (kIsAmong<T, Tree::Node, detail::Markup::Line, jobs::BlockMarkup, report::Setting, Conflict,
                                jobs::PartnersInFamily>) {
    auto& [a, b, c] = whole;
    return std::tie(a, b, c);
  } else if constexpr (kIsAmong<T, jobs::FamilyResult>) {
    auto& [a, b, c, d] = whole;
    return std::tie(a, b, c, d);
  } else if constexpr (kIsAmong<T, jobs::RowResidue>) {
    auto& [a, b, c, d, e, f] = whole;
    return std::tie(a, b, c, d, e, f);
  } else if constexpr (kIsAmong<T, FamilyState>) {
    auto& [a, b, c, d, e] = whole;
    return std::tie(a, b, c, d, e);
  } else if constexpr (kIsAmong<T, PlacedRow>) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q] = whole;
    return std::tie(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q);
  } else {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] = whole;
    static_assert(kIsAmong<T, FamilyAlignment>);
    return std::tie(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o);
  }
}

/// nanobind converts these itself.
template <class T>
concept Plain = std::is_arithmetic_v<T> || kIsAmong < T,
        std::string, std::vector<bool>,
decltype(report::Setting::value) > ;
template <class T>
concept Optional = requires(T value) {
  value.has_value();
};

template <class T>
nb::object pack(const T& value) {
  if constexpr (Plain<T>) {
    return nb::cast(value);
  } else if constexpr (std::is_enum_v<T>) {
    return nb::cast(static_cast<int>(value));
  } else if constexpr (Optional<T>) {
    return value ? pack(*value) : nb::none();
  } else if constexpr (!std::ranges::range<T>) {
    return std::apply([](const auto&... member) { return nb::make_tuple(pack(member)...); }, members_of(value));
  } else if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
    return bytes_of(value);
  } else {
    nb::list items;
    for (const auto& item : value) items.append(pack(item));
    return items;
  }
}

template <class T>
void unpack(nb::handle packed, T& value) {
  if constexpr (Plain<T>) {
    value = nb::cast<T>(packed);
  } else if constexpr (std::is_enum_v<T>) {
    value = static_cast<T>(nb::cast<int>(packed));
  } else if constexpr (Optional<T>) {
    if (!packed.is_none()) unpack(packed, value.emplace());
  } else if constexpr (!std::ranges::range<T>) {
    // An earlier format lacks the last members, and they keep their defaults.
    std::size_t k = 0;
    std::apply([&](auto&... member) { ((k < nb::len(packed) ? unpack(packed[k++], member) : void()), ...); },
               members_of(value));
  } else if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
    const auto bytes = nb::cast<nb::bytes>(packed);
    value.resize(bytes.size() / sizeof(value[0]));
    if (!value.empty()) std::memcpy(value.data(), bytes.data(), value.size() * sizeof(value[0]));
  } else {
    for (const nb::handle item : packed) unpack(item, value.emplace_back());
  }
}

/// A change to any of those structs needs a new number, and code that still reads the old one.
constexpr int kStateFormat = 4;

/// Format 1 had no coverage. It knew only whether a row belongs, so each row that does not is a group of its own.
void complete_format_1(FamilyState& state) {
  int groups = 0;
  for (PlacedRow& row : state.result.alignment.rows) {
    row.coverage = row.related;
    if (row.related < kProbablyRelated) row.group = ++groups;
  }
}

/// Up to format 2, only the settings had the genetic code.
void complete_format_2(FamilyState& state) {
  const auto code = std::ranges::find(state.settings, "genetic_code", &report::Setting::key);
  if (code != state.settings.end())
    state.result.alignment.genetic_code = static_cast<int>(std::get<double>(code->value));
}

}  // namespace

nb::object pack_state(const FamilyState& state) {
  return nb::make_tuple(kStateFormat, pack(state));
}

FamilyState unpack_state(nb::handle packed) {
  const int format = nb::cast<int>(packed[0]);
  if (format < 1 || format > kStateFormat) throw InputError("this result was pickled by a later release");
  FamilyState state;
  unpack(packed[1], state);
  if (format == 1) complete_format_1(state);
  if (format <= 2) complete_format_2(state);
  return state;
}

}  // namespace robustalign::python
