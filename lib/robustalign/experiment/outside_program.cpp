#include <robustalign/experiment/outside_program.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/support/detail/strings.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <chrono>
#include <csignal>
#include <thread>

namespace robustalign::experiment {
namespace {

namespace fs = std::filesystem;

constexpr int kCannotStart = 127;

/// The child leads a process group, so that what it starts can be stopped with it.
pid_t start(std::vector<std::string>& words, const fs::path& folder, const std::array<std::string, 3>& streams) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start " + words[0]);
  if (child > 0) {
    setpgid(child, child);
    return child;
  }
  // Other threads may hold locks, so nothing here allocates.
  setpgid(0, 0);
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  for (const int ignored : {SIGPIPE, SIGXFSZ}) std::signal(ignored, SIG_DFL);
  for (int stream = 0; stream < 3; ++stream) {
    if (dup2(open(streams[stream].c_str(), O_CLOEXEC | (stream == 0 ? O_RDONLY : O_WRONLY | O_CREAT), 0600), stream) <
        0)
      _exit(kCannotStart);
  }
  if (chdir(folder.c_str()) == 0) execvp(arguments[0], arguments.data());
  _exit(kCannotStart);
}

void wait_for(pid_t child, double time_limit, OutsideRun& run) {
  using namespace std::chrono;
  const auto started = steady_clock::now();
  siginfo_t ended{};
  // Left unreaped, the child keeps its number, so the kill below can reach no stranger.
  while (waitid(P_PID, child, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 && ended.si_pid == 0) {
    const duration<double> passed = steady_clock::now() - started;
    if (passed.count() > time_limit) break;
    std::this_thread::sleep_for(std::clamp<duration<double>>(passed / 20, 500us, 50ms));
  }
  kill(-child, SIGKILL);
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  for (const timeval time : {usage.ru_utime, usage.ru_stime})
    run.cpu_seconds += static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  if (ended.si_pid == 0) {
    run.status = "timeout";
  } else if (WIFSIGNALED(status)) {
    run.status = fmt::format("failed: signal {}", WTERMSIG(status));
  } else if (WEXITSTATUS(status) == kCannotStart) {
    run.status = "failed: the program could not be started";
  } else {
    run.status = WEXITSTATUS(status) == 0 ? "ok" : fmt::format("failed: exit status {}", WEXITSTATUS(status));
  }
}

std::string last_line_of(const std::string& path) {
  try {
    const detail::TextFile file = detail::TextFile::read(path);
    const std::string_view text = detail::trim(file.text());
    return std::string(text.substr(text.rfind('\n') + 1, 300));
  } catch (const Error&) {
    return "";
  }
}

}  // namespace

OutsideRun run_outside(const Setting& setting, const Case& given, const fs::path& folder, const fs::path& scratch) {
  fs::create_directories(scratch);
  const auto file = [&](const char* name) { return fs::absolute(scratch / name).string(); };
  // Aligners cut and mangle names, so they get plain ones.
  std::vector<Sequence> plain = given.sequences;
  for (std::size_t k = 0; k < plain.size(); ++k) plain[k].name = fmt::format("s{}", k + 1);
  detail::write_file(file("input.fa"), to_fasta(plain));

  std::vector<std::string> words = setting.command;
  const auto substitute = [&](std::string_view mark, const std::string& path) {
    bool used = false;
    for (std::string& word : words) {
      const std::size_t at = word.find(mark);
      if (at != std::string::npos) word.replace(at, mark.size(), path);
      used |= at != std::string::npos;
    }
    return used;
  };
  substitute("{input}", file("input.fa"));
  const std::string output = file(substitute("{output}", file("output.fa")) ? "output.fa" : "stdout");

  OutsideRun run;
  wait_for(start(words, folder, {file("input.fa"), file("stdout"), file("stderr")}), setting.time_limit, run);
  if (run.status != "ok") {
    run.remark = last_line_of(file("stderr"));
  } else {
    try {
      const MultipleAlignment rows = read_alignment(output);
      for (const std::size_t row : detail::match_rows(plain, rows))
        run.rows.push_back({given.sequences[run.rows.size()].name, rows[row].residues});
    } catch (const Error& wrong) {
      run.status = "failed: its output is no alignment of the input";
      run.remark = wrong.what();
    }
  }
  std::error_code ignored;
  fs::remove_all(scratch, ignored);
  return run;
}

}  // namespace robustalign::experiment
