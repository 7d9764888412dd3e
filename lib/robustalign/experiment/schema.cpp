#include <robustalign/experiment/config.hpp>
#include <robustalign/experiment/decoy.hpp>
#include <robustalign/experiment/engines.hpp>
#include <robustalign/experiment/runner.hpp>
#include <robustalign/jobs/family/simulation_job.hpp>

namespace robustalign::experiment {
namespace {

// The names of engines, options, measures and properties are filled in from the program's tables.
constexpr std::string_view kOutline = R"json({
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "title": "A robustalign experiment",
  "type": "object", "required": ["format", "data", "methods", "measures"], "additionalProperties": false,
  "properties": {
    "$schema": {"type": "string"},
    "format": {"const": 1},
    "title": {"type": "string"},
    "description": {"type": "string"},
    "seed": {"type": "integer", "minimum": 0},
    "data": {"type": "array", "minItems": 1, "items": {"$ref": "#/$defs/data"}},
    "methods": {"type": "array", "minItems": 1, "items": {"oneOf": [{"$ref": "#/$defs/engine"}, {"$ref": "#/$defs/command"}, {"$ref": "#/$defs/function"}]}},
    "sweep": {"$ref": "#/$defs/sweep"},
    "measures": {"type": "array", "minItems": 1, "uniqueItems": true, "items": {"oneOf": [{"$ref": "#/$defs/measure"}, {
      "type": "object", "required": ["name", "function"], "additionalProperties": false,
      "properties": {"name": {"type": "string"}, "function": {"type": "string"}, "better": {"enum": ["more", "less"]}}}]}},
    "baseline": {"type": "string"},
    "tree_command": {"$ref": "#/$defs/words"},
    "filter": {"$ref": "#/$defs/conditions"},
    "group_by": {"oneOf": [{"$ref": "#/$defs/grouping"}, {"type": "array", "minItems": 1, "items": {"$ref": "#/$defs/grouping"}}]},
    "subsets": {"type": "array", "minItems": 1, "items": {
      "type": "object", "required": ["name", "where"], "additionalProperties": false,
      "properties": {"name": {"type": "string"}, "where": {"$ref": "#/$defs/conditions"}}}},
    "curves": {"type": "array", "minItems": 1, "items": {
      "type": "object", "required": ["x", "y"], "additionalProperties": false,
      "properties": {"x": {"$ref": "#/$defs/measure"}, "y": {"$ref": "#/$defs/measure"}}}}
  },
  "$defs": {
    "value": {"type": ["string", "number", "boolean"]},
    "grouping": {"oneOf": [{"const": "data"}, {
      "type": "object", "required": ["property", "breaks"], "additionalProperties": false,
      "properties": {"property": {"$ref": "#/$defs/property"}, "breaks": {"type": "array", "minItems": 1, "items": {"type": "number"}}}}]},
    "words": {"type": "array", "minItems": 1, "items": {"type": "string"}},
    "seconds": {"type": "number", "exclusiveMinimum": 0},
    "options": {"type": "object", "additionalProperties": {"$ref": "#/$defs/value"}},
    "sweep": {"type": "object", "additionalProperties": {"oneOf": [
      {"type": "array", "minItems": 1, "uniqueItems": true, "items": {"$ref": "#/$defs/value"}},
      {"type": "object", "required": ["from", "to"], "oneOf": [{"required": ["step"]}, {"required": ["factor"]}],
       "propertyNames": {"enum": ["from", "to", "step", "factor"]}, "additionalProperties": {"type": "number"}}]}},
    "conditions": {"type": "object", "propertyNames": {"$ref": "#/$defs/property"}, "additionalProperties": {
      "type": "object", "propertyNames": {"enum": ["min", "max"]}, "additionalProperties": {"type": "number"}}},
    "data": {
      "type": "object", "additionalProperties": false,
      "oneOf": [{"required": ["benchmark"]}, {"required": ["files"]}, {"required": ["simulate"]}],
      "properties": {
        "name": {"type": "string"}, "decoy": {}, "events": {"type": "string"}, "benchmark": {"type": "string"}, "match": {"type": "string"},
        "files": {"type": "array", "minItems": 1, "items": {"type": "string"}},
        "pairs": {"enum": ["family", "all", "paired"]}, "reference": {"type": "string"},
        "simulate": {"$ref": "#/$defs/options"}, "replicates": {"type": "integer", "minimum": 1}, "sweep": {"$ref": "#/$defs/sweep"}}},
    "engine": {
      "type": "object", "required": ["engine"], "additionalProperties": false,
      "properties": {"name": {"type": "string"}, "engine": {}, "options": {"$ref": "#/$defs/options"}, "sweep": {"$ref": "#/$defs/sweep"},
                     "command": {"$ref": "#/$defs/words"}, "time_limit": {"$ref": "#/$defs/seconds"}}},
    "function": {
      "type": "object", "required": ["function"], "additionalProperties": false,
      "properties": {"name": {"type": "string"}, "function": {"type": "string"}, "sweep": {"$ref": "#/$defs/sweep"}}},
    "command": {
      "type": "object", "required": ["command"], "additionalProperties": false,
      "properties": {"name": {"type": "string"}, "command": {"$ref": "#/$defs/words"}, "sweep": {"$ref": "#/$defs/sweep"},
                     "time_limit": {"$ref": "#/$defs/seconds"}}}
  }
})json";

template <class Declarer>
Json option_names(Declarer& declarer) {
  jobs::Options options;
  declarer.declare(options);
  Json names = Json::array();
  for (const jobs::Option& option : options) names.push_back(option.name);
  return {{"enum", names}};
}

}  // namespace

std::string config_schema() {
  Json schema = Json::parse(kOutline);
  Json& definitions = schema["$defs"];
  definitions["measure"] = {{"enum", names_of(all_measures())}};
  definitions["property"] = {{"enum", property_names()}};
  definitions["data"]["properties"]["decoy"] = {{"enum", decoy_names()}};
  jobs::SimulationJob simulation;
  definitions["data"]["properties"]["simulate"]["propertyNames"] = option_names(simulation);
  definitions["engine"]["properties"]["engine"] = {{"enum", engine_names()}};
  for (const std::string& name : engine_names()) {
    Json rule;
    rule["if"]["properties"]["engine"]["const"] = name;
    // The sweep of "assess" may be that of its program.
    rule["then"]["patternProperties"][name == "assess" ? "^options$" : "^(options|sweep)$"]["propertyNames"] =
        option_names(*make_engine(name));
    definitions["engine"]["allOf"].push_back(std::move(rule));
  }
  return schema.dump(1) + '\n';
}

}  // namespace robustalign::experiment
