// Answers and policies in other tools' forms. At discount 0.9 the model of two states has the
// values 1825/43 and 1550/43, under the policy 1, 0.
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::foreign_answers {
namespace {

using testing::HasSubstr;
using testing::Not;

class Answers : public ForeignFiles {
 protected:
  test::Run audit(const std::string& text, const std::string& flags = "--discount 0.9") {
    write("answer", text);
    return run("audit two_states.json --tolerance 1e-3 --answer answer " + flags);
  }
};

TEST_F(Answers, AFormServesAsAnAnswerAndAsAPolicy) {
  for (const char* text :
       {R"({"sigma": [1, 0], "v": [42.442, 36.047], "num_iter": 3})",
        R"({"policy": {"1": 0, "0": 1}})",
        R"([{"state": 1, "action": 0, "U": 36.047}, {"state": 0, "action": 1, "U": 42.442}])",
        R"({"state": {"a": 1, "b": 0}, "action": {"b": 1, "a": 0}})",
        R"({"state": [1, 0], "pi": [0, 1]})", "action\n1\n0\n",
        "state,action,prob\n0,0,0\n0,1,1\n1,0,1\n1,1,0\n"}) {
    EXPECT_EQ(audit(text).status, 0) << text;
    EXPECT_EQ(solved("two_states.json --discount 0.9 --policy answer"), "1825/43 1550/43") << text;
  }
}

TEST_F(Answers, TwoColumnsAreNotOneCalledStateValue) {
  for (const char* text :
       {"state;value\n0;42,4419\n1;36,0465\n", "state\tvalue\n1\t36.047\n0\t42.442\n",
        "State Value\n42.442\n36.047\n"}) {
    EXPECT_EQ(audit(text).status, 0) << text;
  }
}

TEST_F(Answers, EntriesWithoutANameAreWhatIsAskedFor) {
  for (const char* text :
       {"1\n0\n", "1.0 0.0\n", "1,0", "1.000000000000000000e+00\n0.000000000000000000e+00\n",
        R"({"1": 0, "0": 1})", "1=0\n0=1\n"}) {
    write("policy", text);
    EXPECT_EQ(solved("two_states.json --discount 0.9 --policy policy"), "1825/43 1550/43") << text;
  }
  for (const char* text : {R"({"1": 36.047, "0": 42.442})", "1:(x=1)=36.047\n0:(x=0)=42.442\n",
                           "0=42.442\n1=36.047\n"}) {
    EXPECT_EQ(audit(text).status, 0) << text;
  }
  EXPECT_THAT(audit("0=1\n1=0\n").err, HasSubstr("may be actions or values"));
  EXPECT_THAT(audit("(0)=a\n(1)=b\n").err, HasSubstr("states=false"));
}

TEST_F(Answers, AStrategyGivesNamesOrIndices) {
  write("m.csv", "s,a,next,p,r\n0,stay,0,1,1\n0,go,1,1,0\n1,rest,1,1,4\n");
  for (const auto& [text, gains] :
       {std::pair("0=go\n", "4 4"), {"0=0\n1=0\n", "1 4"}, {"0=1\n1=\n", "4 4"}}) {
    write("m.strat", text);
    EXPECT_EQ(solved("m.csv --policy m.strat"), gains) << text;
  }
  write("m.strat", "1=rest\n");
  expect_refusal("solve m.csv --policy m.strat", "no line chooses an action for state 0");
}

TEST_F(Answers, AStrategyFindsChoicesThatAreLabelledByNumber) {
  write("m.tra", "2 5 5\n0 0 0 1 w\n0 1 0 1 w\n0 2 1 1 go\n0 3 0 1\n1 0 1 1\n");
  write("m.srew", "2 1\n1 1\n");
  for (const auto& [text, gains] : {std::pair("0=go\n1=\n", "1 1"), {"0=\n1=\n", "0 1"}}) {
    write("m.strat", text);
    EXPECT_EQ(solved("m.tra --policy m.strat"), gains) << text;
  }
  write("m.strat", "0=w\n");
  expect_refusal("solve m.tra --policy m.strat", "state 0 has 2 choices called 'w'");
  write("m.strat", "0=go\n1=other\n");
  expect_refusal("solve m.tra --policy m.strat", "state 1 has no action 'other'");
}

TEST_F(Answers, WhatDescribesTheRunIsNoPolicy) {
  for (const std::string more : {R"("states": 2, "actions": 2)", R"("actions": [0, 1])",
                                 R"("strategy": "greedy")", R"("sigma": [0.1, 0.1])"}) {
    EXPECT_EQ(audit(R"({"value": [42.442, 36.047], )" + more + "}").status, 0) << more;
  }
}

TEST_F(Answers, ALoneNumberMayBeTheGain) {
  EXPECT_EQ(audit(R"({"policy": [1, 0], "J": 1})", "").status, 3);
  EXPECT_EQ(audit(R"({"policy": [1, 0], "avg_reward": 1})", "").status, 1);
  EXPECT_EQ(audit(R"({"policy": [1, 0], "iterations": 9})", "").status, 0);
}

TEST_F(Answers, NumbersUnderAnUnknownNameKeepARightPolicyFromPassing) {
  ASSERT_TRUE(python("np.savez('a', policy=[1, 0], J=[1, 2.5])"));
  EXPECT_EQ(run("audit two_states.json --discount 0.9 --answer a.npz").status, 3);
  for (const char* text :
       {"state,action,worth\n0,1,1\n1,0,2\n", "state,action,x\n0,1,1\n1,0,2\n",
        "state,action,\n0,1,7\n1,0,9\n", R"({"policy": [1, 0], "J": [1, 2]})",
        R"({"policy": [1, 0], "grid": [[[1], [2]]]})", "state,action,J\n0,1,nan\n1,0,inf\n",
        R"({"policy": [1, 0], "result": {"value": ["1", "2"]}})",
        R"([{"action": 1, "J": 1}, {"action": 0, "J": 2}])"}) {
    const test::Run done = audit(text);
    EXPECT_EQ(done.status, 3) << text;
    EXPECT_THAT(done.out, HasSubstr("holds numbers"));
  }
  EXPECT_EQ(audit("state,action,worth\n0,0,1\n1,0,2\n").status, 1);
  EXPECT_EQ(audit(R"({"policy": [1, 0], "seconds": 0.1, "residuals": [1, 0.1, 0.01]})").status, 0);
  EXPECT_EQ(audit("state,value,worth\n0,42.442,1\n1,36.047,2\n").status, 0);
}

TEST_F(Answers, TwoReadingsAreRefused) {
  EXPECT_THAT(audit("id,action\n1,0\n0,1\n").err, HasSubstr("the column 'id' may name the states"));
  EXPECT_THAT(audit("action,probability\n1,0.5\n0,0.5\n").err, HasSubstr("write a mix"));
  EXPECT_THAT(audit(R"([{"action": 1, "prob": 0.5}, {"action": 0}])").err,
              HasSubstr("write a mix"));
  EXPECT_THAT(audit("0\n42.442\n36.047\n").err, HasSubstr("the header that pandas gives"));
  EXPECT_THAT(audit("0:(x=0)=42.442\n").err, HasSubstr("omits zeros"));
  EXPECT_EQ(audit(R"([{"s": 0, "action": 1}, {"s": 1, "action": 0, "value": 3}])").status, 1);
  EXPECT_THAT(audit(R"({"V": [1, 2], "values": [3, 4]})").err, HasSubstr("both mean 'value'"));
  EXPECT_THAT(audit(R"({"states": [1], "value": [42.442, 36.047]})").err,
              HasSubstr("'states' has 1"));
}

TEST_F(Answers, ValueIterationThatStoppedEarlyIsNamed) {
  // By hand: one sweep gives each state's best reward; in place, state 1 then sees 10 in state 0.
  const std::pair<const char*, const char*> stopped[] = {
      {"[10, 2]", "value iteration from 0, stopped after 1 sweep\n"},
      {"[11.8, 6.56]", "value iteration from 0, stopped after 2 sweeps"},
      {"[10, 6.2]", "in place (Gauss-Seidel) from 0, stopped after 1 sweep\n"}};
  for (const auto& [text, diagnosis] : stopped) {
    EXPECT_THAT(audit(text).out, testing::AllOf(HasSubstr(diagnosis), Not(HasSubstr("costs"))));
  }
  EXPECT_THAT(audit("[5, -1]", "--discount 0.9 --minimize").out, HasSubstr("after 1 sweep"));
  EXPECT_THAT(audit("[2, 5.4]", "").out,
              HasSubstr("the last rise of value iteration from 0, stopped after 2 sweeps"));
  EXPECT_THAT(audit("[41.4419, 35.0465]").out,
              testing::AllOf(HasSubstr("constant shift"), Not(HasSubstr("from 0"))));
}

TEST_F(Answers, OneSweepIsNotTakenForCosts) {
  // As costs the values are 0, which is within 1 of the answer, beside an error of 99.
  write("m.csv", "s,a,next,p,r\n0,stay,0,1,1\n0,quit,1,1,0\n1,stay,1,1,0\n");
  write("answer", "[1, 0]");
  const std::string report = run("audit m.csv --discount 0.99 --answer answer").out;
  EXPECT_THAT(report, testing::AllOf(HasSubstr("after 1 sweep"), Not(HasSubstr("costs"))));
}

}  // namespace
}  // namespace rmdp::test::foreign_answers
