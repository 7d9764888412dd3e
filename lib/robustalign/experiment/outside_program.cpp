#include <robustalign/experiment/outside_program.hpp>

#include <robustalign/evaluate/detail/reference.hpp>
#include <robustalign/io/detail/output_file.hpp>
#include <robustalign/io/read.hpp>
#include <robustalign/io/write.hpp>
#include <robustalign/support/detail/cancellation.hpp>
#include <robustalign/support/detail/strings.hpp>
#include <robustalign/support/detail/system.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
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
  detail::die_with_parent();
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
    if (passed.count() > time_limit || detail::current_cancellation().is_cancelled()) break;
    std::this_thread::sleep_for(std::clamp<duration<double>>(passed / 20, 500us, 50ms));
  }
  kill(-child, SIGKILL);
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  detail::heed_cancellation();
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

/// One run of a program, with the files that it reads and leaves.
class Invocation {
 public:
  Invocation(std::vector<std::string> words, std::vector<Sequence> input, fs::path scratch)
      : words_(std::move(words)), input_(std::move(input)), scratch_(std::move(scratch)) {
    fs::create_directories(scratch_);
    // Programs cut and mangle names, so they get plain ones.
    for (std::size_t k = 0; k < input_.size(); ++k) input_[k].name = fmt::format("s{}", k + 1);
    detail::write_file(file("input.fa"), to_fasta(input_));
    substitute("input", "input.fa");
    output_ = file(substitute("output", "output.fa") ? "output.fa" : "stdout");
  }
  ~Invocation() {
    std::error_code ignored;
    fs::remove_all(scratch_, ignored);
  }
  Invocation(const Invocation&) = delete;
  Invocation& operator=(const Invocation&) = delete;

  std::string file(const char* name) const { return fs::absolute(scratch_ / name).string(); }
  const std::vector<Sequence>& input() const { return input_; }
  const std::string& output() const { return output_; }

  /// Puts the file's path for the placeholder. Returns whether the command has it.
  bool substitute(const std::string& placeholder, const char* name) {
    return fill_placeholder(words_, placeholder, file(name));
  }

  OutsideRun run(const fs::path& folder, double time_limit) {
    OutsideRun made;
    wait_for(start(words_, folder, {file("input.fa"), file("stdout"), file("stderr")}), time_limit, made);
    if (made.status != "ok") made.remark = last_line_of(file("stderr"));
    return made;
  }

 private:
  std::vector<std::string> words_;
  std::vector<Sequence> input_;
  fs::path scratch_;
  std::string output_;
};

std::vector<double> read_confidences(const std::string& path, std::size_t columns) {
  const detail::TextFile file = detail::TextFile::read(path);
  std::vector<double> values;
  for (const std::string_view word : detail::words(file.text())) values.push_back(detail::to_number(word).value_or(-1));
  check_confidences(values, columns);
  return values;
}

}  // namespace

void OutsideRun::note_wrong_output(const Error& wrong) {
  status = rows.empty() ? "failed: its output is no alignment of the input" : "failed: its confidences do not fit";
  remark = wrong.what();
}

MultipleAlignment rows_for(const Case& given, const MultipleAlignment& output) {
  std::vector<Sequence> input = given.sequences;
  for (std::size_t k = 0; k < input.size(); ++k) input[k].name = fmt::format("s{}", k + 1);
  MultipleAlignment rows;
  for (const std::size_t row : detail::match_rows(input, output))
    rows.push_back({given.sequences[rows.size()].name, output[row].residues});
  return rows;
}

void check_confidences(std::span<const double> values, std::size_t columns) {
  if (values.size() != columns || std::ranges::any_of(values, [](double p) { return p < 0 || p > 1; }))
    throw InputError(fmt::format("expected {} numbers from 0 to 1, one for each column", columns));
}

bool can_start(const std::string& program, const fs::path& folder) {
  const auto is_program = [&](const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(folder / path, ignored) && access((folder / path).c_str(), X_OK) == 0;
  };
  if (program.find('/') != std::string::npos) return is_program(program);
  const char* const path = std::getenv("PATH");
  return std::ranges::any_of(detail::split(path != nullptr ? path : "/bin:/usr/bin", ':'),
                             [&](std::string_view place) { return is_program(fs::path(place) / program); });
}

OutsideRun run_outside(const Setting& setting, const Case& given, const fs::path& folder, const fs::path& scratch) {
  Invocation invocation(setting.command, given.sequences, scratch);
  const bool gives_confidence = invocation.substitute("confidence", "confidence.txt");
  OutsideRun run = invocation.run(folder, setting.time_limit);
  if (run.status != "ok") return run;
  try {
    run.rows = rows_for(given, read_alignment(invocation.output()));
    if (gives_confidence)
      run.confidence = read_confidences(invocation.file("confidence.txt"), run.rows[0].residues.size());
  } catch (const Error& wrong) {
    run.note_wrong_output(wrong);
  }
  return run;
}

Tree outside_tree(const std::vector<std::string>& command, const MultipleAlignment& rows, const fs::path& folder,
                  const fs::path& scratch) {
  constexpr double kTimeLimit = 3600;
  Invocation invocation(command, rows, scratch);
  if (const OutsideRun run = invocation.run(folder, kTimeLimit); run.status != "ok")
    throw InputError("the tree's program: " + run.status);
  Tree tree;
  try {
    tree = read_tree(invocation.output() + (fs::exists(invocation.output()) ? "" : ".treefile"));
  } catch (const InputError&) {  // its message has a path, which differs between runs
    throw InputError("the tree's program left no Newick tree");
  }
  for (Tree::Node& node : tree.nodes) {
    const auto row = std::ranges::find(invocation.input(), node.name, &Sequence::name);
    if (row != invocation.input().end()) node.name = rows[row - invocation.input().begin()].name;
  }
  return tree;
}

}  // namespace robustalign::experiment
