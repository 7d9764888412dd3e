#include <robustalign/report/accuracy_report.hpp>

#include <robustalign/report/json_writer.hpp>

#include <fmt/format.h>

namespace robustalign::report {

std::string accuracy_text(Format format, const Accuracy& accuracy) {
  if (format == Format::json)
    return JsonObject{{"sp", Json::decimal(accuracy.sp)},
                      {"tc", Json::decimal(accuracy.tc)},
                      {"precision", Json::decimal(accuracy.precision)}}
        .line();
  if (format == Format::tsv)
    return fmt::format("{:.6f}\t{:.6f}\t{:.6f}\n", accuracy.sp, accuracy.tc, accuracy.precision);
  return fmt::format(
      "SP         {:.6f}  of the reference's pairs are in the test\n"
      "TC         {:.6f}  of its columns are there whole\n"
      "precision  {:.6f}  of the test's pairs are in the reference\n",
      accuracy.sp, accuracy.tc, accuracy.precision);
}

}  // namespace robustalign::report
