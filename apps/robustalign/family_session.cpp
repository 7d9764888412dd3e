#include "family_session.hpp"

#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/support/detail/budget.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::cli {

using report::Format;

namespace {

Format translation_format(const std::string& path) {
  const Format format = report::format_of_path(path).value_or(Format::fasta);
  if (std::ranges::count(report::kRowFormats, format) == 0)
    throw OptionError(
        fmt::format("--translation-out writes no .{} files; give one such as .fa", report::extension_of(path)));
  return format;
}

}  // namespace

void FamilySession::declare_output(jobs::Options& options) {
  job_.declare_filters(options);
  job_.declare_query(options);
  options.push_back(
      jobs::output("column-map", "Write a table of the kept columns and their original numbers", map_path_));
  options.push_back(jobs::output("translation-out",
                                 "With --codons, write the translated alignment too, in the format of its extension",
                                 translation_path_));
  options.push_back(
      jobs::flag("confidence-row", "Add a row of digits: each column's confidence in tenths", confidence_row_));
}

void FamilySession::check_output() {
  if (job_.has_query()) {
    set_default(Format::text);
    if (changes_output() || (format() != Format::text && format() != Format::json && format() != Format::tsv))
      throw OptionError(
          "--residue is answered as text, or in --format json or tsv, and with no filter or further output");
  }
  if (confidence_row_ && format() != Format::fasta && format() != Format::clustal)
    throw OptionError("--confidence-row is for fasta and clustal; stockholm, tsv and json have the confidences anyway");
  if (job_.filter().cuts_columns() && format() == Format::tsv) {
    throw OptionError(
        "TSV gives positions in the whole sequences; filter its column_confidence in place of --min-confidence and "
        "--max-gaps, and give no --drop-untranslated or --drop-last-stop");
  }
  if (job_.filter().is_given() && format() == Format::text)
    throw OptionError("the text is a report on the whole alignment; to keep a part of it, give a format such as fasta");
}

MsaOptions FamilySession::options_of(const FamilyInput& input, Progress& progress) const {
  MsaOptions options = job_.prepare(input, notes());
  options.threads = threads();
  if (translation_path_ && !options.genetic_code) throw OptionError("--translation-out needs --codons");
  // The notes on doubtful places need the confidences. Without them, adding to an alignment is much quicker, and a
  // family near the limit on memory still fits.
  constexpr std::size_t kBytesPerResidueForNotes = 80;
  std::size_t residues = 0;
  for (const MultipleAlignment& block : input.blocks) residues += block.at(0).residues.size();
  options.confidence = (input.markup.empty() && residues <= options.limits.memory / kBytesPerResidueForNotes) ||
                       report::shows_confidence(format()) || job_.filter().needs_confidence() || confidence_row_;
  if (options.structure) options.structure->consensus = report::shows_confidence(format());
  options.progress = [&](std::string_view stage, std::size_t done, std::size_t total) {
    progress.update(stage, done, total);
  };
  return options;
}

Exit FamilySession::write_family(const FamilyInput& input, const MsaOptions& options,
                                 const std::function<void(const FamilyAlignment&)>& inspect) const {
  if (format() != Format::stockholm && format() != Format::text &&
      !std::ranges::all_of(input.markup, &detail::Markup::empty))
    notes()("only --format stockholm keeps the input's annotation lines");
  std::optional<detail::OutputFile> map_file;
  if (map_path_) map_file.emplace(*map_path_);
  std::optional<detail::OutputFile> translation_file;
  const Format of_translation = translation_path_ ? translation_format(*translation_path_) : Format::fasta;
  if (translation_path_) translation_file.emplace(*translation_path_);
  const auto work = [&](const report::Sink& sink) {
    const auto [alignment, markup, remarks, partners] = job_.run(input, options, notes());
    if (inspect) inspect(alignment);
    if (job_.has_query()) return sink(report::partners_report(format(), partners, report::settings_of(options)));
    if (format() == Format::svg) {
      constexpr double kBytesPerCell = 12;
      detail::require_memory(kBytesPerCell * static_cast<double>(alignment.rows.size()) * alignment.width,
                             options.limits,
                             fmt::format("drawing {} rows of {} columns", alignment.rows.size(), alignment.width));
    }
    if (map_file) map_file->write(report::column_map(alignment));
    if (translation_file) {
      translation_file->write(report::rows_text(of_translation, alignment.translated(), Alphabet::protein,
                                                {{"alphabet", "protein", "protein"}}));
    }
    report::write_family(format(), {alignment, report::settings_of(options), markup, remarks, confidence_row_}, sink);
  };
  const Exit status = stream(work, std::string(job_.has_query() ? report::kPartnerColumns : report::kMsaColumns));
  if (map_file && status == Exit::done) map_file->commit();
  if (translation_file && status == Exit::done) translation_file->commit();
  return status;
}

}  // namespace robustalign::cli
