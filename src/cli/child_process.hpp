// Runs a shell command under a time limit, in a process group of its own. However the run ends, the
// whole group is killed before run() returns.
#pragma once

#include <chrono>
#include <csignal>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace rmdp::cli {

struct ChildOutcome {
  enum class End { exited, signalled, timed_out, flooded };
  static constexpr std::size_t kMostOutput = 16'000'000;  ///< Bytes; more is a flood.

  End end = End::exited;
  int code = 0;  ///< The exit status, or the signal.
  std::string out;
  std::string last_error_line;
};

/// Owns a temporary folder for the children's files. While it lives, a signal that would end this
/// process makes run() throw instead, and takes effect once the folder is removed.
class ChildRunner {
 public:
  ChildRunner();
  ChildRunner(const ChildRunner&) = delete;
  ChildRunner& operator=(const ChildRunner&) = delete;
  ~ChildRunner();

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// `input` is the file that the command has as its standard input.
  [[nodiscard]] ChildOutcome run(const std::string& command, const std::filesystem::path& input,
                                 std::chrono::duration<double> limit) const;

 private:
  std::filesystem::path folder_;
  std::vector<std::pair<int, struct sigaction>> former_actions_;
};

/// `command` with each placeholder replaced by its text, quoted so that the shell keeps it whole,
/// whether the placeholder stands bare or within quotes of either kind.
std::string fill_command(std::string_view command,
                         const std::vector<std::pair<std::string, std::string>>& placeholders);

}  // namespace rmdp::cli
