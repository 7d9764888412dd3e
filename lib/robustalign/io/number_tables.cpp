// Tables with a score for each pair of positions: as text, and in NumPy's format.
#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/io/detail/position_files.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

namespace robustalign::detail {
namespace {

/// R and pandas write a missing value as NA.
std::optional<double> to_score(const std::string& cell) {
  return cell == "NA" ? std::optional<double>(NAN) : to_double(cell);
}

/// pandas heads a table with the numbers of its columns, from 0, and leaves the corner empty.
bool has_empty_corner(std::string_view line) {
  return line.starts_with('\t') || line.starts_with(',') || line.starts_with("\"\"");
}

/// What follows a key in the header of an .npy file, which is a Python dictionary.
std::string_view npy_value(std::string_view header, std::string_view key) {
  const std::size_t at = header.find(key);
  const std::size_t colon = at == std::string_view::npos ? at : header.find(':', at);
  return colon == std::string_view::npos ? "" : trim(header.substr(colon + 1));
}

/// IEEE's 16-bit numbers, in which language models often give their results.
double from_half(std::uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  const double size = exponent == 31 ? (fraction == 0 ? HUGE_VAL : NAN)
                                     : std::ldexp(fraction + (exponent > 0 ? 1024 : 0), std::max(exponent, 1) - 25);
  return bits >> 15 != 0 ? -size : size;
}

template <class Stored, bool kIsHalf = false>
std::vector<double> npy_numbers(std::string_view data, bool swaps_bytes) {
  std::vector<double> numbers(data.size() / sizeof(Stored));
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    std::array<char, sizeof(Stored)> bytes{};
    std::memcpy(bytes.data(), &data[k * sizeof(Stored)], sizeof(Stored));
    if (swaps_bytes) std::ranges::reverse(bytes);
    if constexpr (kIsHalf) {
      numbers[k] = from_half(std::bit_cast<Stored>(bytes));
    } else {
      numbers[k] = static_cast<double>(std::bit_cast<Stored>(bytes));
    }
  }
  return numbers;
}

struct NpyType {
  std::string_view code;
  std::vector<double> (*read)(std::string_view, bool);
};
constexpr auto kNpyTypes = std::to_array<NpyType>({{"f8", npy_numbers<double>},
                                                   {"f4", npy_numbers<float>},
                                                   {"f2", npy_numbers<std::uint16_t, true>},
                                                   {"i8", npy_numbers<std::int64_t>},
                                                   {"i4", npy_numbers<std::int32_t>},
                                                   {"i2", npy_numbers<std::int16_t>},
                                                   {"i1", npy_numbers<std::int8_t>},
                                                   {"u1", npy_numbers<std::uint8_t>}});

}  // namespace

PositionTable parse_number_table(const TextFile& file, std::string& row_labels) {
  std::vector<double> scores;
  std::size_t rows = 0;
  bool has_labels = false;
  LineReader lines(file);
  for (bool is_first = true; lines.next();) {
    const std::vector<std::string> cells = table_cells(lines.untrimmed());
    if (cells.empty()) continue;
    if (std::exchange(is_first, false)) {
      has_labels = has_empty_corner(lines.untrimmed());
      if (has_labels || std::ranges::none_of(cells, [](const std::string& cell) { return to_score(cell).has_value(); }))
        continue;
    }
    if (rows == 0) has_labels |= !to_score(cells[0]);
    if (has_labels) row_labels += cells[0];
    const std::size_t before = scores.size();
    for (const std::string& cell : std::span(cells).subspan(has_labels ? 1 : 0)) {
      const std::optional<double> score = to_score(cell);
      if (!score) throw lines.error(fmt::format("{} is not a number", quote(cell)));
      scores.push_back(*score);
    }
    if (rows > 0 && scores.size() - before != before / rows)
      throw lines.error(fmt::format("this row has {} scores, and the first {}", scores.size() - before, before / rows));
    ++rows;
  }
  if (scores.empty()) throw file.error("the file holds no table of scores");
  return {file.name(), std::move(scores), rows, PositionTable::Columns::positions};
}

std::optional<PositionTable> parse_npy(const RawFile& file) {
  const std::string_view bytes = file.bytes;
  if (!bytes.starts_with("\x93NUMPY")) return std::nullopt;
  const auto error = [&](std::string_view cause) { return InputError(fmt::format("{}: {}", file.name, cause)); };
  // The header is one line, after the version and its own length.
  const std::size_t first = bytes.size() > 6 && bytes[6] == 1 ? 10 : 12;
  const std::size_t end = bytes.find('\n', first);
  if (end == std::string_view::npos) throw error("this .npy file is cut short");
  const std::string_view header = bytes.substr(first, end - first);
  const std::string_view of_shape = npy_value(header, "shape");
  const std::vector<std::string_view> shape = words(of_shape.substr(0, of_shape.find(')')), "(,");
  if (shape.size() != 2)
    throw error(fmt::format("a table of scores has two dimensions, and this array has {}", shape.size()));
  const auto length = [&](std::size_t axis) {
    return static_cast<std::size_t>(std::clamp<std::int64_t>(to_integer(shape[axis]).value_or(0), 0, kLargestFile));
  };
  const std::size_t rows = length(0);
  const std::size_t columns = length(1);
  const std::string_view of_type = npy_value(header, "descr");  // such as '<f8'
  const std::string_view code = of_type.size() > 4 && of_type[4] == of_type[0] ? of_type.substr(2, 2) : "";
  const auto type = std::ranges::find(kNpyTypes, code, &NpyType::code);
  if (type == kNpyTypes.end()) throw error("this array holds no plain numbers; save it with astype(float)");
  const std::string_view data = bytes.substr(end + 1);
  if (data.size() != rows * columns * (code[1] - '0'))
    throw error(fmt::format("this .npy file does not hold the {} by {} numbers that it declares", rows, columns));
  std::vector<double> scores = type->read(data, (of_type[1] == '>') != (std::endian::native == std::endian::big));
  if (npy_value(header, "fortran_order").starts_with("True")) {
    const std::vector<double> by_column = scores;
    for (std::size_t k = 0; k < scores.size(); ++k) scores[k] = by_column[k % columns * rows + k / columns];
  }
  return PositionTable(file.name, std::move(scores), rows, PositionTable::Columns::positions);
}

}  // namespace robustalign::detail
