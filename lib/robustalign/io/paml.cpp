#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

namespace robustalign {

RateModel detail::parse_rate_model(const TextFile& file) {
  constexpr std::size_t kProteinNumbers = 190 + 20;
  constexpr std::size_t kNucleotideNumbers = 6 + 4;
  // PAML reads the numbers that it needs, in any layout, and takes the rest of the file as notes.
  std::vector<double> numbers;
  std::optional<std::string> stopped_at;
  LineReader lines(file);
  while (!stopped_at && numbers.size() < kProteinNumbers && lines.next()) {
    for (const std::string& cell : table_cells(lines.untrimmed())) {
      const std::optional<double> number = to_number(cell);
      if (!number) {
        stopped_at = quote(cell);
        break;
      }
      numbers.push_back(*number);
    }
  }
  if (numbers.size() != kProteinNumbers && numbers.size() != kNucleotideNumbers) {
    throw lines.error(fmt::format(
        "a PAML model has 190 rates and 20 frequencies (or 6 and 4, over ACGT), but {} numbers come before {}",
        numbers.size(),
        numbers.size() > kProteinNumbers ? "the end of this line" : stopped_at.value_or("the end of the file")));
  }
  const std::size_t size = numbers.size() == kProteinNumbers ? 20 : 4;
  try {
    return {file.filename(), std::span(numbers).first(numbers.size() - size), std::span(numbers).last(size)};
  } catch (const InputError& error) {
    throw file.error(error.what());
  }
}

RateModel read_rate_model(const std::string& path) {
  return detail::parse_rate_model(detail::TextFile::read(path));
}

}  // namespace robustalign
