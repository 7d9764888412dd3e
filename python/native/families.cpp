// msa, assess, simulate and score.
#include "family_state.hpp"

#include <robustalign/evaluate/accuracy.hpp>
#include <robustalign/io/detail/records.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/jobs/family/given_pairs.hpp>
#include <robustalign/jobs/family/row_labels.hpp>
#include <robustalign/jobs/family/simulation_job.hpp>
#include <robustalign/report/msa_report.hpp>
#include <robustalign/report/truth_report.hpp>

namespace robustalign::python {
namespace {

using Task = jobs::FamilyJob::Task;

/// The job with the options of one Python function. Samples have no filter, and an assessment keeps its order.
template <Task kTask, bool kSamples = false>
struct FamilyCall {
  jobs::FamilyJob job{kTask};
  int threads = 0;

  void declare(jobs::Options& options) {
    job.declare(options);
    if (kTask == Task::assess) job.declare_filters(options);
    options.push_back(jobs::threads(threads));
    if (!kSamples) job.declare_query(options);
    if (kTask == Task::assess || kSamples) return;
    job.declare_filters(options);
    job.declare_row_order(options);
  }

  /// Sets the options, and reads the input.
  std::pair<jobs::FamilyInput, MsaOptions> prepare(std::span<const Source> alignments,
                                                   std::span<const Source> sequences, const Keywords& keywords,
                                                   const jobs::Notes& notes) {
    set_options(options_of(*this), keywords);
    jobs::FamilyInput input;
    for (const Source& source : alignments) job.read_alignments(open_source(source), input, notes);
    if (!sequences.empty()) input.require_one_block("--add-to");
    for (std::size_t k = 0; k < sequences.size(); ++k)
      job.read_sequences(open_source(sequences[k]), k, sequences.size(), input, notes);
    MsaOptions options = job.prepare(input, notes);
    options.threads = threads;
    return {std::move(input), std::move(options)};
  }
};
using MsaCall = FamilyCall<Task::align>;
using SampleMsaCall = FamilyCall<Task::align, true>;
using AssessCall = FamilyCall<Task::assess>;

struct SimulateJobs {
  jobs::SimulationJob job;
  std::uint64_t seed = 1;

  void declare(jobs::Options& options) {
    job.declare(options);
    options.push_back(jobs::seed(seed));
  }
};

template <class Value, class Read>
nb::bytes of_each_row(const FamilyAlignment& alignment, Read read) {
  std::vector<Value> values;
  for (const PlacedRow& row : alignment.rows) values.push_back(std::invoke(read, row));
  return bytes_of(values);
}

/// Each as its first column, its end, and the places of each group's rows.
nb::list conflicts_of(const FamilyAlignment& alignment) {
  const std::vector<std::size_t> places = jobs::places_of_records(alignment);
  nb::list conflicts;
  for (Conflict conflict : alignment.conflicts) {
    for (std::vector<std::size_t>& group : conflict.groups) {
      for (std::size_t& row : group) row = places[row];
    }
    conflicts.append(nb::make_tuple(conflict.first, conflict.end, conflict.groups));
  }
  return conflicts;
}

nb::list odd_stretches_of(const FamilyAlignment& alignment) {
  nb::list stretches;
  for (std::size_t k = 0; k < alignment.rows.size(); ++k) {
    for (const OddStretch odd : alignment.rows[k].odd_stretches)
      stretches.append(nb::make_tuple(k, report::kind_name(odd.kind), odd.first, odd.end));
  }
  return stretches;
}

/// For each row: its coding range, the probability of its frame, and the kind and position of each fault.
nb::list genes_of(const FamilyAlignment& alignment) {
  nb::list genes;
  for (const PlacedRow& row : alignment.rows) {
    nb::list faults;
    for (const CodingFault fault : row.faults)
      faults.append(nb::make_tuple(report::kind_name(fault.kind), fault.position));
    genes.append(nb::make_tuple(row.untranslated_before, std::ssize(row.columns) - row.untranslated_after,
                                row.frame_confidence, faults));
  }
  return genes;
}

/// For each residue that was asked about: its position, and each other row's name, position and probability.
nb::list partners_of(std::span<const jobs::PartnersInFamily> answers) {
  nb::list all;
  for (const jobs::PartnersInFamily& answer : answers) {
    nb::list partners;
    for (const jobs::RowResidue& partner : answer.partners) {
      if (partner.position >= 0) partners.append(nb::make_tuple(partner.name, partner.position, partner.probability));
    }
    all.append(nb::make_tuple(answer.asked.position, partners));
  }
  return all;
}

class FamilyResult final : public Result {
 public:
  explicit FamilyResult(FamilyState state) : state_(std::move(state)) {}

  /// Aligns. `function` is None, or takes two strings and gives an .npy of scores or of probabilities.
  FamilyResult(const std::vector<Source>& alignments, const std::vector<Source>& sequences, const Keywords& keywords,
               nb::handle function, bool gives_scores) {
    MsaCall call;
    auto [input, options] = call.prepare(alignments, sequences, keywords, note_taker());
    if (!function.is_none()) {
      const auto npy_of = [function](const Sequence& a, const Sequence& b) {
        const nb::gil_scoped_acquire held;
        const auto content = nb::cast<nb::bytes>(function(a.residues, b.residues));
        return std::string(content.c_str(), content.size());
      };
      jobs::compare_by(npy_of, gives_scores, options);
      notes.emplace_back("the confidences rest on the given function, and are not calibrated for it");
    }
    state_ = {call.job.run(input, options, note_taker()), report::settings_of(options), false, alignments.empty(),
              !call.job.filter().cuts_columns()};
  }

  /// Assesses.
  FamilyResult(const Source& source, const Keywords& keywords) {
    AssessCall call;
    const auto [input, options] = call.prepare({&source, 1}, {}, keywords, note_taker());
    state_ = {call.job.run(input, options, note_taker()), report::settings_of(options), !call.job.filter().is_given(),
              false, !call.job.filter().cuts_columns()};
  }

  const FamilyState& state() const { return state_; }
  const FamilyAlignment& alignment() const { return state_.result.alignment; }

  nb::dict fields() const override {
    const FamilyAlignment& found = alignment();
    nb::list names;
    for (const PlacedRow& row : found.rows) names.append(row.sequence.name);
    nb::dict fields;
    fields["names"] = names;
    fields["column_confidence"] = bytes_of(found.column_confidence);
    fields["mean_confidence"] = of_each_row<double>(found, &PlacedRow::mean_confidence);
    fields["related"] = of_each_row<double>(found, &PlacedRow::related);
    fields["coverage"] = of_each_row<double>(found, &PlacedRow::coverage);
    fields["group"] = of_each_row<std::int32_t>(found, &PlacedRow::group);
    fields["stranger"] = of_each_row<std::uint8_t>(found, &PlacedRow::stranger);
    fields["turned"] =
        of_each_row<std::uint8_t>(found, [](const PlacedRow& row) { return row.strand == Strand::turned; });
    fields["offset"] = of_each_row<std::int32_t>(found, [](const PlacedRow& row) { return row.offset.value_or(0); });
    if (!found.stable.empty())
      fields["stable"] = bytes_of(std::vector<std::uint8_t>(found.stable.begin(), found.stable.end()));
    if (!found.agreement.empty()) fields["agreement"] = bytes_of(found.agreement);
    if (!found.original_columns.empty()) fields["original_columns"] = bytes_of(found.original_columns);
    fields["conflicts"] = conflicts_of(found);
    fields["odd_stretches"] = odd_stretches_of(found);
    fields["partners"] = partners_of(state_.result.partners);
    if (found.codons) {
      fields["genetic_code"] = found.genetic_code;
      fields["genes"] = genes_of(found);
    }
    if (!found.base_pairs) return fields;
    std::vector<WeightedPair> pairs;
    for (const ConsensusPair& pair : *found.base_pairs) pairs.push_back({pair.first, pair.second, pair.probability});
    fields["structure"] = found.structure();
    fields["wuss"] = found.structure(true);
    fields["base_pairs"] = bytes_of(pairs);
    return fields;
  }

  std::string row(std::size_t k) const {
    return k < alignment().rows.size() ? alignment().gapped(k).residues : throw nb::index_error();
  }

  nb::tuple residues(std::size_t k) const {
    const PlacedRow& placed = alignment().rows.at(k);
    return nb::make_tuple(bytes_of(placed.columns), bytes_of(placed.confidence));
  }

  std::vector<std::string> translation() const {
    std::vector<std::string> rows;
    for (Sequence& row : alignment().translated()) rows.push_back(std::move(row.residues));
    return rows;
  }

  std::optional<std::string> tree() const {
    if (!state_.has_tree) return std::nullopt;
    return to_newick(jobs::tree_of_rows(alignment().tree, alignment()));
  }

  const std::vector<report::Format>& formats() const override {
    return state_.assessed ? report::kAssessmentFormats : report::kFamilyFormats;
  }
  std::string tsv_columns() const override { return std::string(report::kMsaColumns); }

  void write(const Layout& layout, const report::Sink& sink) const override {
    if (layout.format == report::Format::tsv && !alignment().original_columns.empty() && !state_.has_whole_rows)
      throw OptionError("TSV gives positions in the whole sequences, so it is not for a filtered alignment");
    report::write_family(
        layout.format,
        {alignment(), state_.settings, state_.result.markup, state_.result.remarks, layout.confidence_row}, sink);
  }

 private:
  FamilyState state_;
};

/// Rows with no confidences.
class RowsResult final : public Result {
 public:
  /// `json` is empty, or a simulation's, which holds more than the rows.
  RowsResult(const Source& source, std::string json)
      : rows_(detail::parse_alignment(open_source(source))), json_(std::move(json)) {}

  nb::dict fields() const override { return {}; }
  const std::vector<report::Format>& formats() const override { return report::kRowFormats; }

  void write(const Layout& layout, const report::Sink& sink) const override {
    if (layout.format == report::Format::json && !json_.empty()) return sink(json_);
    sink(report::rows_text(layout.format, rows_, guess_alphabet(unaligned_sequences(rows_)), {}));
  }

 private:
  MultipleAlignment rows_;
  std::string json_;
};

using Records = std::vector<std::pair<std::string, std::string>>;

/// Runs `make` without the GIL. It returns lists of sequences, and those come back with its notes.
template <class Make>
std::pair<std::vector<Records>, std::vector<std::string>> records_from(const Make& make) {
  std::vector<MultipleAlignment> lists;
  std::vector<std::string> notes;
  run_released([&] {
    notes.clear();
    lists = make([&](const std::string& note) { notes.push_back(note); });
  });
  std::vector<Records> records(lists.size());
  for (std::size_t k = 0; k < lists.size(); ++k) {
    for (Sequence& row : lists[k]) records[k].emplace_back(std::move(row.name), std::move(row.residues));
  }
  return {std::move(records), std::move(notes)};
}

auto read_records(const Source& source, bool aligned) {
  return records_from([&](const jobs::Notes& notes) {
    if (aligned) {
      detail::AlignmentFile file = detail::parse_alignments(open_source(source));
      std::ranges::for_each(file.notes, notes);
      return std::move(file.alignments);
    }
    SequenceFile file = detail::parse_sequences(open_source(source));
    std::ranges::for_each(file.notes, notes);
    return std::vector<MultipleAlignment>{std::move(file.sequences)};
  });
}

auto sample_msa(const std::vector<Source>& sources, std::size_t count, const Keywords& keywords) {
  return records_from([&](const jobs::Notes& notes) {
    const auto [input, options] = SampleMsaCall().prepare({}, sources, keywords, notes);
    std::vector<MultipleAlignment> samples;
    jobs::sample_with_notes(input.sequences(), options, count, notes,
                            [&](const MultipleAlignment& rows) { samples.push_back(rows); });
    return samples;
  });
}

/// The JSON of the command, and the notes.
std::pair<std::string, std::vector<std::string>> simulate_family(const Keywords& keywords) {
  std::string text;
  std::vector<std::string> notes;
  run_released([&] {
    SimulateJobs given;
    set_options(options_of(given), keywords);
    notes.clear();
    given.job.prepare([&](const std::string& note) { notes.push_back(note); });
    text = report::truth_text(report::Format::json, given.job.run(given.seed), given.job.alphabet());
  });
  return {std::move(text), std::move(notes)};
}

nb::tuple score(const Source& reference, const Source& test) {
  Accuracy accuracy;
  run_released([&] {
    accuracy =
        score_alignment(detail::parse_alignment(open_source(reference)), detail::parse_alignment(open_source(test)));
  });
  return nb::make_tuple(accuracy.sp, accuracy.tc, accuracy.precision);
}

}  // namespace

void bind_families(nb::module_& module) {
  nb::class_<FamilyResult, Result>(module, "FamilyResult")
      .def("row", &FamilyResult::row)
      .def("residues", &FamilyResult::residues)
      .def("translation", &FamilyResult::translation)
      .def("column_map", [](const FamilyResult& result) { return report::column_map(result.alignment()); })
      .def("tree", &FamilyResult::tree)
      .def("state", [](const FamilyResult& result) { return pack_state(result.state()); });
  const nb::class_<RowsResult, Result> rows(module, "RowsResult");
  module.attr("options")["msa"] = describe_options<MsaCall>();
  module.attr("options")["sample_msa"] = describe_options<SampleMsaCall>();
  module.attr("options")["assess"] = describe_options<AssessCall>();
  module.attr("options")["simulate"] = describe_options<SimulateJobs>();
  module.def("msa", make_released<FamilyResult, std::vector<Source>, std::vector<Source>, Keywords, nb::handle, bool>,
             nb::arg("alignments"), nb::arg("sequences"), nb::arg("keywords"), nb::arg("function").none(),
             nb::arg("gives_scores"));
  module.def("assess", make_released<FamilyResult, Source, Keywords>);
  module.def("restore_family", [](nb::handle state) { return std::make_shared<FamilyResult>(unpack_state(state)); });
  module.def("rows", make_released<RowsResult, Source, std::string>);
  module.def("read", read_records);
  module.def("sample_msa", sample_msa);
  module.def("simulate", simulate_family);
  module.def("score", score);
}

}  // namespace robustalign::python
