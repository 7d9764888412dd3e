// fold and rna.
#include "alignments.hpp"

#include <robustalign/jobs/pair/pair_jobs.hpp>
#include <robustalign/report/rna_report.hpp>

namespace robustalign::python {
namespace {

struct FoldJobs {
  jobs::FoldJob job;
  double min_probability = jobs::FoldJob::kDefaultLeast;

  void declare(jobs::Options& options) {
    job.declare(options);
    options.push_back(jobs::min_probability(min_probability));
  }
};

class FoldResult final : public Result {
 public:
  FoldResult(const Source& source, const Keywords& keywords) : rna_(only_sequence(source, note_taker())) {
    set_options(options_of(given_), keywords);
    given_.job.prepare({&rna_, 1}, note_taker());
    folding_ = given_.job.run(rna_, given_.min_probability);
  }

  nb::dict fields() const override {
    nb::dict fields;
    fields["rna"] = std::pair(rna_.name, rna_.residues);
    fields["free_energy"] = folding_.free_energy;
    fields["structure"] = folding_.structure;
    fields["pairs"] = bytes_of(folding_.pairs);
    return fields;
  }

  const std::vector<report::Format>& formats() const override { return report::kFoldingFormats; }
  std::string tsv_columns() const override { return std::string(report::kFoldingColumns); }

  void write(const Layout& layout, const report::Sink& sink) const override {
    sink(report::folding_text(layout.format, rna_, folding_, given_.job.energies(), ""));
  }

 private:
  Sequence rna_;
  FoldJobs given_;
  Folding folding_;
};

struct RnaJobs {
  jobs::RnaJob job;
  jobs::RnaQuery query;

  void declare(jobs::Options& options) {
    job.declare(options);
    query.declare(options);
  }
};

class SankoffResult final : public Result {
 public:
  SankoffResult(const Source& a, const Source& b, const Keywords& keywords) {
    const std::array rnas{only_sequence(a, note_taker()), only_sequence(b, note_taker())};
    set_options(options_of(given_), keywords);
    given_.job.prepare(rnas, note_taker());
    const auto folded = [&](std::size_t side) {
      auto pairs = given_.query.given_pairs(side, rnas[side]);
      folds_ |= !pairs;
      return pairs ? FoldedRna{rnas[side], std::move(*pairs)} : given_.job.folded(rnas[side]);
    };
    found_ = {folded(0), folded(1)};
    given_.query.answer(given_.job, ensemble_.emplace(given_.job.ensemble(found_.a, found_.b)), found_);
    letters_ = given_.job.letters();
    std::ranges::for_each(found_.notes(), note_taker());
  }

  nb::dict fields() const override {
    const RnaPosterior& posterior = found_.posterior;
    const double least = given_.query.min_probability;
    std::vector<WeightedPair> pairs = posterior.matches.pairs;
    std::erase_if(pairs, [&](const WeightedPair& pair) { return pair.weight < least; });
    std::vector<RnaPosterior::Weighted> pair_matches = posterior.pair_matches;
    std::erase_if(pair_matches, [&](const RnaPosterior::Weighted& match) { return match.probability < least; });
    nb::dict fields;
    fields["a"] = std::pair(found_.a.sequence.name, found_.a.sequence.residues);
    fields["b"] = std::pair(found_.b.sequence.name, found_.b.sequence.residues);
    fields["related"] = found_.related;
    fields["log_z"] = posterior.matches.log_z;
    fields["pairs"] = bytes_of(pairs);
    fields["pair_matches"] = bytes_of(pair_matches);
    fields["alignment"] = described(found_.alignment, &posterior.matches.pairs);
    fields["samples"] = given_.query.samples;
    if (const std::optional<StructureSurvey>& survey = found_.survey) {
      fields["shapes"] = survey->shapes;
      if (found_.has_pattern)
        fields["pattern"] = static_cast<double>(survey->with_pattern) / static_cast<double>(survey->samples);
    }
    return fields;
  }

  nb::list draw(std::uint64_t first, std::size_t count) const {
    std::vector<RnaAlignment> drawn;
    run_released([&] { drawn = ensemble_.value().sample(given_.query.seed, first, count); });
    nb::list all;
    for (const RnaAlignment& alignment : drawn) all.append(described(alignment, nullptr));
    return all;
  }

  const std::vector<report::Format>& formats() const override { return report::kPairFormats; }
  std::string tsv_columns() const override { return std::string(report::kRnaColumns); }

  void write(const Layout& layout, const report::Sink& sink) const override {
    report::PairView shown = view();
    shown.settings = report::settings_of(given_.job, folds_);
    shown.format = layout.format;
    shown.figure = layout.figure;
    sink(report::rna_text(shown, found_, given_.query.min_probability));
  }

 private:
  report::PairView view() const { return {found_.a.sequence, found_.b.sequence, letters_.value()}; }

  nb::dict described(const RnaAlignment& alignment, const std::vector<WeightedPair>* weights) const {
    nb::dict fields = alignment_fields(view(), alignment.pairs, weights);
    fields["score"] = alignment.score;
    fields["structure"] = consensus_structure(alignment, view().rows(alignment.pairs));
    return fields;
  }

  RnaJobs given_;
  bool folds_ = false;
  jobs::RnaResult found_;
  std::optional<RnaEnsemble> ensemble_;
  std::optional<Scoring> letters_;
};

}  // namespace

void bind_rnas(nb::module_& module) {
  const nb::class_<FoldResult, Result> folding(module, "FoldResult");
  nb::class_<SankoffResult, Result>(module, "SankoffResult").def("draw", &SankoffResult::draw);
  module.attr("options")["fold"] = describe_options<FoldJobs>();
  module.attr("options")["rna"] = describe_options<RnaJobs>();
  module.def("fold", make_released<FoldResult, Source, Keywords>);
  module.def("rna", make_released<SankoffResult, Source, Source, Keywords>);
}

}  // namespace robustalign::python
