// align, optimal, posterior and sample.
#include "pair_result.hpp"

#include <robustalign/io/detail/records.hpp>
#include <robustalign/jobs/pair/residue_query.hpp>
#include <robustalign/report/pair_reports.hpp>
#include <robustalign/report/set_words.hpp>
#include <robustalign/support/detail/parallel.hpp>

#include <fmt/format.h>

namespace robustalign::python {
namespace {

std::pair<double, double> ends_of(PamRange range) {
  return {range.low, range.high};
}

nb::list ends_of(const std::vector<PamRange>& ranges) {
  nb::list all;
  for (const PamRange range : ranges) all.append(ends_of(range));
  return all;
}

struct AlignCall : jobs::AlignJob {
  jobs::ResidueQuery query;

  void declare(jobs::Options& options) {
    AlignJob::declare(options);
    query.declare(options);
  }
};

class AlignResult final : public PairResult<AlignCall> {
 public:
  AlignResult(const PairRequest<AlignCall>& request, bool summary)
      : PairResult(request), found_(job().run(pair())), summary_(summary) {
    conclude(summary ? jobs::without_verdict(pair()) : job().judgement_of(pair(), found_), job().shortfall(set()));
    if (job().query.empty()) return;
    if (confidences() == nullptr) throw OptionError("residue needs the confidences, which summary or a limit left out");
    answers_ = jobs::ResidueQuery::answers(job().query.list().positions_in(pair().a, pair().chains[0]),
                                           view(job().resolved().scoring).verdict()->posterior, set().core());
  }

  const MaximalSet& set() const { return found_.set; }

  nb::dict fields() const override {
    nb::dict fields = PairResult::fields();
    fields["count"] = set().count();
    fields["classes"] = set().class_count();
    fields["complete"] = set().complete();
    fields["core"] = bytes_of(set().core());
    fields["undecided"] = bytes_of(set().undecided());
    if (const std::optional<PamRange> range = job().range_of(set())) fields["pam_range"] = ends_of(*range);
    if (confidences() != nullptr) fields["confidence"] = bytes_of(*confidences());
    if (found_.likeliest)
      fields["likeliest"] = alignment_fields(view(job().resolved().scoring), *found_.likeliest, confidences());
    if (found_.probabilities) fields["pairs"] = bytes_of(found_.probabilities->average.pairs);
    nb::list residues;
    for (const jobs::ResidueQuery::Answer& answer : answers_) {
      nb::list partners;
      for (const auto& [j, probability, in_core] : answer.partners) partners.append(nb::make_tuple(j, probability));
      residues.append(nb::make_tuple(answer.i, partners));
    }
    fields["residues"] = residues;
    return fields;
  }

  AlignmentIterator alignments() const {
    return {set().alignments(), [this](const Alignment& alignment) {
              return alignment_fields(view(job().resolved().scoring), alignment, confidences());
            }};
  }

  nb::list regions() const {
    std::vector<UncertainRegion> regions;
    std::vector<RegionCauses> causes;
    run_released([&] {
      regions = set().uncertain_regions();
      causes.clear();
      for (const UncertainRegion& region : regions) causes.push_back(set().causes(region));
    });
    nb::list all;
    for (std::size_t k = 0; k < regions.size(); ++k) {
      const UncertainRegion& region = regions[k];
      nb::list ways;
      for (const Alternative& way : region.alternatives) {
        ways.append(nb::make_tuple(bytes_of(way.pairs), set().complete() ? std::optional(way.share) : std::nullopt,
                                   ends_of(way.optimal)));
      }
      all.append(nb::make_tuple(std::pair(region.first.i, region.end.i), std::pair(region.first.j, region.end.j), ways,
                                region.more, report::names_of(causes[k])));
    }
    return all;
  }

  nb::bytes shares() const {
    std::vector<WeightedPair> shares;
    run_released([&] { shares = set().shares(); });
    return bytes_of(shares);
  }

  std::string tsv_columns() const override {
    return answers_.empty() ? report::maximal_set_columns(summary_) : std::string(report::kResidueColumns);
  }

  void write(const Layout& layout, const report::Sink& sink) const override {
    const report::Settings settings = report::settings_of(job(), found_);
    const report::PairView shown = view(job().resolved().scoring, layout, settings);
    const bool is_report = layout.format == report::Format::text || layout.format == report::Format::json ||
                           layout.format == report::Format::tsv;
    if (is_report && !answers_.empty()) return sink(report::residue_answers(shown, set(), answers_));
    report::write_maximal_set(shown, found_, summary_, sink);
  }

 private:
  jobs::AlignJob::Result found_;
  bool summary_;
  std::vector<jobs::ResidueQuery::Answer> answers_;
};

class OptimalResult final : public PairResult<jobs::OptimalJob> {
 public:
  explicit OptimalResult(const PairRequest<jobs::OptimalJob>& request) : PairResult(request), set_(job().run(pair())) {
    conclude(jobs::without_verdict(pair()), jobs::OptimalJob::shortfall(set_));
  }

  nb::dict fields() const override {
    nb::dict fields = PairResult::fields();
    fields["score"] = set_.score;
    fields["count"] = set_.count;
    fields["complete"] = set_.complete;
    return fields;
  }

  AlignmentIterator alignments() const {
    return {set_.alignments, [this](const Alignment& alignment) {
              nb::dict fields = alignment_fields(view(job().resolved().scoring), alignment, nullptr);
              fields["score"] = set_.score;
              return fields;
            }};
  }

  std::string tsv_columns() const override { return std::string(report::kOptimalColumns); }

  void write(const Layout& layout, const report::Sink& sink) const override {
    const report::Settings settings = report::settings_of(job().resolved(), std::nullopt, false);
    report::write_optimal_set(view(job().resolved().scoring, layout, settings), set_, sink);
  }

 private:
  OptimalSet set_;
};

class PosteriorResult final : public PairResult<jobs::PosteriorJob> {
 public:
  explicit PosteriorResult(const PairRequest<jobs::PosteriorJob>& request)
      : PairResult(request), found_(job().run(pair())) {
    conclude(jobs::judge(job(), pair(), found_.range));
  }

  nb::dict fields() const override {
    const Posterior& average = found_.posterior.average;
    struct Bounds {
      ResiduePair pair;
      ProbabilityBounds bounds;
    };
    std::vector<WeightedPair> pairs;
    std::vector<Bounds> bounds;
    for (std::size_t k = 0; k < average.pairs.size(); ++k) {
      if (average.pairs[k].weight >= job().min_probability()) pairs.push_back(average.pairs[k]);
      if (found_.has_bounds() && found_.lists(k, job().min_probability()))
        bounds.push_back({average.pairs[k].pair(), found_.posterior.bounds[k]});
    }
    nb::dict fields = PairResult::fields();
    fields["log_z"] = average.log_z;
    fields["pairs"] = bytes_of(pairs);
    fields["positions_a"] = bytes_of(average.a);
    fields["positions_b"] = bytes_of(average.b);
    fields["alignment"] = alignment_fields(view(job().resolved().scoring), found_.alignment, &average.pairs);
    if (const auto optimum = found_.optimum) fields["optimum"] = std::pair(optimum->score, optimum->log_probability);
    if (found_.has_bounds()) {
      fields["bounds"] = bytes_of(bounds);
      fields["bounds_error"] = found_.posterior.error;
    }
    return fields;
  }

  std::string tsv_columns() const override { return report::posterior_columns(found_.has_bounds(), false); }

  void write(const Layout& layout, const report::Sink& sink) const override {
    const report::Settings settings = report::settings_of(job().resolved(), found_.range, true);
    report::write_posterior(view(job().resolved().scoring, layout, settings), found_, job().min_probability(), false,
                            sink);
  }

 private:
  jobs::PosteriorJob::Result found_;
};

class SampleResult final : public PairResult<jobs::SampleJob> {
 public:
  explicit SampleResult(const PairRequest<jobs::SampleJob>& request) : PairResult(request), found_(job().run(pair())) {
    conclude(jobs::judge(job(), pair(), found_.range));
  }

  nb::dict fields() const override {
    nb::dict fields = PairResult::fields();
    fields["samples"] = job().samples;
    return fields;
  }

  nb::dict draw(std::uint64_t index) const {
    const Sample sample = found_.sampler.draw(job().seed, index);
    nb::dict fields = alignment_fields(view(found_.scoring), sample.alignment, nullptr);
    fields["score"] = sample.score;
    fields["log_probability"] = sample.log_probability;
    fields["pam"] = sample.distance;
    return fields;
  }

  nb::tuple summary(const std::optional<Source>& reference, int threads) const {
    jobs::SampleJob::Summary summary;
    run_released([&] {
      jobs::Pair own = pair();
      summary = job().summarise(own, found_,
                                reference ? detail::parse_alignment(open_source(*reference)) : MultipleAlignment{},
                                job().seed, threads);
    });
    const auto correctness = summary.correctness;
    if (!correctness) return nb::make_tuple(summary.distinct, summary.mean_score);
    return nb::make_tuple(summary.distinct, summary.mean_score, correctness->mean, correctness->of_optimum,
                          correctness->at_least_optimum);
  }

  std::string tsv_columns() const override { return std::string(report::kSampleColumns); }

  void write(const Layout& layout, const report::Sink& sink) const override {
    const report::Settings settings = report::settings_of(job().resolved(), found_.range, true);
    report::write_drawn(view(found_.scoring, layout, settings), found_.sampler, job().samples, job().seed, 1, sink);
  }

 private:
  jobs::SampleJob::Result found_;
};

/// The first pair prepares the job, and the others share it.
template <class Made, class Job, class... More>
std::vector<std::shared_ptr<Made>> run_batch(const std::vector<std::pair<Source, Source>>& pairs,
                                             const Keywords& keywords, int threads, More... more) {
  std::vector<std::shared_ptr<Made>> made(pairs.size());
  const auto make = [&](std::size_t k) {
    PairRequest<Job> request{pairs[k].first, pairs[k].second, keywords, {}, true};
    if (k > 0) request.candidates.push_back(made[0]->prepared());
    const auto placed = [&](const Error& wrong) { return fmt::format("pair {}: {}", k + 1, wrong.what()); };
    try {
      made[k] = std::make_shared<Made>(request, more...);
    } catch (const InputError& wrong) {
      throw InputError(placed(wrong));
    } catch (const LimitError& wrong) {
      throw LimitError(placed(wrong), wrong.can_be_lifted());
    }
  };
  run_released([&] {
    if (pairs.empty()) return;
    make(0);
    detail::parallel_for(pairs.size() - 1, threads, [&](std::size_t k) { make(k + 1); });
  });
  return made;
}

template <class Made, class Job, class... More>
void bind_engine(nb::module_& module, const char* name) {
  module.attr("options")[name] = describe_options<Job>();
  module.def((std::string(name) + "_batch").c_str(), run_batch<Made, Job, More...>);
  module.def(name, [](Source a, Source b, Keywords keywords, More... more) {
    auto made = make_released<Made>(PairRequest<Job>{std::move(a), std::move(b), std::move(keywords)}, more...);
    PreparedJob<Job>::keep(made->prepared());
    return made;
  });
}

}  // namespace

void bind_pairs(nb::module_& module) {
  nb::class_<AlignmentIterator>(module, "AlignmentIterator")
      .def("__iter__", [](nb::object self) { return self; })
      .def("__next__", &AlignmentIterator::next);
  nb::class_<AlignResult, Result>(module, "AlignResult")
      .def("alignments", &AlignResult::alignments, nb::keep_alive<0, 1>())
      .def("regions", &AlignResult::regions)
      .def("shares", &AlignResult::shares);
  nb::class_<OptimalResult, Result>(module, "OptimalResult")
      .def("alignments", &OptimalResult::alignments, nb::keep_alive<0, 1>());
  const nb::class_<PosteriorResult, Result> posterior(module, "PosteriorResult");
  nb::class_<SampleResult, Result>(module, "SampleResult")
      .def("draw", &SampleResult::draw)
      .def("summary", &SampleResult::summary, nb::arg("reference").none(), nb::arg("threads"));
  bind_engine<AlignResult, AlignCall, bool>(module, "align");
  bind_engine<OptimalResult, jobs::OptimalJob>(module, "optimal");
  bind_engine<PosteriorResult, jobs::PosteriorJob>(module, "posterior");
  bind_engine<SampleResult, jobs::SampleJob>(module, "sample");
}

}  // namespace robustalign::python
