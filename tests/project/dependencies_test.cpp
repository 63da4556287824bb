// A build that cannot succeed says at once all that it lacks.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/program.hpp"

namespace rmdp::dependencies_test {
namespace {

TEST(Dependencies, ThoseThatAreMissingAreNamedTogether) {
  const test::Scratch scratch;
  const test::Run run = test::run_program(
      {"cmake", "-S", test::source_dir(), "-B", scratch.path("build"),
       "-DCMAKE_CXX_COMPILER=" + test::compiler(), "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON",
       "-DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON"});
  EXPECT_NE(run.status, 0);
  EXPECT_THAT(run.err, testing::HasSubstr("not found: oneTBB, Eigen"));
  EXPECT_THAT(run.err, testing::HasSubstr("apt-get install libtbb-dev libeigen3-dev"));
}

}  // namespace
}  // namespace rmdp::dependencies_test
