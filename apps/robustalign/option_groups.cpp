#include "option_groups.hpp"

#include <robustalign/support/detail/strings.hpp>

#include <algorithm>
#include <array>

namespace robustalign::cli {
namespace {

struct Topic {
  std::string_view title;
  std::string_view names;
};

/// The one with no names takes the options that no other has.
constexpr auto kTopics = std::to_array<Topic>({
    {"Input", "alphabet strand paired genetic-code constraints pairs-a pairs-b reference chain"},
    {"Evidence beside the sequences", "coordinates no-coordinates homologs"},
    {"Scoring",
     "model pam pam-range wide kappa base-frequencies matrix scores match mismatch gap-open gap-extend end-gaps local "
     "temperature beta energies structure-weight"},
    {"Method", ""},
    {"Masking and trimming", "mask min-confidence max-gaps min-sequence-confidence drop-strangers column-map"},
    {"Output",
     "summary probabilities min-probability max-alignments shapes decimals order confidence-row tree-out figure "
     "schema quiet superposed"},
    {"Limits and threads", "max-memory max-work no-limits threads"},
});

std::size_t topic_of(const jobs::Option& option) {
  const auto holds = [&](const Topic& topic) {
    return std::ranges::count(detail::words(topic.names), option.name) > 0;
  };
  const std::size_t named = std::ranges::find_if(kTopics, holds) - kTopics.begin();
  return named < kTopics.size() ? named : std::ranges::find(kTopics, "", &Topic::names) - kTopics.begin();
}

}  // namespace

std::vector<OptionGroup> grouped_options(Command& command) {
  jobs::Options options;
  command.declare(options);
  const std::vector<std::string> common = command.describe().common;
  std::vector<OptionGroup> groups{{"Common options"}};
  for (const std::string& name : common)
    groups[0].options.push_back(*std::ranges::find(options, name, &jobs::Option::name));
  for (const Topic& topic : kTopics) groups.push_back({topic.title});
  for (const jobs::Option& option : options) {
    if (std::ranges::count(common, option.name) == 0) groups[1 + topic_of(option)].options.push_back(option);
  }
  std::erase_if(groups, [](const OptionGroup& group) { return group.options.empty(); });
  return groups;
}

}  // namespace robustalign::cli
