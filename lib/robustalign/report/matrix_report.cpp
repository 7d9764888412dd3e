#include <robustalign/report/matrix_report.hpp>

#include <robustalign/io/detail/model_files.hpp>
#include <robustalign/report/json.hpp>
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
  Json json{{"name", matrix.name()}, {"units_per_nat", units_per_nat}};
  std::vector<std::string> comments{detail::printable(matrix.name())};
  if (resolved.family) {
    const double identity = resolved.family->model.expected_identity(Pam{resolved.distance});
    const double entropy = resolved.family->model.relative_entropy(Pam{resolved.distance});
    const GapCosts& gaps = resolved.scoring.gaps;
    json.update({{"pam", resolved.distance},
                 {"expected_identity", identity},
                 {"relative_entropy", entropy},
                 {"gap_open", factor * gaps.open},
                 {"gap_extend", factor * gaps.extend}});
    comments.push_back(fmt::format("expected identity {:.2f}%, relative entropy {:.4f} bits", 100 * identity, entropy));
    comments.push_back(fmt::format("default gap penalties in these units: open {:.4f}, extend {:.4f}",
                                   factor * gaps.open, factor * gaps.extend));
  }
  if (format == Format::ncbi) return detail::to_ncbi_table(matrix, comments, units_per_nat, decimals.value_or(0));

  json["letters"] = matrix.letters();
  std::string rows;
  for (const char a : matrix.letters()) {
    Json& row = json["scores"].emplace_back(Json::array());
    for (const char b : matrix.letters()) {
      const double exact = factor * matrix.score(a, b);
      const double score =
          decimals ? std::round(exact * std::pow(10, *decimals)) / std::pow(10, *decimals) + 0.0 : exact;
      row.push_back(score);
      rows += fmt::format("{}\t{}\t{}\n", a, b, score);
    }
  }
  return format == Format::json ? dump(json) + '\n' : rows;
}

}  // namespace robustalign::report
