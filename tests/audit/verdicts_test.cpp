// An audit judges all that it is given, and a theorem is about what was asked. In tie.drn the
// chances are 1/2, 1/2, 1/2, 1 and 0; in twoinit.drn those of the initial states are 1/4 and 1/2.
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::verdicts {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;

class Verdicts : public ForeignFiles {
 protected:
  [[nodiscard]] json audited(const std::string& question, const std::string& file) const {
    const test::Run done = run("audit --json " + question + " --answer " + file);
    return done.status == 2 ? json{{"verdict", done.err}} : json::parse(done.out);
  }

  [[nodiscard]] std::string verdict(const std::string& question, const std::string& text) const {
    write("answer", text);
    return audited(question, "answer")["verdict"];
  }

  const std::string tie_ = "tie.drn --reach target";
};

TEST_F(Verdicts, FollowEachEntrysSizeUnlessAToleranceIsGiven) {
  const std::string money = "money.csv --discount 0.99";
  EXPECT_EQ(verdict(money, run("solve --json " + money).out), "pass");
  EXPECT_EQ(verdict("billion.csv --discount 0.97", "[33333333333.333336]"), "pass");
  EXPECT_EQ(verdict("billion.csv --discount 0.97 --tolerance 1e-6", "[33333333333.333336]"),
            "fail");
  const std::string zeros = json(std::vector<int>(400)).dump();
  EXPECT_EQ(verdict("tiny_rewards.csv --discount 0.9", zeros), "fail");
  EXPECT_EQ(verdict("tiny_rewards.csv --discount 0.9 --tolerance 1e-6", zeros), "pass");
}

// Every solution has h1 − h0 = 50, and any h2.
TEST_F(Verdicts, ABiasNeverPassesOnItsResidual) {
  const std::string gain = R"({"gain": [5e-7, 5e-7, 5e-7], "bias": )";
  for (const std::string flags : {"", " --tolerance 1e-6", " --arith double"}) {
    EXPECT_EQ(verdict("slow_bias.csv" + flags, gain + "[0, 0, 0]}"), "undecided") << flags;
    EXPECT_EQ(verdict("slow_bias.csv" + flags, gain + "[3, 53.00000001, 7]}"), "pass") << flags;
    EXPECT_EQ(verdict("slow_bias.csv" + flags, gain + "[0, 1e7, 0]}"), "fail") << flags;
  }
}

TEST_F(Verdicts, ALogsVectorAndItsResultAreBothJudged) {
  const json wrong = audited(tie_, "printall.log");
  EXPECT_EQ(wrong["verdict"], "fail");
  EXPECT_EQ(wrong["value_error"], "7/10");
  const std::string all = "Results (including zeros) for filter true:\n";
  const std::string nonzero = "Results (non-zero only) for filter true:\n";
  const std::string lines = "0:(0)=0.5\n1:(1)=0.5\n2:(2)=0.5\n3:(3)=1.0\n";
  EXPECT_EQ(verdict(tie_, all + lines + "4:(4)=0.0\n\nResult: 0.5\n"), "pass");
  EXPECT_EQ(verdict(tie_, all + lines + "4:(4)=0.0\n\nResult: 0.6\n"), "fail");
  EXPECT_EQ(verdict(tie_, all + lines + "\nResult: 0.5\n"), "fail");
  EXPECT_EQ(verdict(tie_, nonzero + lines + "\nResult: 0.5\n"), "pass");
  EXPECT_EQ(verdict(tie_, nonzero + "0:(0)=0.5\n\nResult: 0.5\n"), "fail");
  EXPECT_EQ(verdict(tie_, "Results (including zeros) for filter x>1:\n2:(2)=0.5\n3:(3)=1\n"),
            "pass");
  EXPECT_EQ(verdict(tie_, "Result (for 'true' states): {1/2, 1/2, 1/2, 1, 0}\n"), "pass");
  EXPECT_EQ(verdict(tie_, "Result (for 'true' states): {1/2, 1/3, 1/2, 1, 0}\n"), "fail");
}

TEST_F(Verdicts, NoLineOfAVerboseLogIsPassedOver) {
  const std::string head = "Probabilities (non-zero only) for all states:\n";
  const std::string rest = "2:(2)=0.5\n3:(3)=1.0\n\n";
  EXPECT_EQ(verdict(tie_, head + "0:(0)=0.5\n1:(1)=0.5\n" + rest + "Result: 0.5\n"), "pass");
  EXPECT_EQ(verdict(tie_, head + "0:(0)=0.5\n1:(1)=0.9\n" + rest + "Result: 0.5\n"), "fail");
  EXPECT_EQ(verdict(tie_, "Results\u00A0(non-zero only) for all states:\n1:(1)=0.9\nResult: 0.5\n"),
            "fail");
  EXPECT_THAT(verdict(tie_, "Chances:\n1:(1)=0.9\nResult: 0.5\n"),
              HasSubstr("line 2: these values"));
  const std::string near = head + "0:(0)=0.5000004\n1:(1)=0.5000009\n" + rest + "Result: 0.5000004";
  EXPECT_EQ(verdict(tie_, near + " (+/- 5.0E-7; rel err 1.0E-6)\n"), "pass");
  EXPECT_EQ(verdict(tie_, near + " (+/- 1.0E-12; rel err 2.0E-12)\n"), "fail");
  EXPECT_EQ(verdict(tie_, "Range of values over initial states: [0.9,0.9]\nResult: 0.5\n"), "fail");
}

// h0 − h1 = 1/2, and h0 − h2 = 1e12 + 1/2.
TEST_F(Verdicts, OneHugePenaltyExcusesNoBias) {
  write("m.csv", "s,a,next,p,r\n0,0,1,1,1\n1,0,0,1,0\n2,0,0,1,-1e12\n");
  const auto of_bias = [&](const std::string& bias) {
    return verdict("m.csv", R"({"gain": 0.5, "bias": )" + bias + "}");
  };
  EXPECT_EQ(of_bias("[1000000000000.5, 1000000000000, 0]"), "pass");
  EXPECT_EQ(of_bias("[0.5, 0, -1000000001000]"), "pass");
  EXPECT_EQ(of_bias("[1000000000000.5, 1000000500000, 0]"), "fail");
  EXPECT_EQ(of_bias("[0.5, 500000, -1e12]"), "fail");
}

TEST_F(Verdicts, AClaimUnderAnUnknownNameLeavesItOpen) {
  const std::string right = R"({"value": [0.5, 0.5, 0.5, 1, 0], )";
  for (const std::string claim :
       {R"("robust_policy": ["enter", "idle", "quit", "loop", "loop"])", R"("bounds": [0.7, 0.8])",
        R"("policyLossBound": 0)", R"("policy_loss_bound": 0)"}) {
    EXPECT_EQ(verdict(tie_, right + claim + "}"), "undecided") << claim;
  }
  EXPECT_EQ(verdict(tie_, right + R"("value_iterations": 7, "strategy": "greedy"})"), "pass");
  EXPECT_EQ(verdict(tie_, "value,strategy\n0.5,enter\n0.5,idle\n0.5,quit\n1,loop\n0,loop\n"),
            "undecided");
}

// The policy loses 1.4e-6 of 2 in state 0, and 1 of 2,000,000 in state 1.
TEST_F(Verdicts, ABoundOnTheLossHoldsInEveryState) {
  write("m.csv", "s,a,next,p,r\n0,0,0,1,1\n0,1,0,1,0.9999993\n1,0,1,1,1e6\n1,1,1,1,999999.5\n");
  const std::string ask = "m.csv --discount 0.5 --relative";
  EXPECT_EQ(verdict(ask, R"({"policy": [1, 1], "policy_loss_bound": 0.01})"), "fail");
  EXPECT_EQ(verdict(ask, R"({"policy": [1, 1], "policy_loss_bound": 1})"), "pass");
}

// The values are 1000/3 and 1/30.
TEST_F(Verdicts, BoundsMayBePrintedToSignificantDigits) {
  write("m.csv", "s,a,next,p,r\n0,0,0,1,100\n1,0,1,1,0.01\n");
  EXPECT_EQ(verdict("m.csv --discount 0.7", R"({"upper": [333.3333333, 0.03333333333]})"), "pass");
  EXPECT_EQ(verdict("m.csv --discount 0.7", R"({"upper": [333.3333332, 0.03333333333]})"), "fail");
}

TEST_F(Verdicts, StormsExportIsJudgedInTheInitialStates) {
  const json found = audited(tie_, "exportresult.json");
  EXPECT_EQ(found["verdict"], "pass");
  EXPECT_EQ(found["judged"], json{"one number, for the initial state 0"});
  EXPECT_EQ(verdict(tie_, R"([{"s": 0, "v": 0.6}])"), "fail");
  EXPECT_EQ(verdict(tie_, R"([{"s": 3, "v": 1, "l": ["target"]}])"), "pass");
  EXPECT_EQ(verdict(tie_, R"([{"s": 0, "v": 0.5}, {"s": 1, "v": 0.5}])"), "fail");
  EXPECT_EQ(verdict("twoinit.drn --reach goal", R"([{"s": 1, "v": 0.5}, {"s": 0, "v": 0.25}])"),
            "pass");
}

TEST_F(Verdicts, ARangeIsThatOfTheInitialStates) {
  const std::string two = "twoinit.drn --reach goal";
  EXPECT_EQ(audited(two, "twoinit_prism.log")["verdict"], "pass");
  EXPECT_EQ(audited(two, "twoinit_storm.log")["verdict"], "pass");
  for (const char* range : {"[0.25,0.6]", "[0,0.5]", "[0.5,0.25]", "[0.25,Infinity]"})
    EXPECT_EQ(verdict(two, std::string("Result: ") + range + "\n"), "fail") << range;
}

TEST_F(Verdicts, AnAnswersOwnBoundsMustHoldTheTruth) {
  EXPECT_EQ(audited(tie_, "bounds.json")["verdict"], "fail");
  const std::string value = R"({"value": [0.5, 0.5, 0.5, 1, 0], )";
  EXPECT_EQ(verdict(tie_, value + R"("lower": [0.4, 0.5, 0, 1, 0], "upper": [1, 1, 1, 1, 0]})"),
            "pass");
  EXPECT_EQ(verdict(tie_, value + R"("lower": [0.500000001, 0.5, 0, 1, 0]})"), "fail");
  EXPECT_EQ(verdict(tie_, "state,value,upper\n0,.5,.5\n1,.5,.4\n2,.5,.5\n3,1,1\n4,0,0\n"), "fail");
  const std::string near = R"({"value": [0.5000001234, 0.5, 0.5, 1, 0], "error_bound": )";
  EXPECT_EQ(verdict(tie_, near + "2e-7}"), "pass");
  EXPECT_EQ(verdict(tie_, near + "2e-12}"), "fail");
  EXPECT_EQ(verdict(tie_, "Result: 0.5000001234 (+/- 1.0E-9; rel err 2.0E-9)\n"), "fail");
  EXPECT_EQ(verdict(tie_, "Result: 0.5000001234 (+/- 1.0E-9 estimated; rel err 2.0E-9)\n"), "pass");
  const std::string lax = tie_ + " --tolerance 1";
  const std::string idle = R"({"policy": ["enter", "idle", "flip", "loop", "loop"], )";
  EXPECT_EQ(verdict(lax, idle + R"("policy_loss_bound": 0.5})"), "pass");
  EXPECT_EQ(verdict(lax, idle + R"("policy_loss_bound": 0.4})"), "fail");
}

TEST_F(Verdicts, AClaimThatIsNotJudgedLeavesItUndecided) {
  const std::string value = R"({"value": [0.5, 0.5, 0.5, 1, 0], )";
  EXPECT_EQ(verdict(tie_, value + R"("robust_value": [1, 1, 1, 1, 1]})"), "undecided");
  EXPECT_EQ(verdict(tie_, value + R"("gain": [1, 1, 1, 1, 1]})"), "undecided");
  EXPECT_EQ(verdict(tie_, value + R"("visits": [1, 1, 1, 1, 1]})"), "pass");
  EXPECT_THAT(audited(tie_, "answer")["notices"].get<std::vector<std::string>>(),
              ElementsAre(HasSubstr("ignored the key 'visits'")));
}

TEST_F(Verdicts, ASchedulerThatIdlesIsDiagnosed) {
  for (const char* name : {"tie_scheduler.json", "tie_scheduler.txt"}) {
    const json found = audited(tie_, name);
    EXPECT_EQ(found["verdict"], "fail") << name;
    EXPECT_EQ(found["policy_loss"], "1/2") << name;
  }
  for (const json& found :
       {audited(tie_, "tie_scheduler.txt"),
        audited("gambler.csv --discount 1", "gambler_zero.json"),
        audited("gambler.csv --discount 1 --arith double", "gambler_zero.json")}) {
    EXPECT_THAT(found["diagnosis"].get<std::vector<std::string>>(),
                ElementsAre(HasSubstr("a tied action that never arrives")));
  }
  write("quits.json", R"({"policy": ["enter", "on", "quit", "loop", "loop"]})");
  EXPECT_THAT(audited(tie_, "quits.json")["diagnosis"].dump(), testing::Not(HasSubstr("tied")));
}

TEST_F(Verdicts, StormsOtherSchedulersAreReadOrNamed) {
  const std::string head =
      "____\nPartially defined memoryless randomized scheduler:\n"
      "model state:    choice(s)\n   0    undefined.\n";
  write("mixed.txt", head +
                         "   1: [s=1\t& !b]    1 {on}\n"
                         "   2    0.25: (0 {flip})   +    0.75: (1 {quit})\n");
  EXPECT_EQ(solved(tie_ + " --policy mixed.txt"), "1/8 1/8 1/8 1 0");
  write("coloured.txt", "\033[1;32m" + head + "1 \033[33m1 {on}\033[m\n" +
                            "2 0.25: (0 {flip}) + 0.75: (1 {quit})\033[0m\n");
  EXPECT_EQ(solved(tie_ + " --policy coloured.txt"), "1/8 1/8 1/8 1 0");
  EXPECT_THAT(verdict(tie_, head + "1 0 {on}\n"), HasSubstr("state 1 has no choice '0 {on}'"));
  EXPECT_THAT(verdict(tie_, head + "1 1\n"), HasSubstr("state 2: no action is chosen"));
  EXPECT_THAT(verdict(tie_, "Fully defined deterministic scheduler with 2 memory states:\n"),
              HasSubstr("has memory"));
  EXPECT_EQ(verdict(tie_, R"([{"s": 1, "c": [{"index": 2, "prob": 1}]}, {"s": 3, "c": "undefined"},
                              {"s": 2, "c": [{"index": 3, "prob": 1}]}])"),
            "pass");
}

TEST_F(Verdicts, ATheoremRefusesFlagsThatContradictItsResult) {
  write("zero.json", run("solve two_states.json --discount 0.9 --radius 0 --json").out);
  write("own.json", run("solve two_states.json --discount 0.9 --json").out);
  for (const std::string result : {"zero.json ", "own.json "}) {
    const std::string ask = "theorem two_states.json " + result;
    for (const std::string flag : {"--radius 0.2", "--support nominal", "--widen 0.1"})
      expect_refusal(ask + flag, flag + " contradicts the result");
    EXPECT_EQ(run(ask + "--radius 0 --support full").out, run(ask).out);
  }
  write("chance.json", run("solve irew.drn --reach target --json").out);
  EXPECT_EQ(run("theorem irew.drn chance.json").status, 0);
}

}  // namespace
}  // namespace rmdp::test::verdicts
