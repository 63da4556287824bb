// rmdp-verify: reads two files, and prints the checker's verdict.
#include <array>
#include <cstdlib>
#include <fstream>
#include <iostream>
#include <vector>

#include "certificate.hpp"

namespace {

constexpr const char* usage = R"(Usage: rmdp-verify MODEL.json RESULT.json
Checks a result of `rmdp solve --json` in exact arithmetic. One file may be - for standard input.
Exit status: 0 accepted, 1 rejected, 2 malformed input, 3 a limit was reached.

Example:
  rmdp solve model.json --discount 0.95 --json > result.json
  rmdp-verify model.json result.json
)";

long spare_bytes = 1L << 28;  // What GMP may still allocate. The files' size adds to it.

/// A short file can ask for huge numbers, and GMP cannot recover from a refusal: so stop here.
void* reallocate(void* block, std::size_t before, std::size_t after) {
  spare_bytes += static_cast<long>(before) - static_cast<long>(after);
  if (after == 0) return std::free(block), nullptr;
  if (void* moved = spare_bytes < 0 ? nullptr : std::realloc(block, after)) return moved;
  std::cerr << "Undecided: the numbers need too much memory\n";
  std::_Exit(3);
}

std::string read_text(const std::string& path) {
  std::ifstream file(path == "-" ? "" : path, std::ios::binary);
  std::istream& in = path == "-" ? std::cin : file;
  std::string text;
  for (std::array<char, 65536> block{}; in;) {
    text.append(block.data(), in.read(block.data(), block.size()).gcount());
    if (text.find('\0', text.size() - in.gcount()) != std::string::npos) return text;  // Not JSON.
  }
  if (!in.eof()) throw verify::Failure(verify::Status::malformed, path + ": cannot be read");
  return text;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  for (const std::string& word : words) {
    if (word == "--help" || word == "-h") return std::cout << usage, 0;
    if (word == "--version") return std::cout << "rmdp-verify " RMDP_VERSION "\n", 0;
  }
  if (words.size() != 2) return std::cerr << "error: expected two files\n" << usage, 2;
  const std::string model = read_text(words[0]), result = read_text(words[1]);
  spare_bytes += 64 * static_cast<long>(model.size() + result.size());
  mp_set_memory_functions([](std::size_t size) { return reallocate(nullptr, 0, size); }, reallocate,
                          [](void* block, std::size_t size) { reallocate(block, size, 0); });
  const auto [status, message] = verify::check(model, result, words[0], words[1]);
  const std::array headings = {"Accepted.\n", "Rejected: ", "error: ", "Undecided: "};
  const int code = static_cast<int>(status);
  (code == 2 ? std::cerr : std::cout) << headings.at(code) << message << '\n';
  return code;
} catch (const std::bad_alloc&) {
  return std::cerr << "Undecided: out of memory\n", 3;
} catch (const std::exception& error) {
  return std::cerr << "error: " << error.what() << '\n', 2;
}
