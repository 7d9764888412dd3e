#include <robustalign/report/blocks.hpp>
#include <robustalign/report/figures.hpp>
#include <robustalign/report/json.hpp>
#include <robustalign/report/pair_reports.hpp>

#include <fmt/format.h>

namespace robustalign::report {

void write_optimal_set(const PairView& view, const OptimalSet& set, const Sink& sink) {
  if (view.format == Format::json) {
    JsonObject json = pair_json(view);
    json.add("complete", set.complete);
    json.add("score", set.score);
    json.add("count", set.count);
    return write_with_alignments(json, view, set.alignments, sink, [](JsonObject&, std::size_t) {});
  }
  const std::string outcome =
      fmt::format("Score {:.10g}, reached by {}{}.", set.score, set.complete ? "" : "too many to count, and at least ",
                  counted(set.count, "alignment", "alignments"));
  if (view.format == Format::svg || view.format == Format::html) {
    constexpr std::size_t kDrawn = 200;
    return sink(paths_picture(view, set.alignments.first(kDrawn), outcome));
  }
  if (view.format == Format::text) sink(view.heading() + '\n' + outcome + "\n\n");
  std::size_t listed = 0;
  for (const Alignment& alignment : set.alignments) {
    if (listed++ == view.max_alignments) break;
    const GappedRows rows = view.rows(alignment);
    const ResiduePair start = view.start(alignment);
    const double same = identity(rows, view.alphabet());
    if (view.format == Format::text) {
      sink(fmt::format("Identity {:.1f}% (identical pairs over all {} columns), CIGAR {}\n\n{}\n", 100 * same,
                       rows.a.size(), cigar(rows), to_text(view, {rows, start})));
    } else if (view.format == Format::tsv) {
      sink(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{:.6g}\t{}\n", view.tsv_names(), set.score, set.count, set.complete,
                       start.i + 1, start.j + 1, same, cigar(rows)));
    } else {
      sink(pair_file(view, alignment));
    }
  }
}

}  // namespace robustalign::report
