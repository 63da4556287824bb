// Runs the built programs as a user would, and gives tests their folders.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace rmdp::test {

struct Run {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs words[0] with the other words as its arguments and `input` on standard input.
Run run_program(const std::vector<std::string>& words, const std::string& input = "");
Run run_rmdp(std::vector<std::string> arguments, const std::string& input = "");
Run run_verify(std::vector<std::string> arguments);

std::filesystem::path source_dir();
std::filesystem::path binary_dir();
std::string compiler();
/// The `shared` folder beside the checkout. A test that needs it skips itself where it is absent.
std::filesystem::path shared_dir();

std::string read_file(const std::filesystem::path& path);

/// A new empty folder, removed with all it holds at the end of the scope.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const;
  /// Writes a file, and returns its path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace rmdp::test
