#include <robustalign/jobs/options/position_options.hpp>

#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

namespace robustalign::jobs {
namespace {

/// Another sequence of the same length would pass unnoticed.
void check_query(const std::string& name, std::string_view query, const Sequence& first) {
  if (query.size() != first.residues.size() || !std::ranges::all_of(query, detail::is_letter)) return;
  for (std::size_t k = 0; k < query.size(); ++k) {
    const auto code = [](char letter) { return detail::code_of(letter, Alphabet::protein); };
    if (code(query[k]) == code(first.residues[k]) || query[k] == 'X') continue;
    throw InputError(fmt::format("{} was made for a sequence with {} at position {}, and {} has {} there", name,
                                 detail::printable(query.substr(k, 1)), k + 1, detail::quote(detail::identifier(first)),
                                 first.residues[k]));
  }
}

}  // namespace

void refuse_models_beside_scores(const ScoringOptions& given) {
  if (given.model || given.wide || given.pam || given.has_range() || given.kappa || given.kappas ||
      !given.base_frequencies.empty()) {
    throw OptionError("--scores takes the place of a model, so it goes with no --model, --wide, --kappa or distance");
  }
}

PositionScores::PositionScores(const ScoringOptions& given, std::span<const Sequence> sequences) {
  const std::shared_ptr<const detail::RawFile> file = given.open(given.scores.value());
  name_ = std::filesystem::path(file->name).filename().string();
  std::string query;
  table_ = detail::parse_npy(*file);
  if (!table_) {
    const detail::TextFile text(file->name, file->bytes);
    profile_ = detail::parse_profile(text);
    if (!profile_) table_ = detail::parse_number_table(text, query);
  }
  if (!sequences.empty()) check_query(name_, profile_ ? profile_->query : query, sequences[0]);
  if (table_ && sequences.size() > 2)
    throw InputError(
        fmt::format("{} scores one pair of sequences, and there are {} sequences", name_, sequences.size()));
}

std::optional<Alphabet> PositionScores::alphabet() const {
  return profile_ ? std::optional(profile_->scores.alphabet()) : std::nullopt;
}

ScoreMatrix PositionScores::matrix(Alphabet alphabet) && {
  return profile_ ? profile_->scores : ScoreMatrix(name_, alphabet, std::move(table_).value(), 1);
}

}  // namespace robustalign::jobs
