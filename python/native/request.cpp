#include "request.hpp"

#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace robustalign::python {

std::string keyword_of(const jobs::Option& option) {
  std::string keyword = option.name;
  std::ranges::replace(keyword, '-', '_');
  return keyword;
}

bool set_options(const jobs::Options& options, const Keywords& keywords) {
  std::vector<std::string> known(options.size());
  std::ranges::transform(options, known.begin(), keyword_of);
  bool names_file = false;
  for (const auto& [keyword, parts] : keywords) {
    const auto option = keyword.size() == 1 ? std::ranges::find(options, keyword[0], &jobs::Option::letter)
                                            : options.begin() + (std::ranges::find(known, keyword) - known.begin());
    if (option == options.end()) {
      throw OptionError(fmt::format("there is no option {} here; the nearest is {}", detail::quote(keyword),
                                    detail::quote(detail::nearest_name(keyword, known))));
    }
    const std::string value = detail::join(parts, option->value.find(':') != std::string::npos ? ":" : ",");
    option->set(value);
    if (!option->may_name_file()) continue;
    std::error_code ignored;
    for (const std::string_view name : detail::split(value, ',')) names_file |= std::filesystem::exists(name, ignored);
    names_file |= std::filesystem::exists(value, ignored);
  }
  return names_file;
}

detail::TextFile open_source(const Source& source) {
  return source.second ? detail::TextFile(source.first, *source.second) : detail::TextFile::read(source.first);
}

Sequence only_sequence(const Source& source, const jobs::Notes& notes) {
  SequenceFile file = detail::parse_sequences(open_source(source));
  if (file.sequences.size() > 1) {
    throw InputError(fmt::format("{} holds {} sequences, and one is needed; robustalign.read() gives each",
                                 source.first, file.sequences.size()));
  }
  std::ranges::for_each(file.notes, notes);
  return std::move(file.sequences[0]);
}

}  // namespace robustalign::python
