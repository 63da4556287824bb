// Q-values, optimal actions, nature's rows and ties, on models that are solved by hand.
#include "rmdp/details.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "rmdp/audit.hpp"
#include "tests/support/certified.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::behind {
namespace {

using testing::HasSubstr;
using Actions = std::vector<Index>;
using Moves = std::vector<Successor>;

constexpr std::array kArithmetics = {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64};

/// At discount 1/2, "rich" is worth 4. A bet gets there with chance 2/5 at worst, so it is worth
/// 4/5, and to rest is worth 1/4 + 2/5.
constexpr const char* kBet =
    R"({"states": ["start", "rich", "poor"], "support": "nominal", "rows": [
  {"state": "start", "action": "rest", "reward": 0.25, "next": {"start": 1}},
  {"state": "start", "action": "bet", "radius": 0.1, "next": {"rich": 0.5, "poor": 0.5}},
  {"state": "rich", "action": "rest", "reward": 2, "next": {"rich": 1}},
  {"state": "poor", "action": "bet", "next": {"poor": 1}}]})";

Row to(Index next, const Rational& reward = 0) { return {reward, {{next, 1}}}; }

void expect_q(const Details& found, Index state, const std::vector<Rational>& truth) {
  ASSERT_EQ(found.q[state].size(), truth.size());
  EXPECT_LE(found.q_error_bound, Rational(1e-8));
  for (Index a = 0; a < truth.size(); ++a)
    EXPECT_LE(abs(found.q[state][a].value - truth[a]), found.q_error_bound) << a;
}

TEST(Details, OfADiscountedValue) {
  const Model model = parse_model(kBet);
  for (const Arithmetic arithmetic : kArithmetics) {
    const Details found = details(model, solve(model, {.discount = Rational(1, 2)}, {arithmetic}));
    expect_q(found, 0, {{13, 20}, {4, 5}});
    EXPECT_EQ(found.optimal_actions[0], Actions{1});
    EXPECT_EQ(found.worst_rows[0][1], (Moves{{1, {2, 5}}, {2, {3, 5}}}));
  }
}

TEST(Details, OfAHorizonLookOneStepAhead) {
  const Model model = parse_model(kBet);
  for (const Arithmetic arithmetic : kArithmetics) {
    expect_q(details(model, solve(model, {.horizon = 0}, {arithmetic})), 0, {0, 0});
    expect_q(details(model, solve(model, {.horizon = 2}, {arithmetic})), 0, {{1, 2}, {4, 5}});
  }
}

// The χ² ball of radius 1/25 moves 1/10 of an even row. KL moves as much at 0.4 ln 0.8 + 0.6
// ln 1.2.
TEST(Details, OfCurvedBalls) {
  for (const auto& [kind, radius] :
       {std::pair(SetKind::chi2, "0.04"), std::pair(SetKind::kl, "0.02013551355068887342")}) {
    const Model model = parse_model(kBet).with_set(kind).with_radius(parse_number(radius));
    const Details found = details(model, solve(model, {.discount = Rational(1, 2)}));
    EXPECT_LE(abs(found.q[0][1].value - Rational(4, 5)), found.q_error_bound + Rational(1e-18));
    const Moves& row = found.worst_rows[0][1];
    EXPECT_EQ(row[0].probability + row[1].probability, 1);
    EXPECT_GE(row[0].probability, Rational(2, 5) - (kind == SetKind::kl ? Rational(1e-19) : 0));
    EXPECT_LE(row[0].probability, Rational(2, 5) + Rational(1e-12));
  }
}

TEST(Details, OfAnAverageUseTheBias) {
  const Model model =
      ModelBuilder(2).add(0, to(1, 0)).add(0, to(1, 5)).add(0, to(1, 5)).add(1, to(1, 1)).build();
  for (const Arithmetic arithmetic : kArithmetics) {
    const Details found = details(model, solve(model, {}, {arithmetic}));
    EXPECT_TRUE(found.q.empty());
    EXPECT_EQ(found.optimal_actions[0], (Actions{1, 2}));
  }
}

// State 1 earns 1 for ever, and state 2 loses 3. Mixed 3 to 1, they cancel.
TEST(Details, WeighInfinitiesOfBothSigns) {
  const Model model = ModelBuilder(3)
                          .add(0, to(1))
                          .add(0, {0, {{1, {1, 2}}, {2, {1, 2}}}})
                          .add(0, {7, {{1, {3, 4}}, {2, {1, 4}}}})
                          .add(1, to(1, 1))
                          .add(2, to(2, -3))
                          .build();
  EXPECT_EQ(details(model, solve_exact(model, {.discount = 1})).q[0],
            (std::vector<ActionValue>{{.infinite = 1}, {.infinite = -1}, {7}}));
  const Result inexact = solve(model, {.discount = 1}, {Arithmetic::binary64});
  ASSERT_EQ(inexact.arithmetic, Arithmetic::binary64);
  EXPECT_EQ(details(model, inexact).q[0],
            (std::vector<ActionValue>{{.infinite = 1}, {.infinite = -1}, {.known = false}}));
}

TEST(Ties, GoToTheFirstActionThatArrives) {
  const Model model = ModelBuilder(2)
                          .add(0, to(0))
                          .add(0, {0, {{0, {9, 10}}, {1, {1, 10}}}})
                          .add(0, to(1))
                          .add(1, to(1))
                          .build();
  for (const Problem& problem :
       {Problem{.reach = Actions{1}}, Problem{.minimize = true, .arrive = Actions{1}}}) {
    const Result result = solve_exact(model, problem);
    EXPECT_EQ(result.policy.actions()[0], 1);
    EXPECT_EQ(details(model, result).optimal_actions[0], (Actions{0, 1, 2}));
    expect_certified(model, result);
  }
}

// Each state of a ring may move on, or leave for the goal. Only the last has to leave.
TEST(Ties, LeaveACycleAsLateAsTheyCan) {
  constexpr Index kRing = 200;
  ModelBuilder ring(kRing + 1);
  for (Index s = 0; s < kRing; ++s) ring.add(s, to((s + 1) % kRing)).add(s, to(kRing));
  const Model model = ring.add(kRing, to(kRing)).build();
  const Result result = solve_exact(model, {.reach = Actions{kRing}});
  Actions first(kRing + 1);
  first[kRing - 1] = 1;
  EXPECT_EQ(result.policy.actions(), first);
  expect_certified(model, result);
}

class DetailsCommand : public testing::Test {
 protected:
  test::Run audited(const std::string& answer) {
    return run_rmdp({"audit", model_, "--discount", "0.5", "--answer", "-"}, answer);
  }

  Scratch folder_;
  std::string model_ = folder_.write("m.json", kBet);
};

TEST_F(DetailsCommand, WritesKeysThatTheCheckerAndAnAuditAccept) {
  const auto run = run_rmdp({"solve", model_, "--discount", "0.5", "--details", "--json"});
  const auto json = nlohmann::json::parse(run.out);
  EXPECT_EQ(json["q"].dump(), R"([["13/20","4/5"],["4"],["0"]])");
  EXPECT_EQ(json["optimal_actions"].dump(), R"([["bet"],["rest"],["bet"]])");
  EXPECT_EQ(json["worst_rows"][0].dump(), R"([{"start":"1"},{"poor":"3/5","rich":"2/5"}])");
  EXPECT_EQ(run_verify({model_, folder_.write("r.json", run.out)}).status, 0);
  const auto judged = audited(run.out);
  EXPECT_EQ(judged.status, 0) << judged.out << judged.err;
  EXPECT_THAT(judged.out, HasSubstr("not the key 'worst_rows'"));
  EXPECT_THAT(run_rmdp({"solve", model_, "--discount", "0.5", "--details"}).out,
              HasSubstr("rich: 0.4, poor: 0.6"));
}

TEST_F(DetailsCommand, AnAuditReadsQValuesInEveryForm) {
  for (const std::string form :
       {R"({"q": [[0.65, X], [4], [0]]})", R"({"Q": [[0.65, X], [4, null], [null, 0]]})",
        R"({"q": [[0.65, X], [4, "-inf"], [0, "-inf"]], "value": [0.8, 4, 0]})",
        R"({"q": {"poor": [0], "rich": [4], "start": {"bet": X, "rest": 0.65}}})",
        "state,action,q\nrich,rest,4\nstart,bet,X\nstart,rest,0.65\npoor,bet,0\n"}) {
    const auto with = [&](const char* number) {
      return audited(std::string(form).replace(form.find('X'), 1, number));
    };
    EXPECT_EQ(with("0.8000001").status, 0) << form;
    const auto wrong = with("0.81");
    EXPECT_EQ(wrong.status, 1) << form << wrong.err;
    EXPECT_THAT(wrong.out, HasSubstr("action 'bet': the answer has 0.81 and the truth is 0.8"));
  }
}

TEST_F(DetailsCommand, AnAuditFailsQValuesThatAreUnfitOrPastTheirBound) {
  for (const char* answer :
       {R"({"q": [[0.8], [4], [0]]})", R"({"q": [[0.65, 0.8], [4]]})",
        R"({"q": [[0.65, null], [4], [0]]})", R"({"q": [[0.65, "inf"], [4], [0]]})",
        R"({"q": [[0.65, 0.8000001], [4], [0]], "q_error_bound": 1e-9})"}) {
    EXPECT_EQ(audited(answer).status, 1) << answer;
  }
}

TEST(AuditOfQValues, DiagnosesThemWithoutValues) {
  const std::vector<Answer::Numbers> nominal = {std::vector{0.75, 1.0}, std::vector{4.0},
                                                std::vector{0.0}};
  const Audit found = audit(parse_model(kBet), {.discount = Rational(1, 2)}, {.q = nominal});
  EXPECT_EQ(found.verdict, Audit::Verdict::fail);
  EXPECT_EQ(found.q_error.value().lower, Rational(1, 5));
  EXPECT_FALSE(found.diagnosis.empty());
}

}  // namespace
}  // namespace rmdp::test::behind
