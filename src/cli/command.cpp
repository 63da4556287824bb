#include "cli/command.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/support/unicode.hpp"

namespace rmdp::cli {
namespace {

std::map<std::string, Command>& command_table() {
  static std::map<std::string, Command> table;
  return table;
}

/// Each notice so far.
std::vector<std::string>& known_notices() {
  static std::vector<std::string> known;
  return known;
}

}  // namespace

std::vector<std::string> Arguments::all(const std::string& name) const {
  return has(name) ? given_.at(name) : std::vector<std::string>{};
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  return has(name) ? std::optional(given_.at(name).back()) : std::nullopt;
}

std::optional<std::string> Arguments::one_of(const std::string& name,
                                             const std::vector<std::string>& allowed) const {
  std::optional<std::string> given = text(name);
  if (given && std::find(allowed.begin(), allowed.end(), *given) == allowed.end()) {
    throw InputError(
        fmt::format("{}: '{}' is not one of {}", name, *given, fmt::join(allowed, ", ")));
  }
  return given;
}

std::optional<Rational> Arguments::number(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  return blaming(name, [&] { return parse_number(*text(name)); });
}

std::optional<Rational> Arguments::positive(const std::string& name) const {
  std::optional<Rational> given = number(name);
  if (given && *given <= 0) {
    throw InputError(fmt::format("{}: {} is not positive", name, *text(name)));
  }
  return given;
}

std::optional<std::uint64_t> Arguments::whole(const std::string& name, std::uint64_t least,
                                              std::uint64_t most) const {
  const std::optional<Rational> given = number(name);
  if (!given) return std::nullopt;
  if (denominator(*given) != 1 || *given < least || *given > most) {
    throw InputError(
        fmt::format("{}: {} is not a whole number from {} to {}", name, *text(name), least, most));
  }
  return numerator(*given).convert_to<std::uint64_t>();
}

Arguments Arguments::with(const std::string& name, std::string value) const {
  Arguments more = *this;
  more.given_[name] = {std::move(value)};
  return more;
}

Arguments Arguments::without(const std::vector<std::string>& names) const {
  Arguments fewer = *this;
  for (const std::string& name : names) fewer.given_.erase(name);
  return fewer;
}

bool register_command(Command command) {
  const std::string name = command.name;
  return command_table().emplace(name, std::move(command)).second;
}

const std::map<std::string, Command>& commands() { return command_table(); }

std::vector<Option> join(const std::vector<std::vector<Option>>& lists) {
  std::vector<Option> options;
  for (const auto& list : lists) options.insert(options.end(), list.begin(), list.end());
  return options;
}

bool record(const std::string& notice) {
  if (notice.empty() || std::ranges::count(known_notices(), notice) > 0) return false;
  known_notices().push_back(notice);
  return true;
}

/// Not by fmt, which would throw where standard error is closed.
void notify(const std::vector<std::string>& notices) {
  for (const std::string& notice : notices) {
    if (record(notice)) std::fprintf(stderr, "rmdp: note: %s\n", without_controls(notice).c_str());
  }
}

const std::vector<std::string>& notices_so_far() { return known_notices(); }

void print(std::string text) { fmt::print("{}", without_controls(std::move(text), true)); }

}  // namespace rmdp::cli
