#include "pair_session.hpp"

#include <robustalign/report/superposed_files.hpp>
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

void PairSession::declare_superposed(jobs::Options& options) {
  options.push_back(
      jobs::output("superposed",
                   "Write the superposed pair as .pdb or .cif, with its confidences as B-factors, and beside it "
                   "scripts for PyMOL (.pml) and ChimeraX (.cxc)",
                   superposed_path_));
  options.back().companions = [](const std::string& path) {
    const std::array<std::string, 3> paths = report::superposed_paths(path);
    return std::vector(paths.begin() + 1, paths.end());
  };
}

std::span<const Sequence> PairSession::read_chains(const jobs::PairJob& job, const std::vector<std::string>& paths) {
  std::size_t files = 0;
  std::size_t records = 0;
  read_pairs(paths, [&](const std::string& path) {
    SequenceFile file;
    for (Chain& chain :
         job.evidence_options().read_input(detail::TextFile::read(path), files++, paths.size(), notes())) {
      file.sequences.push_back(chain.atoms ? chain.sequence : std::move(chain.sequence));
      if (chain.atoms) chains_.emplace(records, std::move(chain));
      ++records;
    }
    return file;
  });
  if (superposes() && pairing_.count() > 1)
    throw OptionError(
        fmt::format("--superposed writes one pair, and there are {}; --chain picks chains", pairing_.count()));
  return sequences_;
}

const Chain* PairSession::chain_of(const Sequence& sequence) const {
  const auto found = chains_.find(&sequence - sequences_.data());
  return found != chains_.end() ? &found->second : nullptr;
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
  made.chains = pair.chains;
  made.add_evidence_setting();
  if (superposed_path_) report::write_superposed(made, *superposed_path_);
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
