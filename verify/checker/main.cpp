// rmdp-verify: reads two files and prints the checker's verdict. The exit status is the verdict's,
// so it is 0 only for an accepted result, or for --help and --version.
#include <array>
#include <fstream>
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

#include "certificate.hpp"
#include "limits.hpp"

namespace {

using verify::Status;

constexpr const char* kUsage = R"(Usage: rmdp-verify MODEL.json RESULT.json
Checks a result of `rmdp solve --json` in exact arithmetic. One file may be - for standard input.
Exit status: 0 accepted, 1 rejected, 2 malformed input, 3 a limit was reached.

Example:
  rmdp solve model.json --discount 0.95 --json > result.json
  rmdp-verify model.json result.json
)";

int exit_status(Status status) { return static_cast<int>(status); }

std::string read_stream(std::istream& in, const std::string& path) {
  std::string text;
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

void print(const verify::Verdict& verdict) {
  switch (verdict.status) {
    case Status::accepted:
      std::cout << "Accepted.\n" << verdict.message << '\n';
      break;
    case Status::rejected:
      std::cout << "Rejected: " << verdict.message << '\n';
      break;
    case Status::malformed:
      std::cerr << "error: " << verdict.message << '\n';
      break;
    case Status::undecided:
      std::cout << "Undecided: " << verdict.message << '\n';
      break;
  }
}

int run(const std::vector<std::string>& arguments) {
  for (const std::string& argument : arguments) {
    if (argument == "--help" || argument == "-h") {
      std::cout << kUsage;
      return 0;
    }
    if (argument == "--version") {
      std::cout << "rmdp-verify " RMDP_VERSION "\n";
      return 0;
    }
  }
  if (arguments.size() != 2) {
    std::cerr << "error: expected two files\n" << kUsage;
    return exit_status(Status::malformed);
  }

  const std::string& model_path = arguments[0];
  const std::string& result_path = arguments[1];
  const std::string model = read_text(model_path);
  const std::string result = read_text(result_path);
  verify::limit_memory(model.size() + result.size());

  const verify::Verdict verdict = verify::check(model, result, model_path, result_path);
  print(verdict);
  return exit_status(verdict.status);
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run(std::vector<std::string>(argv + 1, argv + argc));
  } catch (const std::bad_alloc&) {
    std::cerr << "Undecided: out of memory\n";
    return exit_status(Status::undecided);
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return exit_status(Status::malformed);
  }
}
