#include <robustalign/evaluate/detail/events.hpp>

#include <robustalign/evaluate/detail/back_translation.hpp>
#include <robustalign/evaluate/detail/family_editor.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace robustalign::detail {
namespace {

struct EventRule {
  std::string_view name;
  /// A number that is not given is drawn from this range, evenly in its logarithm.
  int least;
  int most;
  /// Whether that range is in amino acids, and so three times as long in bases.
  bool is_length;
  bool has_source;
};

/// In the order of EventKind. A range of 0 to 0 leaves the number to the event.
constexpr std::array<EventRule, 25> kEventRules{{
    {"replacement", 15, 100, true, true},  {"exons", 15, 100, true, true},
    {"other-ends", 20, 160, true, true},   {"insertion", 15, 300, true, true},
    {"flank", 10, 300, true, true},        {"domain", 40, 200, true, true},
    {"deletion", 15, 100, true, false},    {"fragment", 25, 150, true, false},
    {"tag", 10, 35, false, true},          {"moved-tag", 10, 35, false, true},
    {"primers", 18, 35, false, true},      {"chimera", 0, 0, true, true},
    {"stranger", 0, 0, true, true},        {"stranger-clade", 0, 0, true, true},
    {"unrelated", 0, 0, true, true},       {"copies", 5, 50, false, false},
    {"repeat-gain", 20, 120, true, false}, {"repeat-loss", 20, 120, true, false},
    {"swap", 40, 150, true, false},        {"inversion", 7, 150, true, false},
    {"rotation", 0, 0, true, false},       {"coding", 30, 75, false, false},
    {"other-code", 0, 0, false, false},    {"untranslated-ends", 20, 200, false, false},
    {"frameshift", 1, 2, false, false},
}};

const EventRule& rule_of(EventKind kind) {
  return kEventRules[static_cast<std::size_t>(kind)];
}

/// In PAM: between the copies of a repeat, and from a row to its near copies.
constexpr double kRepeatDistance = 10;
constexpr double kCopyDistance = 1;

class EventPlayer {
 public:
  using Rows = FamilyEditor::Rows;

  EventPlayer(TrueFamily& family, const EventContext& context, Random& random)
      : family_(family),
        model_(context.model),
        random_(random),
        edit_(family, context.limits, random),
        gene_donors_(context.donors.first(context.has_donors_for_genes ? context.donors.size() : 0)),
        donors_(context.donors.subspan(gene_donors_.size()), model_.alphabet(), random),
        has_donors_(!donors_.empty()) {}

  void play(Event event) {
    if (event.kind > EventKind::other_code && is_protein()) play({EventKind::coding});
    const EventRule& rule = rule_of(event.kind);
    const bool takes_donors = has_donors_ && event.kind != EventKind::primers;
    const Source source = event.source.value_or(takes_donors && rule.has_source ? Source::real : Source::random);
    if (source == Source::real && !has_donors_)
      throw OptionError("a stretch of the source real needs donors of the family's alphabet");
    maker_.emplace(source, model_, donors_, random_);
    rows_ = edit_.branch();
    pivot_ = rows_[random_.below(rows_.size())];
    residues_ = edit_.columns_of(pivot_);
    if (residues_.size() < 2)
      throw OptionError(fmt::format("the event {} needs sequences of two residues or more", rule.name));
    number_ = event.number ? *event.number : drawn_number(event.kind);
    family_.events.emplace_back();
    change(event.kind);
    edit_.drop_empty_columns();
    family_.events.back() = {fmt::format("{}:{}", rule.name, number_), rows_};
    if (rule.has_source) family_.events.back().text += ":" + std::string(kSourceNames[static_cast<int>(source)]);
  }

 private:
  bool is_protein() const { return model_.alphabet() == Alphabet::protein; }
  int length() const { return static_cast<int>(residues_.size()); }
  int below(int count) { return static_cast<int>(random_.below(count)); }
  int either_end() { return below(2) * edit_.width(); }

  int drawn_number(EventKind kind) {
    const EventRule& rule = rule_of(kind);
    if (kind == EventKind::other_code) return std::array{2, 4, 5, 6}[random_.below(4)];
    if (kind == EventKind::chimera || kind == EventKind::rotation) return 1 + length() / 5 + below(length() / 2);
    if (rule.most == 0) return length();
    const double number = rule.least * std::pow((rule.most + 1.0) / rule.least, random_.uniform());
    return static_cast<int>(number) * (rule.is_length && !is_protein() ? 3 : 1);
  }

  /// The columns of the pivot's residues [first, first + count), with those beyond it at its ends.
  ColumnRange columns(int first, int count) const {
    return {first == 0 ? 0 : residues_[first], first + count == length() ? edit_.width() : residues_[first + count]};
  }
  /// Of number_ residues anywhere in the pivot. That number is first cut to `most`.
  ColumnRange some_columns(int most) {
    number_ = std::min(number_, most);
    return columns(below(length() + 1 - number_), number_);
  }
  int inner_column() { return residues_[1 + below(length() - 1)]; }

  void inherit(int at, const Rows& rows) { edit_.insert_inherited(at, number_, rows, maker_.value()); }
  void replace(ColumnRange range, const Rows& rows) {
    inherit(range.end, rows);
    edit_.erase(range, rows);
  }
  std::string new_letters(int count) { return maker_.value().letters_of(maker_.value().draw(count, random_)); }
  /// The same letters in all rows. Returns their columns.
  ColumnRange add_tag(int at) {
    edit_.insert(at, number_, edit_.all(), [tag = new_letters(number_)](int) { return tag; });
    return {at, at + number_};
  }
  /// A second copy, right after the first.
  void repeat(ColumnRange unit, const Rows& rows) {
    edit_.copy(unit, unit.end, rows);
    for (const int row : rows) edit_.mutate({unit.end, unit.end + unit.size()}, row, model_, kRepeatDistance);
  }

  void change(EventKind kind) {
    const ColumnRange whole{0, edit_.width()};
    switch (kind) {
      case EventKind::replacement:
        return replace(some_columns(length() - 1), rows_);
      case EventKind::exons:
      case EventKind::other_ends: {
        const int at = kind == EventKind::exons ? inner_column() : either_end();
        inherit(at, rows_);
        return inherit(at, edit_.all_but(rows_));
      }
      case EventKind::insertion:
        return inherit(inner_column(), rows_);
      case EventKind::flank:
        return inherit(either_end(), rows_);
      case EventKind::domain:
        return inherit(either_end(), rows_ = edit_.all());
      case EventKind::deletion:
        return edit_.erase(some_columns(length() - 1), rows_);
      case EventKind::fragment: {
        const ColumnRange kept = some_columns(length());
        edit_.erase({0, kept.first}, rows_);
        return edit_.erase({kept.end, whole.end}, rows_);
      }
      case EventKind::tag:
        add_tag(either_end());
        rows_ = edit_.all();
        return;
      case EventKind::moved_tag: {
        const ColumnRange tag = add_tag(0);
        return edit_.move(tag, edit_.width(), rows_);
      }
      case EventKind::primers:
        add_tag(whole.end);
        add_tag(0);
        rows_ = edit_.all();
        return;
      case EventKind::chimera:
        number_ = std::min(number_, length() - 1);
        return replace(columns(below(2) * (length() - number_), number_), rows_);
      case EventKind::stranger:
        return replace(whole, rows_ = {pivot_});
      case EventKind::stranger_clade:
        return replace(whole, rows_);
      case EventKind::unrelated:
        for (const int row : rows_ = edit_.all()) inherit(edit_.width(), {row});
        return edit_.erase(whole, rows_);
      case EventKind::copies:
        for (const int row : rows_ = edit_.add_sisters(pivot_, number_, kCopyDistance))
          edit_.mutate(whole, row, model_, kCopyDistance);
        return;
      case EventKind::repeat_gain:
        return repeat(some_columns(length()), rows_);
      case EventKind::repeat_loss: {
        const ColumnRange unit = some_columns(length());
        repeat(unit, edit_.all());
        repeat(unit, edit_.all());
        const int lost = unit.first + below(3) * unit.size();
        return edit_.erase({lost, lost + unit.size()}, rows_);
      }
      case EventKind::swap: {
        number_ = std::min(number_, length() / 2);
        const int first = below(length() + 1 - 2 * number_);
        return edit_.move(columns(first, number_), columns(first + number_, number_).end, rows_);
      }
      case EventKind::inversion: {
        if (is_protein()) throw OptionError("the event inversion needs nucleotides");
        const ColumnRange turned = some_columns(length());
        return edit_.move(turned, turned.end, rows_, true);
      }
      case EventKind::rotation:
        number_ = std::min(number_, length() - 1);
        return edit_.move(columns(0, number_), whole.end, rows_);
      case EventKind::coding:
        if (number_ >= 100) throw OptionError("the number of the event coding is a percentage of G and C, below 100");
        return make_genes(1, number_ / 100.0);
      case EventKind::other_code:
        return make_genes(number_, 0.5);
      case EventKind::untranslated_ends:
        return add_untranslated_ends();
      case EventKind::frameshift:
        if (number_ % 3 == 0) throw OptionError("the length of a frameshift is no multiple of 3");
        return below(2) == 0 ? inherit(inner_column(), rows_) : edit_.erase(some_columns(length() - 1), rows_);
    }
  }

  void make_genes(int genetic_code, double gc) {
    if (!is_protein()) throw OptionError("the events coding and other-code need proteins, which they turn into genes");
    const GeneticCode code(genetic_code);
    back_translate(family_, code, gc, random_);
    for (const char* stop : {"TGA", "TAG", "TAA"}) {
      if (code.translate(encode({"", stop}, Alphabet::nucleotide)) == '*') stop_ = stop;
    }
    model_ = RateModel::builtin("k80");
    donors_ = DonorPool(gene_donors_, Alphabet::nucleotide, random_);
    has_donors_ = !donors_.empty();
    rows_ = edit_.all();
  }

  /// A stop codon, and flanks that the rows share. Each row keeps from half of a flank to all of it.
  void add_untranslated_ends() {
    rows_ = edit_.all();
    edit_.insert(edit_.width(), 3, rows_, [this](int) { return stop_; });
    inherit(edit_.width(), rows_);
    inherit(0, rows_);
    for (const int row : rows_) {
      edit_.erase({0, below(number_ / 2)}, {row});
      edit_.erase({edit_.width() - below(number_ / 2), edit_.width()}, {row});
    }
  }

  TrueFamily& family_;
  RateModel model_;
  Random& random_;
  FamilyEditor edit_;
  std::span<const Sequence> gene_donors_;
  DonorPool donors_;
  bool has_donors_;
  /// A stop codon of the genes' code.
  std::string stop_ = "TAA";

  // These are of the event of the moment.
  std::optional<StretchMaker> maker_;
  Rows rows_;
  /// One of those rows, in whose residues lengths are counted; and the columns of its residues.
  int pivot_ = 0;
  std::vector<int> residues_;
  int number_ = 0;
};

Event parse_event(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, ':');
  const std::string name = to_lower(trim(parts[0]));
  const auto rule = std::ranges::find(kEventRules, name, &EventRule::name) - kEventRules.begin();
  if (rule == std::ssize(kEventRules)) {
    throw OptionError(fmt::format("there is no event {}; the events are {}", quote(name), join(event_names(), ", ")));
  }
  Event event{static_cast<EventKind>(rule)};
  for (const std::string_view part : std::span(parts).subspan(1)) {
    constexpr int kLargest = 10'000'000;
    const std::optional<std::int64_t> number = to_integer(trim(part));
    const auto source = std::ranges::find(kSourceNames, to_lower(trim(part))) - kSourceNames.begin();
    if (number && *number >= 1 && *number <= kLargest && !event.number) {
      event.number = static_cast<int>(*number);
    } else if (source < std::ssize(kSourceNames) && rule_of(event.kind).has_source && !event.source) {
      event.source = static_cast<Source>(source);
    } else {
      const std::vector<std::string> sources(kSourceNames.begin(), kSourceNames.end());
      throw OptionError(fmt::format("the event {} takes one whole number from 1 to {}{}, and not {}", name, kLargest,
                                    rule_of(event.kind).has_source ? " and one of " + join(sources, ", ") : "",
                                    quote(part)));
    }
  }
  return event;
}

}  // namespace

std::vector<std::string> event_names() {
  std::vector<std::string> names(kEventRules.size());
  std::ranges::transform(kEventRules, names.begin(), &EventRule::name);
  return names;
}

std::vector<Event> parse_events(std::string_view text) {
  std::vector<Event> events;
  if (text == "none") return events;
  for (const std::string_view one : split(text, ',')) events.push_back(parse_event(one));
  return events;
}

TrueFamily with_events(TrueFamily family, std::span<const Event> events, const EventContext& context, Random random) {
  if (!events.empty() && family.rows.size() < 2) throw OptionError("events need a family of two sequences or more");
  const auto has = [&](const char* some) {
    return std::ranges::any_of(
        family.rows, [&](const Sequence& row) { return row.residues.find_first_of(some) != std::string::npos; });
  };
  const bool is_rna = context.model.alphabet() == Alphabet::nucleotide && has("Uu") && !has("Tt");
  EventPlayer player(family, context, random);
  for (const Event& event : events) player.play(event);
  for (Sequence& row : std::span(family.rows).first(is_rna ? family.rows.size() : 0)) {
    std::ranges::replace(row.residues, 'T', 'U');
    std::ranges::replace(row.residues, 't', 'u');
  }
  return family;
}

Alphabet alphabet_after(std::span<const Event> events, Alphabet before) {
  const bool makes_genes = std::ranges::any_of(events, [](const Event& one) { return one.kind >= EventKind::coding; });
  return makes_genes ? Alphabet::nucleotide : before;
}

}  // namespace robustalign::detail
