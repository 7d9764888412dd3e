#pragma once

#include <robustalign/evaluate/detail/stretches.hpp>
#include <robustalign/evaluate/detail/true_family.hpp>

// What happens to real sequences beside substitutions and short gaps. This is the one source of hard examples, for
// fitting and for tests. docs/simulation.md says what each event does.
namespace robustalign::detail {

enum class EventKind {
  replacement,
  exons,
  other_ends,
  insertion,
  flank,
  domain,
  deletion,
  fragment,
  tag,
  moved_tag,
  primers,
  chimera,
  stranger,
  stranger_clade,
  unrelated,
  copies,
  repeat_gain,
  repeat_loss,
  swap,
  inversion,
  rotation,
  // From here on, an event turns proteins into their genes.
  coding,
  other_code,
  untranslated_ends,
  frameshift
};

struct Event {
  EventKind kind;
  /// A length in residues, for most kinds. It is drawn if it is not given.
  std::optional<int> number;
  /// Real if there are donors, and otherwise random.
  std::optional<Source> source;
};

/// In the order of EventKind.
std::vector<std::string> event_names();

/// From "none", or a list such as "exons:40:real,swap". Throws OptionError, naming the part that is wrong.
std::vector<Event> parse_events(std::string_view text);

struct EventContext {
  /// Of the family's alphabet.
  RateModel model;
  /// Sequences that are no relatives of the family.
  std::span<const Sequence> donors;
  Limits limits;
  /// Whether the donors are nucleotides for proteins that an event will turn into genes.
  bool has_donors_for_genes = false;
};

/// Applies the events in order. Throws OptionError for one that the family's alphabet or size does not allow.
TrueFamily with_events(TrueFamily family, std::span<const Event> events, const EventContext& context, Random random);

/// That of the family after the events.
Alphabet alphabet_after(std::span<const Event> events, Alphabet before);

}  // namespace robustalign::detail
