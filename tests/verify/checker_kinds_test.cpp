// The two judges on the kind of set: how it is read, required and worded, and contamination.
#include <gtest/gtest.h>

#include <stdexcept>

#include "tests/support/wider_questions.hpp"
#include "tests/verify/cases.hpp"

namespace verify::checker_kinds_test {

using namespace cases;
using testing::HasSubstr;

/// State 0 moves to state 1, which earns 4 a step, or to state 2, which earns 8. It earns 0 itself.
/// At discount 1/2 they are worth 8 and 16. A quarter of the row is contaminated.
Case fork(const std::string& value) {
  Case made = case_of(R"({"state": 0, "action": 0, "radius": 0.25, "next": {"1": 0.5, "2": 0.5}},
    {"state": 1, "action": 0, "reward": 4, "next": {"1": 1}},
    {"state": 2, "action": 0, "reward": 8, "next": {"2": 1}})",
                      R"("problem": {"discount": 0.5}, "policy": [0, 0, 0])");
  made.result["value"] = {value, 8, 16};
  made.result["span"] = mpq_class(16 - mpq_class(value)).get_str();
  return made.with_model(R"("set": "contamination")");
}

void expect_both_judges(const Case& asked) {
  EXPECT_THAT(asked, IsAccepted());
  const test::Question question(asked.model, asked.result["problem"]);
  EXPECT_EQ(brute_force(question.model, question.problem).value().value[0].get_str(),
            asked.result["value"][0]);
}

TEST(CheckerKinds, ContaminationScalesTheRowAndGivesTheRestToOneState) {
  expect_both_judges(fork("11/2"));  // (3/4 × 12 + 1/4 × 8) / 2.
  expect_both_judges(fork("13/2").with_problem(R"("nature": "best")"));
  expect_both_judges(fork("36/7").with_problem(R"("support": "full")"));  // v = (9 + v/4) / 2.
  expect_both_judges(fork("5").with_problem(R"("set": "tv")"));
  expect_both_judges(
      fork("11/2").with_model(R"("set": null)").with_problem(R"("set": "contamination")"));
  EXPECT_THAT(fork("5"), IsRejectedFor(kFar));
  EXPECT_THAT(fork("6"), IsRejectedFor(kFar));
}

TEST(CheckerKinds, ContaminationSeesTransitionRewardsOnlyUnderNominalSupport) {
  const std::string pays = R"("transition_rewards": {"1": 2})";
  expect_both_judges(fork("27/4").with_row(0, pays));  // 5/8 × 6 + 3/8 × 8.
  const Case full = fork("44/7").with_row(0, pays).with_problem(R"("support": "full")");
  expect_both_judges(full);  // v = 1 + (9 + v/4) / 2.
  EXPECT_THAT(full.verdict().message, HasSubstr("transition rewards were averaged"));
}

TEST(CheckerKinds, OnlyTheKindInForceAllowsARadiusAboveOne) {
  const std::string range = "between 0 and 1";
  const Case wide = fork("4").with_row(0, R"("radius": 3)");
  EXPECT_THAT(wide, IsMalformedFor(range));
  EXPECT_THAT(wide.with_problem(R"("radius": 1)"), IsMalformedFor(range));
  EXPECT_THAT(wide.with_problem(R"("set": "kl")"), IsAccepted());
  const Case curved = wide.with_model(R"("set": "chi2")");
  EXPECT_THAT(curved, IsAccepted());
  EXPECT_THAT(curved.with_problem(R"("set": "tv")"), IsMalformedFor(range));
  EXPECT_THAT(curved.with_problem(R"("set": "tv", "radius": 1)"), IsAccepted());
  EXPECT_THAT(curved.with_problem(R"("set": "tv", "radius": 2)"), IsMalformedFor(range));
  EXPECT_THAT(curved.with_problem(R"("radius": -1)"), IsMalformedFor("negative"));
  EXPECT_THAT(curved.with_model(R"("set": "KL")"), IsMalformedFor("set"));
}

TEST(CheckerKinds, OnlyTotalVariationGoesWithIntervals) {
  const Case plain = fork("6").with_row(0, R"("radius": 0)");
  EXPECT_THAT(plain.with_problem(R"("widen": 0.1)"), IsMalformedFor("excludes"));
  const Case intervals = plain.with_row(0, R"("next": {"1": [0, 0.5], "2": [0, 1]})");
  EXPECT_THAT(intervals, IsMalformedFor("excludes intervals"));
  EXPECT_THAT(intervals.with_problem(R"("set": "tv")"), IsAccepted());
  EXPECT_THAT(intervals.with_model(R"("set": "tv")").with_problem(R"("set": "kl")"),
              IsMalformedFor("excludes intervals"));
}

TEST(CheckerKinds, ACurvedBallKeepsToItsSuccessors) {
  // Nature sees the reward, and gathers the row on state 2.
  const Case asked = fork("8")
                         .with_row(0, R"("transition_rewards": {"1": 6})")
                         .with_problem(R"("set": "kl", "radius": 2, "support": "full")");
  EXPECT_THAT(asked, IsAccepted());
  EXPECT_THAT(asked.verdict().message,
              HasSubstr("; kl sets (override); nominal support; radius 2"));
  EXPECT_THAT(asked.verdict().message, HasSubstr(R"(Assumed: the set "kl" keeps to)"));
  EXPECT_EQ(asked.verdict({R"({"discount": 0.5, "set": "kl", "radius": 2})"}).status,
            Status::accepted);
}

TEST(CheckerKinds, ARequiredProblemComparesTheKindInForce) {
  const Case own = fork("11/2");
  EXPECT_THAT(own.verdict().message, HasSubstr("; contamination sets; nominal support;"));
  EXPECT_EQ(own.verdict({R"({"discount": 0.5, "set": "contamination"})"}).status, Status::accepted);
  EXPECT_THAT(own.verdict({R"({"discount": 0.5, "set": "kl"})"}).message,
              HasSubstr(R"(For "set" it has the model's contamination, but kl is required)"));
  EXPECT_THAT(fork("5").with_problem(R"("set": "tv")").verdict({R"({"discount": 0.5})"}).message,
              HasSubstr(R"(For "set" it has tv, but the model's contamination is required)"));
}

TEST(CheckerKinds, BruteForceRefusesACurvedBall) {
  const Model model = parse_model(fork("6").with_model(R"("set": "kl")").model.dump());
  EXPECT_THROW(brute_force(model), std::invalid_argument);
  EXPECT_THROW(row_vertices(model.rows[0][0], model), std::invalid_argument);
  EXPECT_EQ(brute_force(model, {.discount = mpq_class(1, 2), .radius = 0}).value().value[0], 6);
}

}  // namespace verify::checker_kinds_test
