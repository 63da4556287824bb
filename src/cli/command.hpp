// What a command is. Each describes its options as data and registers itself, so only main.cpp
// meets the argument parser.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "report/layout/length.hpp"
#include "rmdp/error.hpp"
#include "rmdp/number.hpp"

namespace rmdp::cli {

enum class Exit { done = 0, refuted = 1, bad_input = 2, undecided = 3 };

struct Option {
  enum class Times { optional, required, any };

  std::string name;   ///< "--radius", or "MODEL" for a positional argument.
  std::string value;  ///< What the help calls the value; empty for a flag that takes none.
  std::string help;
  Times times = Times::optional;
};

/// What the user gave. A value of the wrong kind throws an InputError that names its option.
class Arguments {
 public:
  explicit Arguments(std::map<std::string, std::vector<std::string>> given)
      : given_(std::move(given)) {}

  [[nodiscard]] bool has(const std::string& name) const { return given_.contains(name); }
  [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::optional<std::string> one_of(const std::string& name,
                                                  const std::vector<std::string>& allowed) const;
  [[nodiscard]] std::optional<Rational> number(const std::string& name) const;
  [[nodiscard]] std::optional<Rational> positive(const std::string& name) const;
  /// A whole number in [least, most], which may be written as 1e9.
  [[nodiscard]] std::optional<std::uint64_t> whole(const std::string& name, std::uint64_t least = 0,
                                                   std::uint64_t most = UINT64_MAX) const;
  [[nodiscard]] Arguments without(const std::vector<std::string>& names) const;
  [[nodiscard]] Arguments with(const std::string& name, std::string value) const;
  [[nodiscard]] report::Length length() const {
    return has("--long") ? report::Length::whole : report::Length::brief;
  }

 private:
  std::map<std::string, std::vector<std::string>> given_;
};

/// Every command also takes --json, --long and --threads.
struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Option> options;
  std::function<Exit(const Arguments&)> run;
};

/// Call it to initialise a static variable in the command's own file.
bool register_command(Command command);
const std::map<std::string, Command>& commands();

/// Several lists of options as one.
std::vector<Option> join(const std::vector<std::vector<Option>>& lists);

/// Writes "rmdp: note: …" to standard error, once for each notice that is new.
void notify(const std::vector<std::string>& notices);
/// Counts a notice as given, without writing it. False if it is empty, or was given before.
bool record(const std::string& notice);
const std::vector<std::string>& notices_so_far();

/// Writes to standard output, with nothing that could steer a terminal.
void print(std::string text);

/// Calls `work`, and puts the name of a flag or a file before the message of an InputError.
template <class Work>
auto blaming(const std::string& name, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace rmdp::cli
