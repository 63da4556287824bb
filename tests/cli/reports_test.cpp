// The readable reports lead with the answer, and --long prints what they leave out.
#include "report/shown_values.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::readable_reports {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class ReadableReport : public ForeignFiles {
 protected:
  /// From "start", a third of the runs reach "goal". "pit" has no actions, and "rich" earns for
  /// ever.
  void write_fork(const std::string& initial) const {
    write("fork.json", R"({"states": ["sure", "start", "goal", "pit", "rich"],
        "labels": {"init": [)" +
                           initial + R"(]}, "rows": [
        {"state": "sure", "action": "go", "next": {"sure": 0.3, "goal": 0.7}},
        {"state": "start", "action": "go", "reward": 1, "next": {"goal": "1/3", "pit": "2/3"}},
        {"state": "goal", "action": "stay", "next": {"goal": 1}},
        {"state": "rich", "action": "stay", "reward": 1, "next": {"rich": 1}}]})");
  }

  void write_random(int states) const {
    write("random.json", run("instance random --states " + std::to_string(states)).out);
  }

  [[nodiscard]] std::string out(const std::string& command) const {
    const test::Run done = run(command);
    EXPECT_EQ(done.status, 0) << command << '\n' << done.err;
    return done.out;
  }
};

TEST_F(ReadableReport, OpensWithTheQuestionTheInitialValueAndItsBound) {
  write_fork(R"("start")");
  EXPECT_THAT(
      out("solve fork.json --reach goal --avoid rich"),
      StartsWith("Greatest chance of reaching goal (1 state), avoiding rich (1 state)\n"
                 "  value  0.333333333333 (exactly 1/3) in state \"start\", the initial state\n"
                 "  error  none: solved in exact arithmetic\n"));
  EXPECT_THAT(out("solve fork.json --reach goal --arith double"),
              ContainsRegex("^[^\n]*\n  value +0\\.3{6,} in state \"start\", the initial state\n"
                            "  error +at most [-e.0-9]+ in every value, proved\n"));
  EXPECT_THAT(out("solve fork.json --discount 0.5 --minimize --radius 0.1"),
              StartsWith("Optimal discounted cost at discount 0.5, against nature\n"));
}

TEST_F(ReadableReport, GivesTheExtremesOfSeveralInitialStates) {
  write_fork(R"("sure", "start", "rich")");
  for (const std::string arithmetic : {"exact", "double"}) {
    EXPECT_THAT(out("solve fork.json --discount 1 --arith " + arithmetic),
                ContainsRegex("value +0 \\(exactly\\) is the least among the 3 initial states\n"
                              " +inf is the greatest\n"));
  }
  write_fork(R"("sure", "goal")");
  EXPECT_THAT(out("solve fork.json --reach goal"),
              HasSubstr("1 (exactly) in each of the 2 initial states\n"));
}

TEST_F(ReadableReport, SaysWhatItShowsWhereNoStateIsInitial) {
  EXPECT_THAT(out("solve two_states.json --discount 0.9"),
              HasSubstr(" in state 0, the first; no state is labelled init\n"));
  EXPECT_THAT(out("solve two_states.json"), ContainsRegex("\n  gain [^\n]* in every state\n"));
}

TEST_F(ReadableReport, WritesANumberWithEqualEndsAsExact) {
  write_fork(R"("sure")");
  for (const std::string flags : {"exact", "double", "mpfr", "double --relative"}) {
    EXPECT_THAT(
        out("solve fork.json --reach goal --arith " + flags),
        AllOf(HasSubstr(" 1 (exactly) in state \"sure\""), ContainsRegex("\ngoal +stay +1[ \n]"),
              ContainsRegex("\nrich +stay +0[ \n]"), ContainsRegex("\nspan +1 \\(exactly")))
        << flags;
    EXPECT_THAT(
        out("solve fork.json --discount 1 --arith " + flags),
        AllOf(ContainsRegex("\nrich +stay +inf[ \n]"), ContainsRegex("\ngoal +stay +0[ \n]")))
        << flags;
  }
}

TEST(ShownValues, ExtremesHoldWhicheverStateAttainsThem) {
  Result result;
  result.problem.reach = std::vector<Index>();
  result.arithmetic = Arithmetic::binary64;
  result.places = 9;
  result.value = {Rational(1, 2), Rational(2, 5), 1};
  result.witness.lower.gain = {Rational(1, 10), Rational(3, 10), 1 - Rational(1, 1'000'000)};
  result.witness.upper = Witness::Triple{.gain = {Rational(9, 10), Rational(1, 2), 1}};
  report::ShownValues values(result, 12);
  const auto [low, high] = values.extremes({0, 1});
  EXPECT_EQ(low.lower, Rational(1, 10));
  EXPECT_EQ(low.upper, Rational(1, 2));
  EXPECT_EQ(high.lower, Rational(3, 10));
  EXPECT_EQ(high.upper, Rational(9, 10));
  EXPECT_EQ(values.text(values.at(2)), "1.00000");  // Nearly 1 does not read as exactly 1.
}

TEST_F(ReadableReport, ShowsNoActionWhereAStateHasNone) {
  write_fork("");
  for (const std::string command :
       {"solve", "check", "learn --algorithm confidence --samples 100"}) {
    EXPECT_THAT(out(command + " fork.json"),
                AllOf(ContainsRegex("pit +\\(none\\)"), Not(HasSubstr(" -1"))))
        << command;
  }
  EXPECT_EQ(nlohmann::json::parse(out("solve fork.json --json"))["policy"][3], -1);
  write("named.csv", "s,a,next,p,r\n0,-1,0,1,1\n");
  EXPECT_THAT(out("solve named.csv"), ContainsRegex("\n0 +-1 "));
}

TEST_F(ReadableReport, ShortensOnlyALongTableAndSaysHowToGetTheRest) {
  for (const std::string command :
       {"solve --arith double", "check --radius 1", "learn --algorithm confidence --samples 100"}) {
    SCOPED_TRACE(command);
    write_random(30);
    EXPECT_THAT(out(command + " random.json"),
                AllOf(ContainsRegex("\n *29 "), Not(HasSubstr("more states"))));
    write_random(31);
    EXPECT_THAT(
        out(command + " random.json"),
        AllOf(ContainsRegex("\n *9 [^\n]*\n *… and 21 more states; --long prints them all\n"),
              Not(ContainsRegex("\n *30 "))));
    EXPECT_THAT(out(command + " random.json --long"),
                AllOf(ContainsRegex("\n *30 "), Not(HasSubstr("--long"))));
  }
  EXPECT_EQ(out("solve random.json --json --long"), out("solve random.json --json"));
}

TEST_F(ReadableReport, PrintsLongFractionsOnRequest) {
  write_random(30);
  const std::string gain = nlohmann::json::parse(out("solve random.json --json"))["gain"][0];
  for (const std::string command : {"solve", "check"}) {
    EXPECT_THAT(out(command + " random.json"), AllOf(Not(HasSubstr(gain)), HasSubstr("--long")));
    EXPECT_THAT(out(command + " random.json --long"), HasSubstr(gain));
  }
}

TEST_F(ReadableReport, OfCheckHasFootnotesOnRequestAndOnlyProvedDigits) {
  EXPECT_THAT(out("check two_states.json"),
              AllOf(StartsWith("Optimal average reward"), Not(HasSubstr("[1]")),
                    HasSubstr("--long gives the reason")));
  EXPECT_THAT(out("check two_states.json --long"), HasSubstr("[1] The statement needs"));
  write("thirds.csv", "s,a,next,p,r\n0,0,0,0.8,1\n0,0,1,0.2,1\n1,0,0,0.4,0\n1,0,1,0.6,0\n");
  EXPECT_THAT(run("check thirds.csv --arith double --digits 30").out,
              AllOf(ContainsRegex("nominal gain +inexact +0\\.6+7 "),
                    ContainsRegex("H0 +inexact +1\\.6+7 ")));
}

TEST_F(ReadableReport, OfAnAuditListsEveryWrongActionOnRequest) {
  std::string model = "s,a,next,p,r\n";
  std::string policy = "state,action\n";
  for (int s = 0; s < 40; ++s) {
    model += std::to_string(s) + ",0,0,1,0\n" + std::to_string(s) + ",1,0,1,1\n";
    policy += std::to_string(s) + ",0\n";
  }
  write("m.csv", model);
  write("p.csv", policy);
  const std::string audit = "audit m.csv --discount 0.5 --answer p.csv";
  EXPECT_THAT(run(audit).out, HasSubstr("8, 9 and 30 more; --long lists them all\n"));
  EXPECT_THAT(run(audit + " --long").out, HasSubstr("38, 39\n"));
}

TEST_F(ReadableReport, OfAlgorithm2ListsEveryCandidateOnRequest) {
  const std::string learn =
      "learn two_states.json --algorithm agnostic --epsilon 0.1 --samples 1e12";
  EXPECT_THAT(out(learn), ContainsRegex("\n\\* [^\n]*\n… and [0-9]+ more candidates; --long"));
  EXPECT_THAT(out(learn + " --long"), AllOf(HasSubstr(" 2^1 "), Not(HasSubstr("more candidates"))));
}

TEST_F(ReadableReport, EveryCommandTakesTheFlag) {
  for (const std::string command : {"audit", "check", "claims", "convert", "experiment", "instance",
                                    "learn", "lower-bound", "solve", "theorem"}) {
    EXPECT_THAT(out(command + " --help"), HasSubstr("--long")) << command;
  }
}

}  // namespace
}  // namespace rmdp::test::readable_reports
