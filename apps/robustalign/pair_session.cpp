#include "pair_session.hpp"

#include <robustalign/sequence/detail/codes.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace robustalign::cli {
namespace {

using report::Format;

std::vector<Format> with_common_formats(const std::vector<Format>& more) {
  std::vector<Format> formats{Format::text,    Format::json,      Format::tsv,    Format::fasta,
                              Format::clustal, Format::stockholm, Format::phylip, Format::emboss};
  formats.insert(formats.end(), more.begin(), more.end());
  return formats;
}

}  // namespace

PairSession::PairSession(const std::vector<Format>& more_formats) : Session(with_common_formats(more_formats)) {}

void PairSession::declare(options::Options& options) {
  options.push_back(options::flag("paired", "Record k of A against record k of B, and not each against each", paired_));
  Session::declare(options);
}

void PairSession::declare_cap(options::Options& options) {
  options.push_back(
      options::count("max-alignments", "How many to list; the count is never capped [1; 20 in JSON]", cap_));
}

std::span<const Sequence> PairSession::read_pairs(const std::vector<std::string>& paths) {
  if (paths.size() == 2 && paths[0] == "-" && paths[1] == "-")
    throw OptionError("standard input can be only one of the two files");
  if (paired_ && paths.size() == 1) throw OptionError("--paired needs two files");
  sequences_ = read(paths[0]);
  in_first_ = sequences_.size();
  if (paths.size() == 2) std::ranges::move(read(paths[1]), std::back_inserter(sequences_));
  if (sequences_.size() == 1) {
    throw InputError(fmt::format(
        "{} holds one sequence, and this command needs two; give a second file, or a file with two records", paths[0]));
  }
  if (paired_ && sequences_.size() != 2 * in_first_) {
    throw InputError(fmt::format("--paired needs as many records in each file, but {} has {} and {} has {}", paths[0],
                                 in_first_, paths[1], sequences_.size() - in_first_));
  }
  return sequences_;
}

std::size_t PairSession::pair_count() const {
  const std::size_t in_second = sequences_.size() - in_first_;
  if (in_second == 0) return in_first_ * (in_first_ - 1) / 2;
  return paired_ ? in_first_ : in_first_ * in_second;
}

std::pair<const Sequence&, const Sequence&> PairSession::pair(std::size_t index) const {
  const std::size_t in_second = sequences_.size() - in_first_;
  if (paired_) return {sequences_[index], sequences_[in_first_ + index]};
  if (in_second > 0) return {sequences_[index / in_second], sequences_[in_first_ + index % in_second]};
  // Pairs go 1-2, 1-3, ..., 2-3, ...; find the last record whose pairs begin at or before this one.
  const auto pairs_before = [&](std::size_t first) { return first * (2 * in_first_ - first - 1) / 2; };
  std::size_t first = 0;
  for (std::size_t step = std::bit_floor(in_first_); step > 0; step /= 2) {
    if (first + step < in_first_ && pairs_before(first + step) <= index) first += step;
  }
  return {sequences_[first], sequences_[first + 1 + index - pairs_before(first)]};
}

Exit PairSession::run_pairs(const std::string& tsv_columns, const Job& job) const {
  return run({pair_count(), "pairs", tsv_columns,
              [&](std::size_t k) {
                return fmt::format("{} against {}", detail::identifier(pair(k).first),
                                   detail::identifier(pair(k).second));
              },
              [&](std::size_t k) { return job(pair(k).first, pair(k).second); }});
}

report::PairView PairSession::view(const Sequence& a, const Sequence& b, const Scoring& scoring,
                                   report::Settings settings) const {
  return {a,
          b,
          scoring,
          std::move(settings),
          format(),
          format() == Format::text && colour(),
          cap_.value_or(format() == Format::json ? 20 : 1)};
}

}  // namespace robustalign::cli
