// Audits under a horizon, of a cost to arrive, and of a verdict; and policies that go by step.
#include <gmock/gmock.h>

#include "rmdp/audit.hpp"
#include "rmdp/audit/builtin.hpp"
#include "rmdp/bellman/operators.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::audit_steps {
namespace {

using testing::HasSubstr;
using States = std::vector<Index>;

/// State 0 takes 2 a step, or gives up one step to earn 3 a step. With five steps it invests first,
/// and earns 12. It would take in the last two.
constexpr const char* kInvestment = R"({"states": 2, "labels": {"init": [0], "rich": [1]}, "rows": [
  {"state": 0, "action": 0, "reward": 2, "next": {"0": 1}},
  {"state": 0, "action": 1, "reward": 0, "next": {"1": 1}},
  {"state": 1, "action": 0, "reward": 3, "next": {"1": 1}}]})";

Run on_investment(const std::string& command, const std::string& flag, const std::string& text,
                  const std::vector<std::string>& question) {
  const Scratch folder;
  std::vector<std::string> words = {command, folder.write("m.json", kInvestment), flag,
                                    folder.write("given", text)};
  words.insert(words.end(), question.begin(), question.end());
  return run_rmdp(words);
}

Run audited(const std::string& answer,
            const std::vector<std::string>& question = {"--horizon", "5"}) {
  return on_investment("audit", "--answer", answer, question);
}

TEST(PolicyByStep, IsReadInEveryForm) {
  // Each takes twice and then invests, which earns 2 + 2 + 0 + 3 + 3.
  for (const char* policy :
       {"[[0,0],[0,0],[1,0],[1,0],[0,0]]", "[[0,0,1,1,0],[0,0,0,0,0]]",
        R"({"policy": [0,0], "policy_changes": [[2,0,1],[4,0,0]]})",
        R"({"states": [1,0], "policy": [[0,0],[0,0],[0,1],[0,1],[0,0]]})",
        R"([[0,0],[{"0":1},0],[{"1":1},0],[1,0],[0,0]])",
        "[[[1,0],[1,0]],[[1,0],[1,0]],[[0,1],[1,0]],[[0.5,0.5],[1,0]],[[1,0],[1,0]]]",
        "step,state,action\n2,0,1\n0,0,0\n0,1,0\n",
        "t;state;action\r\n1;0;0\r\n1;1;0\r\n2;0;0\r\n3;0;1\r\n"}) {
    const auto run = on_investment("solve", "--policy", policy, {"--horizon", "5", "--json"});
    EXPECT_THAT(run.out, HasSubstr(R"("value": ["10", "15"])")) << policy << run.err;
  }
}

TEST(PolicyByStep, IsRefusedWhereItCanBeReadInTwoWaysOrDoesNotFit) {
  const auto refusal = [](const char* policy, const char* steps) {
    const auto run = on_investment("solve", "--policy", policy, {"--horizon", steps});
    EXPECT_EQ(run.status, 2) << policy;
    return run.err;
  };
  EXPECT_THAT(refusal("[[1,0],[1,0]]", "2"), HasSubstr("or the chances of the actions"));
  EXPECT_THAT(refusal("[[0,0],[0,0],[0,1]]", "3"), HasSubstr("at step 2"));
  EXPECT_THAT(refusal("step,state,action\n0,0,0\n0,1,0\n7,0,1\n", "5"),
              HasSubstr("past the horizon"));
  EXPECT_THAT(refusal("step,state,action\n0,0,0\n0,1,0\n1,0,1\n1,0,0\n", "5"), HasSubstr("line 5"));
  EXPECT_THAT(refusal(R"({"policy": [0,0], "policy_changes": [[0,0,1]]})", "5"),
              HasSubstr("not at step 0"));

  const Scratch folder;
  const std::string twins = folder.write("m.json", R"({"states": 2, "rows": [
    {"state": 0, "action": 0, "next": {"0": 1}}, {"state": 0, "action": 1, "next": {"0": 1}},
    {"state": 1, "action": 0, "next": {"0": 1}}, {"state": 1, "action": 1, "next": {"0": 1}}]})");
  EXPECT_THAT(
      run_rmdp({"solve", twins, "--horizon", "2", "--policy", folder.write("p", "[[1,1],[0,0]]")})
          .err,
      HasSubstr("may be the steps or the states"));
}

TEST(AuditSteps, JudgesEveryStepOfAPolicy) {
  EXPECT_EQ(audited(R"({"value": [12, 15], "policy": [[1,0],[1,0],[0,0],[0,0],[0,0]]})").status, 0);
  const auto late = audited(R"({"value": [12, 15], "policy": [[0,0],[1,0],[0,0],[0,0],[0,0]]})");
  EXPECT_EQ(late.status, 1);
  EXPECT_THAT(late.out, HasSubstr("the policy loses 1 "));
  EXPECT_THAT(audited("[9, 12]").out, HasSubstr("one step too few"));
  EXPECT_THAT(audited("[15, 18]").out, HasSubstr("one step too many"));
  // The least over three steps takes until the last, which it gives up.
  const auto first = audited(R"({"policy": [0, 0]})", {"--horizon", "3", "--minimize"});
  EXPECT_EQ(first.status, 1);
  EXPECT_THAT(first.out, HasSubstr("only the first step's policy"));
}

TEST(AuditSteps, PassesOurOwnResults) {
  for (const std::vector<std::string>& question :
       std::vector<std::vector<std::string>>{{"--horizon", "5", "--minimize"},
                                             {"--arrive", "rich"},
                                             {"--stay", "!rich"},
                                             {"--occupy", "rich"},
                                             {"--property", "Smax=? [\"rich\"]"},
                                             {"--property", "P>=1 [F \"rich\"]"}}) {
    for (const char* arithmetic : {"exact", "double"}) {
      std::vector<std::string> words = {"solve", "-", "--json", "--arith", arithmetic};
      words.insert(words.end(), question.begin(), question.end());
      const auto run = audited(run_rmdp(words, kInvestment).out, question);
      EXPECT_EQ(run.status, 0) << question[1] << run.out << run.err;
    }
  }
}

TEST(AuditSteps, JudgesAVerdict) {
  const std::vector<std::string> surely = {"--property", "P>=1 [F \"rich\"]"};
  EXPECT_EQ(audited("Result: false (property not satisfied in the initial state)\n", surely).status,
            0);
  EXPECT_EQ(audited("Result (for initial states): true\n", surely).status, 1);
  EXPECT_EQ(audited(R"({"value": [0, 1], "verdict": "holds"})", surely).status, 1);
  EXPECT_EQ(audited(R"({"value": [1, 1], "verdict": "holds"})", {"--reach", "rich"}).status, 3);
}

TEST(AuditSteps, CatchesSolversThatAnswerANeighbouringQuestion) {
  const Problem arrive{.minimize = true, .arrive = States{0}};
  const Solver as_a_total = [](const Model& model, const Problem& asked) {
    const Result result =
        solve_exact(model, {.discount = 1, .minimize = true, .until = asked.arrive.value()});
    return Answer{.value = result.value, .infinite = result.infinite};
  };
  EXPECT_FALSE(audit_solver(as_a_total, arrive).passed());

  const auto iterating = [](Index missing) {
    return [=](const Model& model, const Problem& asked) {
      std::vector<double> v(model.states());
      for (Index step = missing; step < asked.horizon.value(); ++step)
        v = bellman(lower<double>(model), v);
      return Answer{.value = v};
    };
  };
  EXPECT_TRUE(audit_solver(iterating(0), {.horizon = 6}).passed());
  EXPECT_THAT(audit_solver(iterating(1), {.horizon = 6}).failure.value().audit.diagnosis,
              testing::ElementsAre(HasSubstr("one step too few")));

  for (const Problem& problem : {arrive, Problem{.horizon = 4}, Problem{.stay = States{0, 2, 3}},
                                 Problem{.occupy = States{0}}}) {
    const SolverAudit own =
        auditing::audit_builtin(problem, {.models = {.support = Support::nominal}});
    EXPECT_TRUE(own.passed()) << own;
  }
}

}  // namespace
}  // namespace rmdp::test::audit_steps
