// The structured families are valid models, and those with a closed form have it.
#include "instances/structured.hpp"

#include <gtest/gtest.h>

#include "rmdp/error.hpp"
#include "rmdp/io.hpp"
#include "rmdp/solve.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::structured {
namespace {

Rational gain_at(const Model& model, Index state) {
  return solve(model, {}, {.arithmetic = Arithmetic::exact}).value[state];
}

TEST(Structured, TheCommandPrintsModelsThatReadBackStrictly) {
  for (const auto& [name, build] : instances::structured_families()) {
    for (const Index size : {2, 11}) {
      const std::string text = to_json(build(size));
      EXPECT_EQ(to_json(parse_model(text, {.strict = true})), text) << name;
      EXPECT_EQ(run_rmdp({"instance", std::string(name), "--size", std::to_string(size)}).out,
                text);
    }
  }
}

TEST(Structured, SizesOutOfRangeAreRefused) {
  for (const auto& [name, build] : instances::structured_families()) {
    EXPECT_THROW(build(1), InputError) << name;
    EXPECT_THROW(build(4'000'000'000), InputError) << name;
  }
}

TEST(Structured, CountsItsStates) {
  EXPECT_EQ(instances::grid(5).states(), 25);
  EXPECT_EQ(instances::lake(5).states(), 25);
  EXPECT_EQ(instances::tandem(5).states(), 125);
  EXPECT_EQ(instances::seasons(5).states(), 260);
}

TEST(Structured, SmallCasesHaveTheirClosedForms) {
  // Only the fair stake of 1 is open to the gambler.
  EXPECT_EQ(gain_at(instances::ruin(4), 1), Rational(1, 3));
  // Waiting keeps the stand old in 0.9 x 0.9 of the years.
  EXPECT_EQ(gain_at(instances::forest(3), 0), Rational(4 * 81, 100));
  // Slow service leaves the queue full half the time, at a cost of 1/4.
  EXPECT_EQ(gain_at(instances::queue(2), 0), Rational(7, 8));
}

}  // namespace
}  // namespace rmdp::test::structured
