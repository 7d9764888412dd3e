#include <robustalign/experiment/functions.hpp>

#include <robustalign/io/detail/records.hpp>

#include <fmt/format.h>

#include <cmath>

namespace robustalign::experiment {
namespace {

Json records_json(std::span<const Sequence> records) {
  Json list = Json::array();
  for (const Sequence& record : records) list.push_back(Json::array({record.name, record.residues}));
  return list;
}

Json reply_to(const CallFunction& call, const Json& request) {
  return Json::parse(call(request.dump(-1, ' ', false, Json::error_handler_t::replace)));
}

}  // namespace

OutsideRun run_function(const CallFunction& call, const Setting& setting, const Case& given) {
  Json request{{"method", setting.method}, {"sequences", records_json(given.sequences)}, {"options", Json::object()}};
  for (const OptionValue& value : setting.swept) request["options"][value.name] = value.value;
  const Json reply = reply_to(call, request);
  OutsideRun run{.status = "ok", .cpu_seconds = reply.value("seconds", 0.0), .remark = reply.value("remark", "")};
  if (reply.contains("error")) {
    run.status = "failed: the function raised " + reply.value("error", "");
    return run;
  }
  try {
    run.rows = rows_for(given, detail::parse_alignment({"its result", reply.value("rows", "")}));
    run.confidence = reply.value("confidence", std::vector<double>());
    check_confidences(run.confidence, run.confidence.empty() ? 0 : run.rows[0].residues.size());
  } catch (const Error& wrong) {
    run.note_wrong_output(wrong);
  }
  return run;
}

double measure_by_function(const CallFunction& call, const Measure& measure, const Case& given,
                           const MultipleAlignment& rows) {
  const Json reply = reply_to(call, {{"measure", std::string(measure.name)},
                                     {"rows", records_json(rows)},
                                     {"reference", records_json(given.reference)}});
  if (reply.contains("error"))
    throw InputError(
        fmt::format("the measure {} raised {}: {}", measure.name, reply.value("error", ""), reply.value("remark", "")));
  return reply.contains("value") ? reply["value"].get<double>() : NAN;
}

}  // namespace robustalign::experiment
