#include "interrupt.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <csignal>

namespace robustalign::cli {
namespace {

Cancellation by_interrupt;

void on_interrupt(int /*signal*/) {
  if (by_interrupt.is_cancelled()) end_as_interrupted();
  by_interrupt.cancel();
  std::signal(SIGALRM, [](int) { end_as_interrupted(); });
  const itimerval grace{.it_value = {.tv_usec = 700'000}};
  setitimer(ITIMER_REAL, &grace, nullptr);
}

}  // namespace

const Cancellation& cancellation_by_interrupt() {
  if (std::signal(SIGINT, on_interrupt) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
  return by_interrupt;
}

void end_as_interrupted() {
  std::signal(SIGINT, SIG_DFL);
  sigset_t blocked;  // within its own handler
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGINT);
  sigprocmask(SIG_UNBLOCK, &blocked, nullptr);
  std::raise(SIGINT);
  _exit(128 + SIGINT);
}

}  // namespace robustalign::cli
