// The band between Theorems 1 and 2, through the commands that a user runs.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace rmdp::band_test {
namespace {

using nlohmann::json;
using test::run_rmdp;
using testing::HasSubstr;

class Band : public testing::Test {
 protected:
  const test::Scratch scratch;
  const std::string model = scratch.write("band.json", run_rmdp({"instance", "band"}).out);
};

TEST_F(Band, CheckSaysWhenAModelLiesInIt) {
  const auto report = [&](const char* epsilon) {
    return json::parse(run_rmdp({"check", model, "--epsilon", epsilon, "--json"}).out);
  };
  const json inside = report("0.068");
  EXPECT_EQ(inside.at("unichain").at("verdict"), "holds");
  EXPECT_EQ(inside.at("H0"), "10");
  EXPECT_EQ(inside.at("H_sigma"), "1000000");
  EXPECT_EQ(inside.at("band"), true);
  EXPECT_EQ(report("0.07").at("band"), false);
  EXPECT_EQ(report("0.0001").at("band"), false);
  // (10 + 10^9)/10.
  EXPECT_THAT(run_rmdp({"check", model, "--epsilon", "0.068"}).out,
              testing::AllOf(HasSubstr("lies in the band"), HasSubstr("1e8 times")));
  EXPECT_THAT(run_rmdp({"check", model, "--epsilon", "0.04"}).out, HasSubstr("would serve"));
  EXPECT_THAT(
      run_rmdp({"check", model, "--epsilon", "0.039"}).out,
      testing::AllOf(HasSubstr("lies in the band"), testing::Not(HasSubstr("would serve"))));
  EXPECT_THAT(run_rmdp({"check", model, "--epsilon", "0.07"}).out, testing::Not(HasSubstr("band")));
}

// The claim simulates in doubles. Here every solve is exact.
TEST_F(Band, Algorithm1FailsJustInsideItFromFarMoreSamples) {
  const auto failures = [&](const char* epsilon, const char* samples) {
    int count = 0;
    for (int seed = 1; seed <= 16; ++seed) {
      const json learned = json::parse(
          run_rmdp({"learn", model, "--algorithm", "informed", "--epsilon", epsilon, "--samples",
                    samples, "--seed", std::to_string(seed), "--arith", "exact", "--json"})
              .out);
      EXPECT_THAT(learned.at("loss"), testing::AnyOf("0", "17/200"));
      count += learned.at("loss") == "0" ? 0 : 1;
    }
    return count;
  };
  EXPECT_GE(failures("0.068", "1e8"), 3);
  EXPECT_EQ(failures("0.07", "2e5"), 0);
}

TEST(BandExperiment, SetsAlgorithm1ApartFromTheOtherTwo) {
  const json found = json::parse(run_rmdp({"experiment", "band", "--quick", "--json"}).out);
  EXPECT_EQ(found.at("assertions")[0].at("verdict"), "differs");
  EXPECT_EQ(found.at("assertions")[1].at("verdict"), "agrees");
}

}  // namespace
}  // namespace rmdp::band_test
