#pragma once

#include "alignments.hpp"

#include <robustalign/report/superposed_files.hpp>

#include <algorithm>
#include <array>
#include <deque>

namespace robustalign::python {

/// A job costs more to prepare than to run on two proteins, so the last few are kept. Only the GIL guards them.
template <class Job>
struct PreparedJob {
  Keywords keywords;
  Job job;
  /// Those on the options, and none on the first sequences.
  std::vector<std::string> notes;
  /// A file may have changed by the next call.
  bool reads_file = false;

  using Shared = std::shared_ptr<const PreparedJob>;
  static inline std::deque<Shared> kept;

  static std::vector<Shared> kept_for(const Keywords& keywords) {
    std::vector<Shared> found;
    std::ranges::copy_if(kept, std::back_inserter(found), [&](const Shared& one) { return one->keywords == keywords; });
    return found;
  }

  static void keep(const Shared& prepared) {
    constexpr std::size_t kMost = 8;
    if (prepared->reads_file || std::ranges::count(kept, prepared) > 0) return;
    kept.push_front(prepared);
    if (kept.size() > kMost) kept.pop_back();
  }
};

template <class Job>
struct PairRequest {
  Source a;
  Source b;
  Keywords keywords;
  std::vector<typename PreparedJob<Job>::Shared> candidates = PreparedJob<Job>::kept_for(keywords);
  /// Whether more pairs follow, which may have the same sequences.
  bool is_in_batch = false;
};

/// What the results of all pairwise engines share.
template <class Job>
class PairResult : public Result {
 public:
  explicit PairResult(const PairRequest<Job>& request)
      : sides_{pair_side(request.a, 0, request.keywords, note_taker()),
               pair_side(request.b, 1, request.keywords, note_taker())},
        sequences_{sides_[0].chain.sequence, sides_[1].chain.sequence},
        prepared_(prepare(request)),
        pair_(job().pair(sequences_[0], sequences_[1], {&sides_[0].chain, &sides_[1].chain})) {}

  const std::vector<report::Format>& formats() const override { return report::kPairFormats; }
  const typename PreparedJob<Job>::Shared& prepared() const { return prepared_; }

  nb::dict fields() const override {
    nb::dict fields;
    fields["a"] = std::pair(pair_.a.name, pair_.a.residues);
    fields["b"] = std::pair(pair_.b().name, pair_.b().residues);
    fields["strand"] = pair_.is_reversed ? "-" : "+";
    fields["offset"] = pair_.offset.value_or(0);
    if (pair_.turned_b) fields["given_b"] = std::pair(pair_.given_b.name, pair_.given_b.residues);
    fields["texts"] = std::pair(sides_[0].text, sides_[1].text);
    const auto numbers = [](const Chain* chain) {
      return chain != nullptr ? chain->numbers : std::vector<std::string>();
    };
    fields["numbers"] = std::pair(numbers(pair_.chains[0]), numbers(pair_.chains[1]));
    const std::optional<jobs::Verdict>& verdict = judgement_->verdict;
    if (!verdict) return fields;
    fields["related"] = verdict->related;
    fields["identity"] = verdict->identity;
    fields["related_by_sequence"] = verdict->related_by_letters;
    fields["relatives"] = std::pair(verdict->relatives[0], verdict->relatives[1]);
    if (const std::optional<Superposition>& fit = verdict->superposition) {
      std::vector<double> motion;
      for (const Point3& row : {fit->rotation[0], fit->rotation[1], fit->rotation[2], fit->shift})
        motion.insert(motion.end(), row.begin(), row.end());
      fields["superposition"] =
          nb::make_tuple(fit->pairs, fit->rmsd, fit->tm_score_a, fit->tm_score_b, bytes_of(motion));
    }
    fields["coverage"] = std::pair(verdict->coverage(true), verdict->coverage(false));
    nb::list segments;
    for (const Segment& one : verdict->segments) {
      segments.append(nb::make_tuple(std::pair(one.first.i, one.end.i), std::pair(one.first.j, one.end.j),
                                     bytes_of(one.pairs), one.inverted ? "-" : "+", one.related(), one.log_odds,
                                     one.identity));
    }
    fields["segments"] = segments;
    if (const auto likely = verdict->distance)
      fields["distance"] = nb::make_tuple(likely->distance, likely->interval.low, likely->interval.high);
    return fields;
  }

  void save_superposed(const std::string& path) const override {
    report::write_superposed(view(job().resolved().scoring), path);
  }

 protected:
  const Job& job() const { return prepared_->job; }
  jobs::Pair& pair() { return pair_; }
  const jobs::Pair& pair() const { return pair_; }
  const std::vector<WeightedPair>* confidences() const {
    return judgement_->verdict ? &judgement_->verdict->posterior.pairs : nullptr;
  }

  /// `shortfall` is empty, or how a limit cut the result short.
  void conclude(jobs::Judgement judgement, const std::string& shortfall = {}) {
    std::ranges::copy(judgement.notes, std::back_inserter(notes));
    if (!shortfall.empty()) notes.push_back(shortfall);
    judgement_ = std::make_shared<const jobs::Judgement>(std::move(judgement));
  }

  report::PairView view(const Scoring& scoring, const Layout& layout = {},
                        const report::Settings& settings = {}) const {
    report::PairView made{
        .a = pair_.a,
        .b = pair_.b(),
        .scoring = scoring,
        .settings = settings,
        .format = layout.format,
        .max_alignments = layout.max_alignments.value_or(report::usual_alignments(layout.format)),
        .judgement = judgement_,
        .strand = job().tries_both_strands() ? std::optional(pair_.is_reversed ? '-' : '+') : std::nullopt,
        .figure = layout.figure,
        .offset = pair_.offset,
        .chains = pair_.chains};
    made.add_evidence_setting();
    return made;
  }

 private:
  typename PreparedJob<Job>::Shared prepare(const PairRequest<Job>& request) {
    for (const auto& candidate : request.candidates) {
      std::vector<std::string> said = candidate->notes;
      if (!candidate->job.suits(sequences_, [&](const std::string& note) { said.push_back(note); })) continue;
      std::ranges::move(said, std::back_inserter(notes));
      return candidate;
    }
    const auto made = std::make_shared<PreparedJob<Job>>();
    made->keywords = request.keywords;
    made->reads_file = set_options(options_of(made->job), request.keywords);
    if (request.is_in_batch) made->job.keep_prepared_sequences();
    made->job.prepare(sequences_, [&](const std::string& note) { made->notes.push_back(note); });
    std::ranges::copy(made->notes, std::back_inserter(notes));
    made->job.suits(sequences_, [&](const std::string& note) { std::erase(made->notes, note); });
    return made;
  }

  std::array<PairSide, 2> sides_;
  std::array<Sequence, 2> sequences_;
  typename PreparedJob<Job>::Shared prepared_;
  jobs::Pair pair_;
  std::shared_ptr<const jobs::Judgement> judgement_;
};

}  // namespace robustalign::python
