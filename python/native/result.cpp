#include "result.hpp"

#include <robustalign/io/detail/output_file.hpp>

#include <algorithm>

namespace robustalign::python {
namespace {

/// `format` is a name, or empty for the first.
Layout layout_of(const Result& result, const std::string& format, std::optional<std::size_t> max_alignments,
                 const std::string& figure, bool confidence_row) {
  std::vector<std::string> names(result.formats().size());
  std::ranges::transform(result.formats(), names.begin(), report::name_of);
  return {result.formats()[format.empty() ? 0 : jobs::to_choice(format, names)], max_alignments,
          static_cast<report::Figure>(jobs::to_choice(figure, report::kFigureNames)), confidence_row};
}

void write_document(const Result& result, const Layout& layout, const report::Sink& sink) {
  sink(report::document_head(layout.format, "robustalign", result.tsv_columns()));
  result.write(layout, sink);
  sink(report::document_tail(layout.format));
}

std::string text_of(const Result& result, const std::string& format, std::optional<std::size_t> max_alignments,
                    const std::string& figure, bool confidence_row) {
  const Layout layout = layout_of(result, format, max_alignments, figure, confidence_row);
  std::string text;
  run_released([&] {
    text.clear();
    write_document(result, layout, [&](std::string_view more) { text += more; });
  });
  return text;
}

void save(const Result& result, const std::string& path, std::string format, std::optional<std::size_t> max_alignments,
          const std::string& figure, bool confidence_row) {
  if (format.empty()) {
    const std::optional<report::Format> implied = report::format_of_path(path);
    format = implied ? report::name_of(*implied) : report::extension_of(path);
  }
  const Layout layout = layout_of(result, format, max_alignments, figure, confidence_row);
  run_released([&] {
    detail::OutputFile file(path);
    write_document(result, layout, [&](std::string_view more) { file.write(more); });
    file.commit();
  });
}

}  // namespace

void bind_result(nb::module_& module) {
  using namespace nb::literals;
  module.def("save_text", [](const std::string& path, const std::string& text) { detail::write_file(path, text); });
  nb::class_<Result>(module, "Result")
      .def_ro("notes", &Result::notes)
      .def("fields", &Result::fields)
      .def("save_superposed", &Result::save_superposed)
      .def("text", text_of, "format"_a, "max_alignments"_a.none(), "figure"_a, "confidence_row"_a)
      .def("save", save, "path"_a, "format"_a, "max_alignments"_a.none(), "figure"_a, "confidence_row"_a);
}

}  // namespace robustalign::python
