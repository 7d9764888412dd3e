#include "session.hpp"

#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/io/detail/records.hpp>
#include <robustalign/support/detail/parallel.hpp>
#include <robustalign/support/detail/progress.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace robustalign::cli {

using report::Format;

std::vector<std::string> Session::format_names() const {
  std::vector<std::string> names(formats_.size());
  std::ranges::transform(formats_, names.begin(), report::name_of);
  return names;
}

void Session::declare(jobs::Options& options) {
  const std::vector<std::string> names = format_names();
  if (!formats_.empty()) {
    options.push_back(jobs::choice("format", names,
                                   fmt::format("Also chosen by the extension of --output [{}]", names[0]),
                                   [this](std::size_t k) { format_ = formats_[k]; }));
    options.push_back(
        jobs::with_letter('o', jobs::output("output", "Written whole or not at all [standard output]", path_)));
  }
  options.push_back(jobs::threads(threads_));
  options.push_back(jobs::with_letter('q', jobs::flag("quiet", "No notes and no progress bar", quiet_)));
}

Format Session::format() const {
  const std::optional<Format> implied = report::format_of_path(path_);
  return format_.value_or(implied && std::ranges::count(formats_, *implied) > 0 ? *implied
                                                                                : default_.value_or(formats_.front()));
}

void Session::check_extension() const {
  const std::string extension = report::extension_of(path_);
  const auto is_among = [&](std::string_view list) { return std::ranges::count(detail::words(list), extension) > 0; };
  const std::optional<Format> implied = report::format_of_path(path_);
  const bool binary =
      is_among("pdf png jpg jpeg gif tif tiff eps ps xls xlsx ods doc docx pptx rtf zip xz bz2 zst bam");
  if (binary && !format_) {
    throw OptionError(fmt::format("cannot write .{} files; this command writes {}, each also as .gz", extension,
                                  detail::join(format_names(), ", ")));
  }
  if (binary ||
      (!format_ && (implied ? *implied != format() : is_among("csv xml gb gbk embl meg maf sam fastq pdb cif"))))
    notes()(
        fmt::format("this command writes no .{} files, so the file holds {}", extension, report::name_of(format())));
}

std::vector<MultipleAlignment> Session::read_alignments(const std::string& path) const {
  detail::AlignmentFile file = detail::parse_alignments(detail::TextFile::read(path));
  std::ranges::for_each(file.notes, notes());
  return std::move(file.alignments);
}

void Session::note_unless_format(std::string_view flag, const std::vector<Format>& users) const {
  if (std::ranges::count(users, format()) == 0)
    notes()(jobs::no_effect(flag, "on --format " + report::name_of(format())));
}

bool Session::colour() const {
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value != nullptr ? value : "");
  };
  return path_ == "-" && isatty(STDOUT_FILENO) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb";
}

jobs::Notes Session::notes() const {
  return [quiet = quiet_](const std::string& message) {
    if (!quiet) say("note", message);
  };
}

std::vector<Sequence> Session::read(const std::string& path, const Reader& reader) const {
  SequenceFile file = reader(path);
  std::ranges::for_each(file.notes, notes());
  return std::move(file.sequences);
}

Exit Session::run(const Batch& batch) const {
  check_extension();
  if (!report::holds_many(format()) && batch.size > 1) {
    throw OptionError(fmt::format("--format {} holds one result, and there are {} {}; html and json hold many",
                                  report::name_of(format()), batch.size, batch.unit));
  }
  detail::OutputFile file(path_);
  Progress progress(!quiet_);
  const bool shares_terminal = path_ == "-" && isatty(STDOUT_FILENO) != 0;
  std::string waiting =
      report::document_head(format(), batch.size == 1 && batch.name ? batch.name(0) : "robustalign", batch.tsv_columns);
  const auto flush = [&] {
    if (shares_terminal) Progress::clear();
    file.write(waiting);
    waiting.clear();
  };
  const report::Sink sink = [&](std::string_view text) {
    constexpr std::size_t kEnough = 1 << 15;
    if ((waiting += text).size() >= kEnough) flush();
  };

  const std::string stage = fmt::format("of {} {}", batch.size, batch.unit);
  Exit status = Exit::done;
  bool any_written = false;
  constexpr std::size_t kMostJobsWithNotes = 10;
  std::size_t jobs_with_notes = 0;
  detail::parallel_in_order(batch.size, threads_, [&](std::size_t k) -> detail::Delivery {
    Outcome outcome;
    try {
      const detail::ProgressListener listener([&](std::string_view part, std::size_t done, std::size_t total) {
        if (batch.size == 1) progress.update(part, done, total);
      });
      outcome = batch.job(k);
    } catch (const LimitError& error) {
      outcome.shortfall = jobs::with_remedy(error);
    }
    if (outcome.write && !outcome.streams) {
      std::string text;
      outcome.write([&](std::string_view more) { text += more; });
      outcome.write = [text = std::move(text)](const report::Sink& to) { to(text); };
    }
    return [&, k, outcome = std::move(outcome)] {
      if (outcome.write) {
        outcome.write(sink);
        flush();
        any_written = true;
      }
      if (!outcome.notes.empty() && ++jobs_with_notes <= kMostJobsWithNotes) {
        for (const std::string& note : outcome.notes)
          notes()((batch.size > 1 && batch.name ? detail::printable(batch.name(k)) + ": " : "") + note);
      }
      if (!outcome.shortfall.empty()) {
        say(outcome.write ? "note" : "error",
            (batch.name ? detail::printable(batch.name(k)) + ": " : "") + outcome.shortfall);
        status = Exit::limit;
      }
      if (batch.size > 1) progress.update(stage, k + 1, batch.size);
    };
  });
  if (jobs_with_notes > kMostJobsWithNotes) {
    notes()(fmt::format("{} more of the {} have notes, which --format json holds", jobs_with_notes - kMostJobsWithNotes,
                        batch.unit));
  }
  if (any_written) {
    file.write(report::document_tail(format()));
    file.commit();
  }
  return status;
}

Exit Session::stream(const std::function<void(const report::Sink&)>& work, const std::string& tsv_columns) const {
  return run({.tsv_columns = tsv_columns, .job = [&](std::size_t) { return Outcome{work, true}; }});
}

Exit Session::write(const std::function<std::string()>& text, const std::string& tsv_columns) const {
  return stream([&](const report::Sink& sink) { sink(text()); }, tsv_columns);
}

}  // namespace robustalign::cli
