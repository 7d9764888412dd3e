#pragma once

#include "request.hpp"
#include "running.hpp"

#include <robustalign/report/pair_view.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <memory>

// NOLINTBEGIN(readability-identifier-naming): nanobind's names
namespace nanobind::detail {
template <>
struct type_caster<robustalign::python::KeywordPart> {
  NB_TYPE_CASTER(robustalign::python::KeywordPart, const_name("str | bytes"))

  bool from_python(handle source, std::uint8_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    value.has_content = isinstance<bytes>(source);
    if (!value.has_content) return try_cast(source, value.text);
    const auto content = borrow<bytes>(source);
    value.text.assign(content.c_str(), content.size());
    return true;
  }
};
}  // namespace nanobind::detail
// NOLINTEND(readability-identifier-naming)

namespace robustalign::python {

namespace nb = nanobind;

/// The options of a command that only shape its output.
struct Layout {
  report::Format format = report::Format::text;
  std::optional<std::size_t> max_alignments;
  report::Figure figure = report::Figure::both;
  bool confidence_row = false;
};

/// What an engine found. Once it is made it never changes, so any thread may read it.
class Result {
 public:
  Result() = default;
  virtual ~Result() = default;
  Result(const Result&) = delete;
  Result& operator=(const Result&) = delete;

  /// Plain values for the class in Python. Arrays are bytes, for numpy.frombuffer.
  virtual nb::dict fields() const = 0;
  virtual const std::vector<report::Format>& formats() const = 0;
  virtual std::string tsv_columns() const { return {}; }
  /// Without the head and tail of the document.
  virtual void write(const Layout& layout, const report::Sink& sink) const = 0;
  virtual void save_superposed(const std::string& /*path*/) const {
    throw OptionError("only a pair of proteins can be superposed");
  }

  /// For the time in which it is made.
  jobs::Notes note_taker() {
    return [this](const std::string& note) { notes.push_back(note); };
  }

  std::vector<std::string> notes;
};

/// Runs the constructor, and so the engine, without the GIL.
template <class Made, class... Arguments>
std::shared_ptr<Made> make_released(const Arguments&... arguments) {
  std::shared_ptr<Made> made;
  run_released([&] { made = std::make_shared<Made>(arguments...); });
  return made;
}

template <class Item>
nb::bytes bytes_of(const std::vector<Item>& items) {
  static_assert(std::is_trivially_copyable_v<Item>);
  return nb::bytes(items.data(), items.size() * sizeof(Item));
}
// As _arrays.py reads them.
static_assert(sizeof(ResiduePair) == 8 && sizeof(WeightedPair) == 16);

/// Its name, the placeholder of its value, and its help.
template <class Job>
nb::list describe_options() {
  Job job;
  nb::list described;
  for (const jobs::Option& option : options_of(job))
    described.append(nb::make_tuple(keyword_of(option), option.value, option.help));
  return described;
}

/// Each adds its functions, and the options of each to the dictionary `options` of the module.
void bind_result(nb::module_& module);
void bind_pairs(nb::module_& module);
void bind_rnas(nb::module_& module);
void bind_families(nb::module_& module);
void bind_tables(nb::module_& module);

}  // namespace robustalign::python
