#include "request.hpp"

#include <robustalign/io/detail/records.hpp>
#include <robustalign/jobs/options/evidence_options.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace robustalign::python {
namespace {

InputError too_many(const Source& source, std::size_t count, bool are_chains) {
  return InputError{fmt::format("{} holds {} sequences, and one is needed; {}", source.first, count,
                                are_chains ? "chain= picks one" : "robustalign.read() gives each")};
}

}  // namespace

std::string keyword_of(const jobs::Option& option) {
  std::string keyword = option.name;
  std::ranges::replace(keyword, '-', '_');
  return keyword;
}

bool set_options(const jobs::Options& options, const Keywords& keywords) {
  std::vector<std::string> known(options.size());
  std::ranges::transform(options, known.begin(), keyword_of);
  bool names_file = false;
  for (const auto& [keyword, given] : keywords) {
    const auto option = keyword.size() == 1 ? std::ranges::find(options, keyword[0], &jobs::Option::letter)
                                            : options.begin() + (std::ranges::find(known, keyword) - known.begin());
    if (option == options.end()) {
      throw OptionError(fmt::format("there is no option {} here; the nearest is {}", detail::quote(keyword),
                                    detail::quote(detail::nearest_name(keyword, known))));
    }
    std::vector<std::string> parts;
    for (const auto& [text, has_content] : given) {
      const std::string& part = parts.emplace_back(text.substr(0, has_content ? text.find('\n') : text.size()));
      if (!has_content) continue;
      if (!option->supply) throw OptionError(keyword + " takes no table of numbers here");
      option->supply(part, std::string_view(text).substr(std::min(part.size() + 1, text.size())));
      names_file |= keyword == "scores";  // it is large, and of no use for another pair
    }
    if (option->repeats) {
      for (const std::string& part : parts) option->set(part);
      names_file |= option->may_name_file();
      continue;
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
  if (file.sequences.size() > 1) throw too_many(source, file.sequences.size(), false);
  std::ranges::for_each(file.notes, notes);
  return std::move(file.sequences[0]);
}

PairSide pair_side(const Source& source, std::size_t place, const Keywords& keywords, const jobs::Notes& notes) {
  jobs::EvidenceOptions evidence;
  Keywords on_reading;
  std::ranges::copy_if(keywords, std::back_inserter(on_reading), [](const auto& keyword) {
    return keyword.first == "chain" || keyword.first == "no_coordinates";
  });
  if (!on_reading.empty()) set_options(options_of(evidence), on_reading);
  const detail::TextFile file = open_source(source);
  std::vector<Chain> chains = evidence.read_input(file, place, 2, notes);
  const bool is_structure = chains[0].atoms != nullptr;
  if (chains.size() > 1) throw too_many(source, chains.size(), is_structure);
  return {std::move(chains[0]), is_structure ? std::optional<std::string>(file.text()) : std::nullopt};
}

}  // namespace robustalign::python
