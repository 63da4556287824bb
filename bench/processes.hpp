// Other programs, run and measured, and the folder of their files. A child's peak memory is never
// below its parent's, so whatever needs much memory between commands runs in a process of its own.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace rmdp::bench {

using Words = std::vector<std::string>;

/// The seconds of processor time after which a command on a structured or public model is ended.
inline constexpr unsigned kCut = 60;

struct Outcome {
  double bytes = 0;  ///< The peak memory.
  bool cut = false;
};

/// The path of a program of this build.
std::string own(const std::string& program);

/// Runs the command with its standard output in a file, for at most `cut` seconds unless that is 0.
/// Throws if it ends by itself with another status than 0.
Outcome run(Words words, const std::filesystem::path& output, unsigned cut = 0);

/// Does the work in a child process, and throws if that does.
void run_apart(const std::function<void()>& work);

/// A path in a folder that is removed at exit.
std::filesystem::path scratch(const std::string& name);

}  // namespace rmdp::bench
