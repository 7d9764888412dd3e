#include "pair_session.hpp"

#include <robustalign/sequence/detail/codes.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::cli {

using report::Format;

void PairSession::declare(jobs::Options& options) {
  options.push_back(
      jobs::flag("paired", "Record k of A against record k of B, and not each against each", pairing_.one_to_one));
  Session::declare(options);
}

void PairSession::declare_figure(jobs::Options& options) {
  options.push_back(jobs::choice("figure", report::kFigureNames, "What an SVG shows [both]",
                                 [this](std::size_t k) { figure_ = static_cast<report::Figure>(k); }));
}

void PairSession::declare_cap(jobs::Options& options) {
  options.push_back(jobs::count("max-alignments", "How many to list; the count is never capped [1; 20 in JSON]", cap_));
}

std::span<const Sequence> PairSession::read_pairs(const std::vector<std::string>& paths, const Reader& reader) {
  if (pairing_.one_to_one && paths.size() == 1) throw OptionError("--paired needs two files");
  sequences_ = read(paths[0], reader);
  pairing_.in_first = sequences_.size();
  if (paths.size() == 2) std::ranges::move(read(paths[1], reader), std::back_inserter(sequences_));
  pairing_.in_second = sequences_.size() - pairing_.in_first;
  if (sequences_.size() == 1) {
    throw InputError(fmt::format(
        "{} holds one sequence, and this command needs two; give a second file, or a file with two records", paths[0]));
  }
  if (pairing_.one_to_one && pairing_.in_first != pairing_.in_second) {
    throw InputError(fmt::format("--paired needs as many records in each file, but {} has {} and {} has {}", paths[0],
                                 pairing_.in_first, paths[1], pairing_.in_second));
  }
  return sequences_;
}

Exit PairSession::run_pairs(const std::string& tsv_columns, const Job& job) const {
  return run({pairing_.count(), "pairs", tsv_columns,
              [&](std::size_t k) {
                return fmt::format("{} against {}", detail::identifier(sequences_[pairing_[k].first]),
                                   detail::identifier(sequences_[pairing_[k].second]));
              },
              [&](std::size_t k) { return job(sequences_[pairing_[k].first], sequences_[pairing_[k].second]); }});
}

Outcome PairSession::outcome(const jobs::PairJob& job, const jobs::Pair& pair, jobs::Judgement judgement,
                             const Scoring& scoring, report::Settings settings, Write write) const {
  const auto kept_scoring = std::make_shared<const Scoring>(scoring);
  report::PairView made = view(pair.a, pair.b(), *kept_scoring, std::move(settings));
  made.judgement = std::make_shared<const jobs::Judgement>(std::move(judgement));
  if (job.tries_both_strands()) made.strand = pair.is_reversed ? '-' : '+';
  made.offset = pair.offset;
  return {.write = [made, kept_scoring, kept_b = pair.turned_b,
                    write = std::move(write)](const report::Sink& sink) { write(made, sink); },
          .notes = made.judgement->notes};
}

report::PairView PairSession::view(const Sequence& a, const Sequence& b, const Scoring& scoring,
                                   report::Settings settings) const {
  return {a,
          b,
          scoring,
          std::move(settings),
          format(),
          format() == Format::text && colour(),
          cap_.value_or(report::usual_alignments(format())),
          {},
          {},
          {},
          figure_};
}

}  // namespace robustalign::cli
