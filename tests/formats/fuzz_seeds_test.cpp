// A seed that its parser refuses would leave most of that parser unfuzzed.
#include <gtest/gtest.h>

#include "tests/fuzz/parsers.hpp"
#include "tests/support/program.hpp"

namespace rmdp {
namespace {

TEST(FuzzSeeds, AreAcceptedAndPassTheirChecks) {
  const test::Scratch scratch;
  for (const auto& parser :
       std::filesystem::directory_iterator(test::source_dir() / "tests/fuzz/seeds")) {
    for (const auto& seed : std::filesystem::directory_iterator(parser)) {
      EXPECT_NO_THROW(
          fuzz::run_parser(parser.path().filename(), test::read_file(seed), scratch.path("")))
          << seed;
    }
  }
}

}  // namespace
}  // namespace rmdp
