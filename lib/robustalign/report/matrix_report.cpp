#include <robustalign/report/matrix_report.hpp>

#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/report/json_writer.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign::report {

std::string matrix_text(Format format, const jobs::MatrixJob::Result& result) {
  const jobs::ResolvedScoring& resolved = result.resolved;
  const double units_per_nat = result.units_per_nat;
  const std::optional<int> decimals = result.decimals;
  const ScoreMatrix& matrix = resolved.scoring.matrix;
  const double factor = units_per_nat / matrix.units_per_nat();
  JsonObject json{{"name", matrix.name()}, {"units_per_nat", Json::decimal(units_per_nat)}};
  std::vector<std::string> comments{detail::printable(matrix.name())};
  if (resolved.family) {
    const double identity = resolved.family->model.expected_identity(Pam{resolved.distance});
    const double entropy = resolved.family->model.relative_entropy(Pam{resolved.distance});
    const GapCosts& gaps = resolved.scoring.gaps;
    json.add("pam", Json::decimal(resolved.distance)).add("expected_identity", Json::decimal(identity));
    json.add("relative_entropy", Json::decimal(entropy));
    json.add("gap_open", Json::decimal(factor * gaps.open)).add("gap_extend", Json::decimal(factor * gaps.extend));
    comments.push_back(fmt::format("expected identity {:.2f}%, relative entropy {:.4f} bits", 100 * identity, entropy));
    comments.push_back(fmt::format("default gap penalties in these units: open {:.4f}, extend {:.4f}",
                                   factor * gaps.open, factor * gaps.extend));
  }
  if (format == Format::ncbi) return detail::to_ncbi_table(matrix, comments, units_per_nat, decimals.value_or(0));

  JsonList scores;
  std::string rows;
  for (const char a : matrix.letters()) {
    JsonList row;
    for (const char b : matrix.letters()) {
      const double exact = factor * matrix.score(a, b);
      const double score =
          decimals ? std::round(exact * std::pow(10, *decimals)) / std::pow(10, *decimals) + 0.0 : exact;
      row.add(Json::decimal(score));
      rows += fmt::format("{}\t{}\t{}\n", a, b, score);
    }
    scores.add(row);
  }
  return format == Format::json ? json.add("letters", matrix.letters()).add("scores", scores).line() : rows;
}

}  // namespace robustalign::report
