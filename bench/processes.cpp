#include "bench/processes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace rmdp::bench {
namespace processes {
namespace {

namespace fs = std::filesystem;

class Folder {
 public:
  Folder() { fs::create_directories(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_ = fs::path(RMDP_BINARY_DIR) / fmt::format("bench-files-{}", getpid());
};

void redirect(int stream, const fs::path& path) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0644);
  if (file < 0 || dup2(file, stream) < 0) throw std::runtime_error("cannot write " + path.string());
}

/// Throws with the last line that the child wrote to standard error, unless it succeeds or is cut.
Outcome in_child(const std::string& name, const std::function<void()>& work) {
  const fs::path errors = scratch(fmt::format("errors-{}", getpid()));
  const pid_t child = fork();
  if (child == 0) {
    try {
      redirect(STDERR_FILENO, errors);
      work();
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s\n", error.what());
      std::_Exit(1);
    }
    std::_Exit(0);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) != child)
    throw std::runtime_error("cannot start a process");
  const bool cut = WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU;
  if (status == 0 || cut) return {1024 * static_cast<double>(usage.ru_maxrss), cut};
  std::string cause = "failed";
  std::ifstream said(errors);
  for (std::string line; std::getline(said, line);) cause = line;
  throw std::runtime_error(name.empty() ? cause : fmt::format("{}: {}", name, cause));
}

}  // namespace
}  // namespace processes

std::string own(const std::string& program) {
  return std::filesystem::path(RMDP_BINARY_DIR) / program;
}

Outcome run(Words words, const std::filesystem::path& output, unsigned cut) {
  std::vector<char*> argv(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
  return processes::in_child(fmt::format("{}", fmt::join(words, " ")), [&] {
    processes::redirect(STDOUT_FILENO, output);
    const rlimit seconds = {cut, cut + 1};
    const rlimit no_core = {0, 0};
    if (cut != 0) setrlimit(RLIMIT_CPU, &seconds);
    setrlimit(RLIMIT_CORE, &no_core);
    execvp(argv[0], argv.data());
    throw std::runtime_error("cannot be started");
  });
}

void run_apart(const std::function<void()>& work) { processes::in_child("", work); }

std::filesystem::path scratch(const std::string& name) {
  static const processes::Folder folder;
  return folder.path() / name;
}

}  // namespace rmdp::bench
