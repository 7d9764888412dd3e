// robustalign._native, which only the package's own Python calls. _native.pyi lists what it holds.
#include "result.hpp"

#include <system_error>

namespace robustalign::python {
namespace {

void raise_error(const char* kind, const std::string& message) {
  // A file's name in the message may be no UTF-8.
  const nb::object text =
      nb::steal(PyUnicode_DecodeUTF8(message.data(), static_cast<Py_ssize_t>(message.size()), "replace"));
  const nb::object type = nb::module_::import_("robustalign._errors").attr(kind);
  PyErr_SetObject(type.ptr(), text.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const OptionError& error) {
    raise_error("OptionError", error.what());
  } catch (const LimitError& error) {
    raise_error("LimitError", jobs::with_remedy(error));
  } catch (const Error& error) {
    raise_error("InputError", error.what());
  } catch (const std::system_error& error) {
    raise_error("InputError", error.what());
  }
}

}  // namespace
}  // namespace robustalign::python

// NOLINTNEXTLINE(readability-identifier-naming, performance-unnecessary-value-param): the macro's own names
NB_MODULE(_native, module) {
  using namespace robustalign::python;
  remember_main_thread();
  nb::register_exception_translator(translate);
  nb::set_leak_warnings(false);  // results may outlive the module, in threads and tracebacks
  module.attr("version") = ROBUSTALIGN_VERSION;
  module.attr("options") = nb::dict();
  bind_result(module);
  bind_pairs(module);
  bind_rnas(module);
  bind_families(module);
  bind_tables(module);
}
