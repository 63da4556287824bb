// rmdp-verify: reads two files and prints the checker's verdict. The exit status is the verdict's,
// so it is 0 only for an accepted result, or for --help and --version.
#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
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

constexpr const char* kUsage =
    R"(Usage: rmdp-verify MODEL.json RESULT.json [--problem JSON] [--within E]
Checks a result of `rmdp solve --json` in exact arithmetic. One file may be - for standard input.
The verdict states the problem, the proved bounds at the initial states, a threshold's truth, and
what was assumed about the files.

  --problem JSON  Reject a result that answers any other problem. The keys are discount, horizon,
                  minimize, set, radius, support, policy, policy_changes, widen, reach, avoid,
                  until, arrive, stay, occupy, nature, relative and average. One that is absent or
                  null is at its default, so {} asks for the greatest long-run average, against
                  nature, with the model's sets and support. States are a list, or labels as in
                  "goal & !trap". The keys threshold and property are compared only if given.
  --within E      Reject a result whose error bound exceeds E.

Exit status: 0 accepted, 1 rejected, 2 malformed input, 3 a limit was reached. A result that truly
refutes its threshold is accepted.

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
  /// For each flag, the value of each time that it is given.
  std::map<std::string, std::vector<std::string>> values = {{"--problem", {}}, {"--within", {}}};
  std::string lacks_value;      ///< The last word, if it is a flag.
  const char* reply = nullptr;  ///< What --help or --version prints in place of a verdict.
};

Request read_request(const std::vector<std::string>& arguments) {
  Request request;
  for (std::size_t i = 0; i < arguments.size() && !request.reply; ++i) {
    const std::string& argument = arguments[i];
    const std::size_t equals = argument.find('=');
    const auto flag = request.values.find(argument.substr(0, equals));
    if (argument == "--help" || argument == "-h") {
      request.reply = kUsage;
    } else if (argument == "--version") {
      request.reply = "rmdp-verify " RMDP_VERSION "\n";
    } else if (flag == request.values.end()) {
      request.files.push_back(argument);
    } else if (equals != std::string::npos) {
      flag->second.push_back(argument.substr(equals + 1));
    } else if (i + 1 < arguments.size()) {
      flag->second.push_back(arguments[++i]);
    } else {
      request.lacks_value = argument;
    }
  }
  return request;
}

/// Why the request cannot be served, if it cannot.
std::optional<std::string> fault_in(const Request& request) {
  if (!request.lacks_value.empty()) return request.lacks_value + " needs a value";
  for (const auto& [flag, values] : request.values) {
    if (values.size() > 1) return flag + " is given more than once";
  }
  if (request.files.size() == 2) return std::nullopt;
  for (const std::string& file : request.files) {
    if (file.starts_with("--")) return "unknown option " + verify::quote(file);
  }
  return "expected two files";
}

mpq_class read_within(const std::string& text) {
  verify::Json node(nullptr);
  node.key = "--within";
  node.origin = verify::Json::Origin::argument;
  node.text = text;
  mpq_class within = node.number();
  if (within < 0) node.fail("an error bound cannot be negative");
  return within;
}

verify::Verdict verdict_on(const Request& request) {
  verify::Requirements required;
  for (const std::string& text : request.values.at("--problem")) required.problem = text;
  for (const std::string& text : request.values.at("--within")) required.within = read_within(text);
  const std::string& model_path = request.files[0];
  const std::string& result_path = request.files[1];
  const std::string model = read_text(model_path);
  const std::string result = read_text(result_path);
  verify::limit_memory(model.size() + result.size());

  return verify::check_against(model, result, required, model_path, result_path, "--problem");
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
