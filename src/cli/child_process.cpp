#include "cli/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "rmdp/error.hpp"
#include "rmdp/formats/table/table_cells.hpp"

namespace rmdp::cli {
namespace child_process {
namespace {

volatile std::sig_atomic_t pending_signal = 0;

void remember_signal(int number) { pending_signal = number; }

[[noreturn]] void fail_to(std::string_view what, int error) {
  throw LimitError(fmt::format("could not {}: {}", what, std::strerror(error)));
}

class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0) fail_to("open a pipe", errno);
    fcntl(ends_[0], F_SETFL, O_NONBLOCK);
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    for (int& end : ends_) shut(end);
  }

  /// -1 once the pipe has ended, which poll() passes over.
  [[nodiscard]] int reading_end() const { return ends_[0]; }
  [[nodiscard]] int writing_end() const { return ends_[1]; }
  void close_writing_end() { shut(ends_[1]); }

  /// Appends some of what is there now; false if nothing is.
  bool read_into(std::string& text) {
    if (ends_[0] < 0) return false;
    std::array<char, 1 << 16> buffer;
    const ssize_t count = read(ends_[0], buffer.data(), buffer.size());
    if (count == 0) shut(ends_[0]);
    if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
    return count > 0;
  }

 private:
  static void shut(int& end) {
    if (end >= 0) close(std::exchange(end, -1));
  }

  std::array<int, 2> ends_ = {-1, -1};
};

/// The shell leads the group. It is reaped only after the kill, so that its id is still ours then.
class Group {
 public:
  Group(const std::string& command, const std::filesystem::path& input, int out, int err) {
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, out, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, err, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, input.c_str(), O_RDONLY, 0);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    std::array<std::string, 3> words = {"sh", "-c", command};
    const std::array<char*, 4> argv = {words[0].data(), words[1].data(), words[2].data(), nullptr};
    const int error = posix_spawn(&leader_, "/bin/sh", &files, &attributes, argv.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    if (error != 0) fail_to("start /bin/sh", error);
  }
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;
  ~Group() {
    kill(-leader_, SIGKILL);
    kill(leader_, SIGKILL);
    while (waitpid(leader_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  /// Records how the shell ended, if it has.
  bool has_ended(ChildOutcome& outcome) const {
    siginfo_t info = {};
    waitid(P_PID, static_cast<id_t>(leader_), &info, WEXITED | WNOHANG | WNOWAIT);
    if (info.si_pid == 0) return false;
    outcome.end =
        info.si_code == CLD_EXITED ? ChildOutcome::End::exited : ChildOutcome::End::signalled;
    outcome.code = info.si_status;
    return true;
  }

 private:
  pid_t leader_ = 0;
};

std::string last_line(std::string_view text) {
  constexpr std::size_t kShown = 200;
  text = text.substr(0, text.find_last_not_of("\r\n \t") + 1);
  std::string line(trimmed(text.substr(text.rfind('\n') + 1)).substr(0, kShown));
  std::ranges::replace_if(
      line, [](char c) { return (c & 0xE0) == 0; }, ' ');
  return line;
}

/// `open` is the quote within which the word goes, or 0.
std::string quoted_word(std::string_view text, char open) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::strchr("/._-", c) != nullptr;
  };
  if (std::ranges::all_of(text, plain)) return std::string(text);
  const std::string around = open == 0 ? "" : std::string(1, open);
  std::string word = around + "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'" + around;
}

}  // namespace
}  // namespace child_process

ChildRunner::ChildRunner() {
  std::error_code error;
  std::string name = std::filesystem::temp_directory_path(error) / "rmdp-audit-XXXXXX";
  if (error || mkdtemp(name.data()) == nullptr) {
    throw InputError(fmt::format("no temporary folder can be made: {}; see TMPDIR",
                                 error ? error.message() : std::strerror(errno)));
  }
  folder_ = std::filesystem::absolute(name);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGCHLD}) {
    struct sigaction action = {};
    sigaction(number, nullptr, &action);
    // An ignored signal stays so, as under nohup, but an ignored SIGCHLD would hide exit statuses.
    if (action.sa_handler == SIG_IGN && number != SIGCHLD) continue;
    former_actions_.emplace_back(number, action);
    action.sa_handler = number == SIGCHLD ? SIG_DFL : child_process::remember_signal;
    sigaction(number, &action, nullptr);
  }
}

ChildRunner::~ChildRunner() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
  for (const auto& [number, action] : former_actions_) sigaction(number, &action, nullptr);
  if (child_process::pending_signal != 0) std::raise(child_process::pending_signal);
}

ChildOutcome ChildRunner::run(const std::string& command, const std::filesystem::path& input,
                              std::chrono::duration<double> limit) const {
  using namespace child_process;
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t kErrorTail = 1 << 16;
  Pipe out;
  Pipe err;
  const Group group(command, input, out.writing_end(), err.writing_end());
  out.close_writing_end();
  err.close_writing_end();
  const Clock::time_point start = Clock::now();
  ChildOutcome outcome;
  std::string errors;
  // What the command left running may hold the pipes open, so their end is not waited for.
  for (bool done = false; !done;) {
    if (pending_signal != 0) throw LimitError("interrupted");
    std::array<pollfd, 2> watched = {
        {{out.reading_end(), POLLIN, 0}, {err.reading_end(), POLLIN, 0}}};
    poll(watched.data(), watched.size(), out.reading_end() < 0 ? 1 : 10);
    done = group.has_ended(outcome);
    while (outcome.out.size() <= ChildOutcome::kMostOutput && out.read_into(outcome.out)) {
    }
    err.read_into(errors);
    if (errors.size() > 2 * kErrorTail) errors.erase(0, errors.size() - kErrorTail);
    const bool flooded = outcome.out.size() > ChildOutcome::kMostOutput;
    if (flooded || (!done && Clock::now() - start > limit)) {
      outcome.end = flooded ? ChildOutcome::End::flooded : ChildOutcome::End::timed_out;
      done = true;
    }
  }
  outcome.last_error_line = last_line(errors);
  return outcome;
}

std::string fill_command(std::string_view command,
                         const std::vector<std::pair<std::string, std::string>>& placeholders) {
  std::string filled;
  std::string open(1, '\0');  // The open quote, or 0, in each enclosing $( ).
  while (!command.empty()) {
    const auto found = std::ranges::find_if(placeholders, [&](const auto& placeholder) {
      return command.starts_with(placeholder.first);
    });
    if (found != placeholders.end()) {
      filled += child_process::quoted_word(found->second, open.back());
      command.remove_prefix(found->first.size());
      continue;
    }
    const char c = command[0];
    std::size_t length = 1;
    if (c == open.back() || (open.back() == 0 && (c == '\'' || c == '"'))) {
      open.back() = open.back() == 0 ? c : '\0';
    } else if (open.back() != '\'' && c == '\\') {
      length = std::min<std::size_t>(2, command.size());
    } else if (open.back() != '\'' && command.starts_with("$(")) {
      open += '\0';
    } else if (open.back() == 0 && c == ')' && open.size() > 1) {
      open.pop_back();
    }
    filled += command.substr(0, length);
    command.remove_prefix(length);
  }
  return filled;
}

}  // namespace rmdp::cli
