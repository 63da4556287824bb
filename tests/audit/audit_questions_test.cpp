// Audits of chances and totals. The model's closed forms are in tests/support/wider_questions.hpp.
#include "rmdp/audit.hpp"
#include "rmdp/io.hpp"
#include "tests/support/foreign_files.hpp"
#include "tests/support/wider_questions.hpp"

namespace rmdp::test::audit_questions {
namespace {

using testing::HasSubstr;

class AuditQuestions : public ForeignFiles {
 protected:
  void expect_audit(const std::string& flags, const std::string& answer, int status,
                    const std::string& words = "") {
    write("m.json", verify::test::kGamble);
    write("answer.txt", answer);
    const std::string command = "audit m.json --answer answer.txt " + flags + " --arith ";
    for (const std::string arithmetic : {"exact", "double"}) {
      const test::Run done = run(command + arithmetic);
      EXPECT_EQ(done.status, status) << answer << done.out << done.err;
      EXPECT_THAT(done.out + done.err, HasSubstr(words));
    }
  }
};

TEST_F(AuditQuestions, TakeOneNumberForTheInitialState) {
  expect_audit("--reach goal", "0.3333333", 0, "for the initial state");
  expect_audit("--reach goal", R"({"value": 0.3333333})", 0);
  expect_audit("--reach goal",
               "PRISM\n=====\n\nStates: 3 (1 initial)\n\nResult: 0.3333333 (+/- 1e-6 estimated)\n",
               0);
  expect_audit("--reach goal", "Storm 1.9\nResult (for initial states): 1/3 (approx. 0.333)\n", 0);
  expect_audit("--reach goal", "Result: 0.272\n", 1,
               "the answer has 0.272 and the truth is 0.333333");
  expect_audit("--reach goal", "0.666667", 1, "nature helping");
  expect_audit("--reach goal", "Result: 0.3\nResult: 0.4\n", 2, "a second result");
  write("bare.json", verify::test::kCoin);
  write("one.txt", "0.25");
  expect_refusal("audit bare.json --reach 1 --answer one.txt", "the label 'init' has 0 states");
}

TEST_F(AuditQuestions, CompareInfinitiesWithTheirSigns) {
  expect_audit("--discount 1", "inf\nInfinity\n0\n", 0);
  expect_audit("--discount 1", "-inf\ninf\n0\n", 1, "the answer has -inf and the truth is inf");
  expect_audit("--discount 1", "1e300\ninf\n0\n", 1, "without bound");
  expect_audit("--discount 1 --until goal", "Result: Infinity\n", 1, "the truth is 1.33333");
  expect_audit("--reach goal", "inf\n1\n0\n", 1, "is infinite");
}

TEST_F(AuditQuestions, FailAPolicyThatNeverArrives) {
  expect_audit("--reach goal", R"({"policy": ["try", 0, 0]})", 0);
  expect_audit("--reach goal", R"({"value": ["1/3", 1, 0], "policy": ["wait", 0, 0]})", 1,
               "the policy loses 0.333");
  expect_audit("--discount 1 --until goal", R"({"policy": ["wait", 0, 0]})", 1,
               "the policy loses 1.33");
  expect_audit("--discount 1", R"({"policy": ["wait", 0, 0]})", 1, "loses without bound");
}

TEST_F(AuditQuestions, MeasureRelativeErrorsByEachEntry) {
  expect_audit("--reach goal", "0.3333333\n1\n1e-9\n", 0);
  expect_audit("--reach goal --relative", "0.3333333\n1\n0\n", 0, "relative");
  expect_audit("--reach goal --relative", "0.3333333\n1\n1e-9\n", 1, "a share of 1");
  expect_audit("--reach goal --relative", "0\n1\n0\n", 1, "a share of 1");
}

TEST_F(AuditQuestions, NameValueIterationThatStoppedEarly) {
  // Each sweep adds a quarter of what is left: 1/4, 5/16, 21/64.
  expect_audit("--reach goal", "0.328125\n1\n0\n", 1, "stopped after 3 sweeps");
}

TEST_F(AuditQuestions, RunASolverOnGeneratedModels) {
  const auto audited = [&](const std::string& theirs, std::vector<std::string> flags) {
    flags.insert(flags.begin(),
                 {"audit", "--cases", "12", "--solver",
                  (binary_dir() / "rmdp").string() + " solve {model} --json " + theirs});
    return run_rmdp(flags);
  };
  EXPECT_EQ(audited("--reach {reach} --avoid {avoid}",
                    {"--reach", "goal", "--avoid", "bad", "--intervals"})
                .status,
            0);
  EXPECT_EQ(audited("--discount 1 --until {until}",
                    {"--discount", "1", "--until", "0", "--widen", "0.1", "--format", "csv"})
                .status,
            0);
  const test::Run hopeful =
      audited("--reach goal --nature best", {"--reach", "goal", "--intervals"});
  EXPECT_EQ(hopeful.status, 1);
  EXPECT_THAT(hopeful.out, HasSubstr("nature helping"));
}

TEST(GeneratedModels, StartOutsideTheSetSoThatNoOneNumberAlwaysPasses) {
  const Solver sure = [](const Model&, const Problem&) { return Answer{std::vector{1.0}}; };
  const std::vector<Index> last = {7};
  EXPECT_FALSE(
      audit_solver(sure, {.reach = last}, {.models = {.labels = {{"goal", last}}}}).passed());
}

TEST(GeneratedModels, HaveFiniteTotalsIfProperAndAllKindsOtherwise) {
  for (const bool proper : {true, false}) {
    std::size_t infinite = 0;
    std::size_t intervals = 0;
    const Solver solver = [&](const Model& model, const Problem& problem) {
      const Result result =
          solve(model, problem, {Arithmetic::binary64, std::nullopt, parse_number("1e-20")});
      infinite += result.infinite.empty() ? 0 : 1;
      intervals += model.has_intervals() ? 1 : 0;
      return Answer{result.value, std::nullopt, result.policy, result.infinite};
    };
    const SolverAudit found =
        audit_solver(solver, {.discount = 1, .until = {0}},
                     {.models = {.intervals = true, .proper = proper}, .cases = 40});
    EXPECT_TRUE(found.passed()) << found;
    EXPECT_EQ(infinite == 0, proper);
    EXPECT_LT(infinite, 40U);
    EXPECT_GT(intervals, 10U);
  }
}

}  // namespace
}  // namespace rmdp::test::audit_questions
