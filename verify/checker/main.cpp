// rmdp-verify: reads two files and prints the checker's verdict. The exit status is the verdict's,
// so it is 0 only for an accepted result, or for --help and --version.
#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <optional>
#include <regex>
#include <string>
#include <string_view>
#include <vector>

#include "../certificate.hpp"
#include "limits.hpp"
#include "messages.hpp"

namespace {

using verify::Status;

constexpr const char* kUsage = R"(Usage: rmdp-verify MODEL.json RESULT.json [--problem JSON]
Checks a result of `rmdp solve --json` in exact arithmetic. One file may be - for standard input.
The verdict states the problem, what was proved, and what was assumed about the files.

  --problem JSON  Reject a result that answers any other problem. The keys are discount, minimize,
                  radius, support, policy, widen, reach, avoid, until, nature, relative and average.
                  One that is absent or null is at its default, so {} asks for the greatest long-run
                  average, against nature, with the model's sets and support.

Exit status: 0 accepted, 1 rejected, 2 malformed input, 3 a limit was reached.

Example:
  rmdp solve model.json --discount 0.95 --json > result.json
  rmdp-verify model.json result.json --problem '{"discount": 0.95}'
)";

constexpr std::size_t kMostBytesReserved = std::size_t{1} << 30;

int exit_status(Status status) { return static_cast<int>(status); }

std::string read_stream(std::istream& in, const std::string& path) {
  std::string text;
  // Growing by doubling would copy the text, and hold it twice.
  std::error_code unknown;
  const std::size_t size = std::filesystem::file_size(path, unknown);
  if (!unknown && path != "-") text.reserve(std::min(size, kMostBytesReserved));
  std::array<char, 65536> buffer{};
  while (in) {
    in.read(buffer.data(), buffer.size());
    const std::string_view block(buffer.data(), in.gcount());
    text += block;
    // JSON has no zero byte, and the checker will say so. The rest might never end.
    if (block.find('\0') != std::string_view::npos) return text;
  }
  if (!in.eof()) throw verify::Failure(Status::malformed, path + ": cannot be read");
  return text;
}

std::string read_text(const std::string& path) {
  if (path == "-") return read_stream(std::cin, path);
  std::ifstream file(path, std::ios::binary);
  return read_stream(file, path);
}

/// With '?' for each character, other than a line end, that could steer a terminal: the controls,
/// and the marks that end a line or turn the direction of writing.
std::string printable(const std::string& text) {
  static const std::regex steering(
      "[\x01-\x09\x0B-\x1F\x7F]|\xC2[\x80-\x9F]|\xD8\x9C|\xE2\x80[\x8E\x8F\xA8-\xAE]|"
      "\xE2\x81[\xA6-\xA9]");
  return std::regex_replace(text, steering, "?");
}

void print(const verify::Verdict& verdict) {
  const std::string message = printable(verdict.message);
  switch (verdict.status) {
    case Status::accepted:
      std::cout << "Accepted.\n" << message << '\n';
      break;
    case Status::rejected:
      std::cout << "Rejected: " << message << '\n';
      break;
    case Status::malformed:
      std::cerr << "error: " << message << '\n';
      break;
    case Status::undecided:
      std::cout << "Undecided: " << message << '\n';
      break;
  }
}

struct Request {
  std::vector<std::string> files;
  std::vector<std::string> problems;  ///< One for each --problem.
  bool lacks_value = false;           ///< The last word is --problem.
  const char* reply = nullptr;        ///< What --help or --version prints in place of a verdict.
};

Request read_request(const std::vector<std::string>& arguments) {
  constexpr std::string_view kJoined = "--problem=";
  Request request;
  for (std::size_t i = 0; i < arguments.size() && !request.reply; ++i) {
    const std::string& argument = arguments[i];
    if (argument == "--help" || argument == "-h") {
      request.reply = kUsage;
    } else if (argument == "--version") {
      request.reply = "rmdp-verify " RMDP_VERSION "\n";
    } else if (argument.starts_with(kJoined)) {
      request.problems.push_back(argument.substr(kJoined.size()));
    } else if (argument != "--problem") {
      request.files.push_back(argument);
    } else if (i + 1 < arguments.size()) {
      request.problems.push_back(arguments[++i]);
    } else {
      request.lacks_value = true;
    }
  }
  return request;
}

/// Why the request cannot be served, if it cannot.
std::optional<std::string> fault_in(const Request& request) {
  if (request.lacks_value) return "--problem needs a value";
  if (request.problems.size() > 1) return "--problem is given more than once";
  if (request.files.size() == 2) return std::nullopt;
  for (const std::string& file : request.files) {
    if (file.starts_with("--")) return "unknown option " + verify::quote(file);
  }
  return "expected two files";
}

verify::Verdict verdict_on(const Request& request) {
  const std::string& model_path = request.files[0];
  const std::string& result_path = request.files[1];
  const std::string model = read_text(model_path);
  const std::string result = read_text(result_path);
  verify::limit_memory(model.size() + result.size());

  if (request.problems.empty()) return verify::check(model, result, model_path, result_path);
  return verify::check_for_problem(model, result, request.problems[0], model_path, result_path,
                                   "--problem");
}

int run(const std::vector<std::string>& arguments) {
  const Request request = read_request(arguments);
  if (request.reply) {
    std::cout << request.reply;
    return 0;
  }
  if (const std::optional<std::string> fault = fault_in(request)) {
    std::cerr << "error: " << printable(*fault) << '\n' << kUsage;
    return exit_status(Status::malformed);
  }
  const verify::Verdict verdict = verdict_on(request);
  print(verdict);
  return exit_status(verdict.status);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const int status = run(std::vector<std::string>(argv + 1, argv + argc));
    if (std::cout.flush()) return status;
    throw verify::Failure(Status::malformed, "standard output could not be written");
  } catch (const std::bad_alloc&) {
    std::cerr << "Undecided: out of memory\n";
    return exit_status(Status::undecided);
  } catch (const std::exception& error) {
    std::cerr << "error: " << printable(error.what()) << '\n';
    return exit_status(Status::malformed);
  }
}
