// Questions on which one arithmetic or one method alone would stall, and the sharing of effort.
#include <gmock/gmock.h>

#include "instances/hard.hpp"
#include "instances/random.hpp"
#include "instances/structured.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/solve/rival.hpp"
#include "tests/support/certified.hpp"

namespace rmdp::test::effort {
namespace {

const SolveOptions kDoubles{.arithmetic = Arithmetic::binary64};

/// As tick() counts them, so it is the same on every machine.
double steps_of(const std::function<void()>& work) {
  double steps = 0;
  const WorkMeter meter([&](std::size_t more) { steps += static_cast<double>(more); });
  work();
  return steps;
}

void work_for(double steps) {
  for (double done = 0; done < steps; done += 1000) tick(1000);
}

TEST(Rival, WinsOnceItsShareHasPaidForItsWork) {
  bool finished = false;
  Rival rival([&] {
    work_for(3e7);
    finished = true;
  });
  rival.admit(1e8, 0.5);
  EXPECT_FALSE(rival.beside([] { work_for(1e12); }));
  EXPECT_TRUE(finished);
  EXPECT_NEAR(rival.steps(), 1e8 + 6e7, 3e6);
}

TEST(Rival, IsUnwoundIfTheFirstWayEnds) {
  const auto held = std::make_shared<int>();
  {
    Rival rival([&] {
      const std::vector<std::shared_ptr<int>> own = {held};
      work_for(1e15);
    });
    rival.admit(0, 1);
    EXPECT_TRUE(rival.beside([] { work_for(1e7); }));
    EXPECT_EQ(held.use_count(), 2);
  }
  EXPECT_EQ(held.use_count(), 1);
}

TEST(Rival, ThatFailsLeavesTheFirstWayAloneAndSaysSoAtTheEnd) {
  Rival rival([] { throw LimitError("too large"); });
  rival.admit(0, 1);
  EXPECT_TRUE(rival.beside([] { work_for(1e7); }));
  EXPECT_THROW(rival.finish(), LimitError);
}

TEST(Effort, AnExactSolveAnswersWhereNoPrecisionCan) {
  const Model model = instances::ring(4000);
  const Result result = solve(model, {.discount = 1});
  EXPECT_EQ(result.arithmetic, Arithmetic::exact);
  EXPECT_EQ(result.value[0], Rational(1, 2));
  EXPECT_THAT(result.notices, testing::Contains(testing::HasSubstr("carried on in exact")));
}

TEST(Effort, HardQuestionsAreAnsweredAlikeEachTime) {
  std::array<int, 3> by_arithmetic{};
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const auto [model, problem] = instances::hard_question(seed, 300, 400);
    const Result result = solve(model, problem, kDoubles);
    EXPECT_TRUE(result.complete);
    ++by_arithmetic.at(static_cast<std::size_t>(result.arithmetic));
    expect_certified(model, result);
    if (seed % 3 == 0)
      EXPECT_EQ(to_json(model, solve(model, problem, kDoubles)), to_json(model, result));
  }
  EXPECT_THAT(by_arithmetic, testing::Each(testing::Gt(0)));
}

// Upstream, the chance of the last state is 6/7 in the long run.
TEST(Effort, GrowsWithTheLengthOfAPathAndNoFaster) {
  for (const auto& [build, gain] :
       {std::pair(&instances::river, 6.0 / 7), {&instances::corridor, 1.0}}) {
    const auto steps_at = [&, build = build, gain = gain](Index states) {
      const Model model = build(states);
      return steps_of([&] { EXPECT_NEAR(solve_double(model).value[0], gain, 1e-9); });
    };
    EXPECT_LT(steps_at(40'000), 20 * steps_at(4000));
  }
}

Model numbered_backwards(const Model& model) {
  const Index last = model.states() - 1;
  ModelBuilder builder(model.states());
  for (Index s = 0; s <= last; ++s) {
    for (Index a = 0; a < model.actions(last - s); ++a) {
      Row row = model.row(last - s, a);
      for (Transition& move : row.transitions) move.next = last - move.next;
      builder.add(s, std::move(row));
    }
  }
  return builder.build();
}

// In the corridor, the state that is about to switch is always the one that nature jumps to.
TEST(Effort, DoublesAloneSolveAPathInEitherNumberingAndUnderFullSupport) {
  const Model corridor =
      instances::corridor(2000).with_radius(Rational(1, 10'000)).with_support(Support::full);
  for (const Model& model : {numbered_backwards(instances::river(2000)),
                             numbered_backwards(instances::river(10'000)), corridor}) {
    for (const Problem& problem : {Problem{}, Problem{.discount = Rational(999'999, 1'000'000)}}) {
      const Result result = solve(model, problem);
      EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
      expect_certified(model, result);
    }
  }
}

TEST(Effort, OneHugePenaltyNeedsNoMpfr) {
  const Model plain = instances::random_model({500, 3, 4});
  for (const bool can_be_avoided : {true, false}) {
    ModelBuilder builder(plain.states() + 1);
    for (Index s = 0; s < plain.states(); ++s) {
      for (Index a = 0; a < plain.actions(s); ++a) builder.add(s, plain.row(s, a));
    }
    builder.add(500, {-power_of_ten(15), {{0, 1}}});
    if (can_be_avoided) builder.add(500, {0, {{0, 1}}});
    const Model model = builder.add(7, {0, {{500, 1}}}).build().with_support(Support::nominal);
    const Result result = solve(model, {.discount = Rational(99, 100)});
    EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
    EXPECT_LE(error_at(result, 7), default_share() * abs(result.value[7]));
    expect_certified(model, result);
  }
}

}  // namespace
}  // namespace rmdp::test::effort
