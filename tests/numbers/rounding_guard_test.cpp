// The proofs of rounding hold whatever a user's build or program does to floating point.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <atomic>
#include <cfenv>
#include <limits>

#include "instances/random.hpp"
#include "rmdp/rmdp.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/parallel.hpp"
#include "tests/support/program.hpp"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace rmdp::rounding_guard_test {
namespace {

using testing::HasSubstr;

/// Configures a project that takes ours in between these two pieces of CMake.
test::Run configure_around(const std::string& before, const std::string& after) {
  const test::Scratch scratch;
  scratch.write("CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\nproject(user CXX)\n" +
                                      before + "\nadd_subdirectory(\"" +
                                      test::source_dir().string() + "\" rmdp)\n" + after + "\n");
  return test::run_program({"cmake", "-S", scratch.path(""), "-B", scratch.path("build"),
                            "-DCMAKE_BUILD_TYPE=Release",
                            "-DCMAKE_CXX_COMPILER=" + test::compiler()});
}

TEST(RoundingGuard, AProjectThatFetchesOursCannotGiveItFastMath) {
  const std::vector<std::array<std::string, 3>> ways = {
      {"add_compile_options(-ffast-math)", "", "-ffast-math"},
      {"set(CMAKE_CXX_FLAGS -fassociative-math)", "", "-fassociative-math"},
      {"", "target_compile_options(rmdp PRIVATE -Ofast)", "-Ofast"}};
  for (const auto& [before, after, flag] : ways) {
    const test::Run run = configure_around(before, after);
    EXPECT_NE(run.status, 0) << flag;
    EXPECT_THAT(run.err, HasSubstr("false under " + flag));
  }
  EXPECT_EQ(configure_around("", "add_compile_options(-ffast-math)").status, 0);
}

TEST(RoundingGuard, TheSourceRefusesFastMathHoweverItArrives) {
  const auto compile = [](const std::string& flag) {
    return test::run_program({test::compiler(), "-fsyntax-only", "-x", "c++", flag,
                              test::source_dir() / "src/rmdp/support/ieee.hpp"});
  };
  for (const char* flag : {"-ffast-math", "-Ofast", "-ffinite-math-only"}) {
    EXPECT_THAT(compile(flag).err, HasSubstr("error bounds are false")) << flag;
  }
  EXPECT_EQ(compile("-O2").status, 0);
}

TEST(RoundingGuard, ASolveIsTheSameInEveryModeAndLeavesTheModeAlone) {
  const Model model = instances::random_model({.states = 5000, .actions = 2, .successors = 8});
  const Problem problem{Rational(99, 100)};
  const auto answers = [&] {
    return std::pair(to_json(model, solve(model, problem)), solve_double(model, problem).value);
  };
  const auto nearest = answers();
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    const StandardRounding restores_the_mode;
    std::fesetround(mode);
    EXPECT_TRUE(answers() == nearest) << mode;
    EXPECT_EQ(std::fegetround(), mode);
  }
}

TEST(RoundingGuard, TasksRoundToNearestAndKeepSubnormals) {
  const StandardRounding restores_the_mode;
  std::fesetround(FE_UPWARD);
#ifdef __SSE2__
  _mm_setcsr(_mm_getcsr() | 0x8040);  // what linking with -ffast-math does
#endif
  std::atomic<int> standard = 0;
  parallel_for(64, [&](std::size_t) {
    const volatile double least = std::numeric_limits<double>::min();
    const volatile double half = least / 2;
    if (std::fegetround() == FE_TONEAREST && half * 2 == least) ++standard;
  });
  EXPECT_EQ(standard, 64);
}

}  // namespace
}  // namespace rmdp::rounding_guard_test
