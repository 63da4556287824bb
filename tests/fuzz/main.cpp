// libFuzzer's entry. RMDP_FUZZ_PARSER names the parser, and RMDP_FUZZ_FOLDER a folder for its
// files.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "rmdp/error.hpp"
#include "tests/fuzz/parsers.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const parser = std::getenv("RMDP_FUZZ_PARSER");
  static const char* const folder = std::getenv("RMDP_FUZZ_FOLDER");
  if (parser == nullptr || folder == nullptr) {
    std::fputs("Set RMDP_FUZZ_PARSER and RMDP_FUZZ_FOLDER, or run scripts/fuzz.\n", stderr);
    std::_Exit(2);
  }
  try {
    rmdp::fuzz::run_parser(parser, {reinterpret_cast<const char*>(data), size}, folder);
  } catch (const rmdp::InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
