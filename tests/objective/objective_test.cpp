// The typed objective.
#include "rmdp/objective/objective.hpp"

#include <gtest/gtest.h>

namespace rmdp::objective_test {
namespace {

constexpr auto kAverage = [](const objective::Average&) {};
constexpr auto kDiscounted = [](const objective::Discounted&) {};
constexpr auto kTotal = [](const objective::Total&) {};
constexpr auto kReach = [](const objective::Reach&) {};
constexpr auto kFinite = [](const objective::Finite&) {};
constexpr auto kAnything = [](const auto&) {};

template <auto... kCases>
constexpr bool kCompiles = requires(Objective objective) {
  objective.match(kCases...);
};

TEST(Objective, MatchNeedsACaseForEachKindAndTakesNoCatchAll) {
  EXPECT_TRUE((kCompiles<kAverage, kDiscounted, kTotal, kReach, kFinite>));
  EXPECT_FALSE((kCompiles<kAverage, kDiscounted, kTotal, kReach>));
  EXPECT_FALSE((kCompiles<kAverage, kAnything>));
}

TEST(Objective, ReadsItsValuesOffASolution) {
  const objective::Solution solution{{2, 2}, {0, 3}};
  const objective::Values discounted = Objective({Rational(9, 10)}).values(solution);
  EXPECT_EQ(discounted.value, (std::vector<Rational>{20, 23}));
  EXPECT_TRUE(discounted.bias.empty());
  const objective::Values average = Objective(Problem()).values(solution);
  EXPECT_EQ(average.value, solution.gain);
  EXPECT_EQ(average.bias, solution.bias);
}

}  // namespace
}  // namespace rmdp::objective_test
