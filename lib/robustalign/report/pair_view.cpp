#include <robustalign/report/pair_view.hpp>

#include <robustalign/jobs/options/set_options.hpp>
#include <robustalign/report/set_words.hpp>
#include <robustalign/sequence/detail/chain_atoms.hpp>
#include <robustalign/sequence/detail/codes.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace robustalign::report {

void PairView::add_evidence_setting() {
  if (verdict() != nullptr)
    settings.push_back(evidence_setting(verdict()->used_coordinates, verdict()->used_homologs()));
}

std::string PairView::number(bool of_a, int position) const {
  return detail::printable(detail::number_of(format == Format::text ? chains[of_a ? 0 : 1] : nullptr, position));
}

std::string PairView::heading() const {
  const auto line = [&](const Sequence& sequence, bool of_a) {
    const auto length = static_cast<int>(sequence.residues.size());
    const bool is_numbered = format == Format::text && detail::is_renumbered(chains[of_a ? 0 : 1]);
    return fmt::format("{} ({} residues{})\n", detail::printable(sequence.name), length,
                       is_numbered ? fmt::format(", numbered {} as in its structure", numbers(of_a, 0, length)) : "");
  };
  return line(a, true) + line(b, false) + describe(settings) + '\n';
}

Settings settings_of(const jobs::ResolvedScoring& resolved, std::optional<PamRange> range, bool with_beta) {
  const std::string alphabet(detail::name_of(resolved.alphabet()));
  Settings settings{{"alphabet", alphabet, alphabet}};
  if (resolved.learned) {
    settings.push_back({"model", "learned", "the learned model"});
    return settings;
  }
  const Scoring& scoring = resolved.scoring;
  if (resolved.set) {
    const Settings of_set =
        settings_of(jobs::set_over(resolved, range.value_or(resolved.set->range)), range && !resolved.range);
    settings.insert(settings.end(), of_set.begin(), of_set.end());
    settings.push_back(setting_of(scoring.mode));
    if (with_beta) settings.push_back({"beta", resolved.beta.value});
    return settings;
  }
  if (range) {
    const ScoringFamily& family = resolved.family.value();
    settings.push_back({"model", family.model.name()});
    settings.push_back({"pam_range", std::vector{range->low, range->high},
                        fmt::format("{} at PAM {:g}:{:g}{}", family.model.name(), range->low, range->high,
                                    resolved.range ? "" : " (auto)")});
    settings.push_back(gap_open_over(family.gaps, *range));
  } else {
    settings.push_back({"matrix", scoring.matrix.name(), scoring.matrix.name()});
    settings.push_back({"gap_open", scoring.gaps.open, fmt::format("gap open {:.4g}", scoring.gaps.open)});
  }
  settings.push_back({"gap_extend", scoring.gaps.extend, fmt::format("extend {:.3g}", scoring.gaps.extend)});
  settings.push_back(setting_of(scoring.mode));
  if (with_beta) settings.push_back({"beta", resolved.beta.value, fmt::format("beta {:.4g}", resolved.beta.value)});
  return settings;
}

Settings settings_of(const jobs::AlignJob& job, const jobs::AlignJob::Result& result) {
  Settings settings = settings_of(job.resolved(), job.range_of(result.set), result.probabilities.has_value());
  if (result.set.criterion() == Criterion::maximal) return settings;
  const std::string& name = jobs::kCriterionNames.at(static_cast<std::size_t>(result.set.criterion()));
  settings.push_back({"criterion", name, "criterion " + name});
  return settings;
}

std::string pair_file(const PairView& view, const Alignment& alignment, std::string_view remark,
                      std::span<const WeightedPair> pairs, std::string structure) {
  if (view.format == Format::emboss) return emboss_pair(view, alignment);
  GappedRows gapped = view.rows(alignment);
  MultipleAlignment rows{{view.a.name, std::move(gapped.a)}, {view.b.name, std::move(gapped.b)}};
  if (view.scoring.mode == Mode::local && !alignment.empty()) {
    rows[0].name += fmt::format(" residues={}-{}", alignment.front().i + 1, alignment.back().i + 1);
    rows[1].name += fmt::format(" residues={}-{}", alignment.front().j + 1, alignment.back().j + 1);
  }
  if (view.strand == '-') rows[1].name += " strand=-";
  if (view.offset > 0) rows[1].name += fmt::format(" offset={}", view.offset.value());
  for (Sequence& row : rows) row.name += remark;
  StockholmAnnotation annotation;
  if (view.format == Format::stockholm) {
    annotation.comment = describe(view.settings);
    if (!view.title.empty()) annotation.name = view.title + std::string(remark.substr(0, remark.find(' ', 1)));
    std::ranges::replace(annotation.name, ' ', '_');
    annotation.structure = std::move(structure);
    if (!pairs.empty()) {
      annotation.column_confidence = view.column_weights(alignment, pairs);
      annotation.residue_confidence.assign(2, annotation.column_confidence);
    }
  }
  return alignment_file(view.format, rows, view.alphabet(), annotation);
}

}  // namespace robustalign::report
