#include "running.hpp"

#include <robustalign/support/cancellation.hpp>

#include <nanobind/nanobind.h>

#include <csignal>
#include <memory>

namespace robustalign::python {
namespace {

namespace nb = nanobind;

unsigned long main_thread = 0;
// Only the main thread sets these. They are static since the handler may still be running on another thread.
Cancellation by_interrupt;
struct sigaction earlier_action;

void on_interrupt(int signal, siginfo_t* info, void* context) {
  by_interrupt.cancel();
  if ((earlier_action.sa_flags & SA_SIGINFO) != 0) {
    earlier_action.sa_sigaction(signal, info, context);
  } else {
    earlier_action.sa_handler(signal);
  }
}

/// Python's own handler only sets a flag, which nobody reads while an engine runs. This one cancels the engine too.
class InterruptWatch {
 public:
  InterruptWatch() {
    std::construct_at(&by_interrupt);
    sigaction(SIGINT, nullptr, &earlier_action);
    if (earlier_action.sa_handler == SIG_IGN || earlier_action.sa_handler == SIG_DFL) return;
    struct sigaction ours = earlier_action;
    ours.sa_flags |= SA_SIGINFO;
    ours.sa_sigaction = on_interrupt;
    sigaction(SIGINT, &ours, nullptr);
  }
  ~InterruptWatch() { sigaction(SIGINT, &earlier_action, nullptr); }
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;
};

void raise_pending_signals() {
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
}

}  // namespace

void remember_main_thread() {
  main_thread = nb::cast<unsigned long>(nb::module_::import_("threading").attr("main_thread")().attr("ident"));
}

void run_released(const std::function<void()>& work) {
  if (PyThread_get_thread_ident() != main_thread) {
    const nb::gil_scoped_release released;
    return work();
  }
  for (;;) {
    raise_pending_signals();
    try {
      const InterruptWatch watch;
      const Cancellation::Scope scope(by_interrupt);
      const nb::gil_scoped_release released;
      return work();
    } catch (const Cancelled&) {
      continue;
    } catch (...) {
      raise_pending_signals();  // an interrupted read fails with an error of its own
      throw;
    }
  }
}

}  // namespace robustalign::python
