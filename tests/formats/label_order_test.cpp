// Files whose lines or lists are not in the model's order, or hold more than data.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"

namespace rmdp::test::label_order {
namespace {

using testing::HasSubstr;

class TwoNamedStates : public testing::Test {
 protected:
  /// At discount 1/2, a is worth 2 by staying and b is worth 1 by going.
  std::string model(const std::string& more = "") {
    return scratch_.write("model.csv",
                          "state,action,next,prob,reward\n"
                          "b,stay,b,1,0\nb,go,a,1,0\na,stay,a,1,1\na,go,b,1,0\n" +
                              more);
  }
  test::Run audit(const std::string& answer) {
    return run_rmdp(
        {"audit", model(), "--discount", "1/2", "--answer", scratch_.write("answer", answer)});
  }
  test::Run evaluate(const std::string& policy) {
    return run_rmdp({"solve", model(), "--discount", "1/2", "--json", "--policy",
                     scratch_.write("policy", policy)});
  }
  static std::string values(const test::Run& run) {
    return nlohmann::json::parse(run.out)["value"].dump();
  }

  Scratch scratch_;
};

TEST_F(TwoNamedStates, ALineThatIsCommentedOutIsNotData) {
  for (const char* comment : {"# c,stay,c,1,-5\n", "# checked, twice\n", "#note,,,,\n"}) {
    const auto run = run_rmdp({"solve", model(comment), "--discount", "1/2", "--json"});
    EXPECT_EQ(values(run), R"(["1","2"])") << comment;
  }
  const auto ambiguous = run_rmdp({"solve", model("#c,stay,c,1,-5\n")});
  EXPECT_EQ(ambiguous.status, 2);
  EXPECT_THAT(ambiguous.err, HasSubstr("line 6"));
  EXPECT_THAT(run_rmdp({"solve", model("\"#c\",stay,a,1,0\n")}).out, HasSubstr("3 states"));
}

TEST_F(TwoNamedStates, APolicyFollowsItsListOfStates) {
  for (const char* text : {R"({"states": ["a", "b"], "policy": ["stay", "go"]})",
                           R"({"states": ["a", "b"], "policy": [{"stay": 1}, "go"]})"}) {
    EXPECT_EQ(values(evaluate(text)), R"(["1","2"])");
    EXPECT_EQ(audit(text).status, 0);
  }
  EXPECT_THAT(evaluate(R"({"states": ["a", "c"], "policy": ["stay", "go"]})").err,
              HasSubstr("no state 'c'"));
  EXPECT_EQ(evaluate(R"({"states": ["a"], "policy": ["stay", "go"]})").status, 2);
}

TEST_F(TwoNamedStates, APolicyMayBeATable) {
  for (const char* text : {"state,action\na,stay\nb,go\n",
                           "\xEF\xBB\xBFMy policy\r\n\r\nPolicy;State\r\ngo;b\r\nstay;a",
                           ",s,a,prob\n0,a,stay,1.0\n1,b,go,1.0\n",
                           "\"state\"\t\"action\"\n\"1\"\t\"a\"\t\"stay\"\n\"2\"\t\"b\"\t\"go\"\n",
                           "state action value\na stay 7\nb go 7\n",
                           "Best action per state\nstate action\na stay\nb go\n",
                           "state,action,prob\na,stay,1\na,go,0\nb,stay,0\nb,go,1\n",
                           "idstate,idaction\n0.0,-1.0\na,stay\nb,go\n",
                           "idstate,idaction,value\n0,-1,0\na,stay,7\nb,go,7\n"}) {
    EXPECT_EQ(values(evaluate(text)), R"(["1","2"])") << text;
  }
  EXPECT_EQ(values(evaluate("state,action\na,stay\nb,stay\n")), R"(["0","2"])");
}

TEST_F(TwoNamedStates, APolicyTableMayLeaveOutAStateWithoutActions) {
  for (const std::string last : {"", "end,\n", "end,-1\n", "end,NA\n"}) {
    const std::string policy = scratch_.write("policy", "state,action\na,quit\nb,go\n" + last);
    const auto run = run_rmdp(
        {"solve", model("a,quit,end,1,6\n"), "--discount", "1/2", "--json", "--policy", policy});
    EXPECT_EQ(values(run), R"(["3","6","0"])") << last;
  }
}

TEST(PolicyTable, ALineWithActionMinusOneIsNotSkippedWhereThatActionIsReal) {
  Scratch scratch;
  const std::string model = scratch.write(
      "model.csv", "state,action,next,prob,reward\n1,-1,1,1,1\n1,1,3,1,2\n2,-1,2,1,3\n2,1,2,1,4\n");
  const std::string from_zero = scratch.write("policy.csv", "state,action\n0,-1\n1,1\n2,-1\n");
  for (const auto& [command, flag] : {std::pair("solve", "--policy"), {"audit", "--answer"}}) {
    const auto run = run_rmdp({command, model, "--discount", "1/2", flag, from_zero});
    EXPECT_EQ(run.status, 2) << command;
    EXPECT_THAT(run.err, HasSubstr("line 2: column 'state': the model has no state '0'"));
  }
}

TEST_F(TwoNamedStates, AFaultyPolicyTableIsRefusedWithItsCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"state,action\na,stay\n", "no line chooses an action for state \"b\""},
      {"state,action,prob\na,stay,1\nb,go,0\n", "no line chooses an action for state \"b\""},
      {"state,action,prob\na,stay,1\nb,go,\n", "column 'prob': the cell is empty"},
      {"state,action,policy\na,stay,go\nb,go,stay\n", "'policy' may hold the policy too"},
      {"choice\nstay\ngo\n", "such as state,action\n"},
      {"state,action\na,stay\nb,\n", "line 3: column 'action': the cell is empty"},
      {"state,action\na,stay\nb,run\n", "has no action 'run'"},
      {"state,action\na,stay\nb,go\nc,go\n", "no state 'c'"},
      {"state,action,weight\na,stay,0.5\na,go,0.5\nb,go,1\n", "state \"a\" is repeated"},
      {"state,action,prob\na,stay,0.5\nb,go,1\n", "write a mix in JSON"},
      {"action\ngo\n", "the policy has 1 item and the model has 2 states"},
      {"", "the file is empty"}};
  for (const auto& [text, cause] : cases) {
    const auto run = evaluate(text);
    EXPECT_EQ(run.status, 2) << text;
    EXPECT_THAT(run.err, HasSubstr(cause));
  }
}

TEST_F(TwoNamedStates, AnIndexThatDoesNotCountNamesTheStates) {
  EXPECT_EQ(audit(",value\na,2\nb,1\n").status, 0);
  EXPECT_EQ(audit(",value\na,1\nb,2\n").status, 1);
  EXPECT_EQ(audit("\"value\",\"action\"\n\"a\",2,\"stay\"\n\"b\",1,\"go\"\n").status, 0);
  EXPECT_EQ(audit(",value\n0,1\n1,2\n").status, 0);
  EXPECT_EQ(audit(",value\na,2\n").status, 1);
  EXPECT_THAT(audit(",value\n1,2\n0,1\n").err, HasSubstr("the index column"));
}

TEST_F(TwoNamedStates, ValuesUnderAnotherNameAreNotPassedOver) {
  const auto run = audit(R"({"V": [9, 9], "policy": ["go", "stay"]})");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, HasSubstr("the answer has 9"));
  EXPECT_THAT(audit(R"({"value": null, "policy": ["go", "stay"]})").out, HasSubstr("missing"));
}

TEST_F(TwoNamedStates, APassOnThePolicyAloneSaysSo) {
  const auto misspelt = audit("state,action,valeu\na,stay,9\nb,go,9\n");
  EXPECT_EQ(misspelt.status, 2);
  EXPECT_THAT(misspelt.err, HasSubstr("line 1: an answer has no column 'valeu'"));
  const auto other = audit("state,action,valid\na,stay,yes\nb,go,yes\n");
  EXPECT_EQ(other.status, 0);
  EXPECT_THAT(other.out, HasSubstr("not judged"));
  EXPECT_THAT(audit("state,value\na,2\nb,1\n").out, testing::Not(HasSubstr("not judged")));
}

TEST_F(TwoNamedStates, UnquotedDecimalCommasAreNotRowNames) {
  const auto split = audit("gain,value\n1,1,0\n2,2,0\n");
  EXPECT_EQ(split.status, 2);
  EXPECT_THAT(split.err, HasSubstr("decimal comma"));
  EXPECT_THAT(audit("state,value\na,2,0\nb,1,0\n").err, HasSubstr("a comma needs quotes"));
  for (const char* rows :
       {"state,value\n1,a,2\n2,b,1\n", "# state,value\na,2\n# state,value\nb,1\n"}) {
    EXPECT_EQ(audit(rows).status, 0) << rows;
  }
  // These are read too. Their values are right, and their gains belong to another question.
  for (const char* rows :
       {"gain,value\n1,1,1.0\n2,2,2.0\n", "gain,value\n\"1\",1,1\n\"2\",2,2\n"}) {
    EXPECT_EQ(audit(rows).status, 3) << rows;
    EXPECT_THAT(audit(rows).out,
                testing::ContainsRegex("value error +0\n.*the gain was not judged"));
  }
}

TEST_F(TwoNamedStates, AGainThatIsLostIsNotMadeUpByAnother) {
  const auto gains = [&](const std::string& answer) {
    return run_rmdp({"audit", model(), "--answer", scratch_.write("answer", answer)}).status;
  };
  for (const char* right :
       {"gain\n1\n", ",gain\n0,1\n", "Gains\n1\n", "#RESULTS!\n1\n1\n", "gain\n1\n\"\"\n1\n"}) {
    EXPECT_EQ(gains(right), 0) << right;
  }
  for (const char* lost : {"gain\n1\n#DIV/0!\n", "gain\n#NAME?\n1\n", "gain\n1\n\"\"\n"}) {
    EXPECT_EQ(gains(lost), 1) << lost;
  }
  EXPECT_EQ(gains("7.0+1j\n1\n"), 2);
}

TEST_F(TwoNamedStates, AMixWithAnActionThatIsNotThereFails) {
  EXPECT_EQ(audit(R"({"policy": {"a": {"stay": 1}, "b": "go"}})").status, 0);
  EXPECT_THAT(audit(R"({"policy": [{"go": 0.5, "fly": 0.5}, "stay"]})").out, HasSubstr("'fly'"));
  EXPECT_EQ(audit(R"({"policy": [{"go": 1}, null]})").status, 1);
  EXPECT_EQ(audit(R"({"policy": [{"go": 0.5, "stay": 0.5}, "stay"]})").status, 1);
}

TEST_F(TwoNamedStates, ALongWordIsNotCutWithinACharacter) {
  std::string word = "x";
  for (int i = 0; i < 40; ++i) word += "é";
  const auto run = audit(R"({"value": [")" + word + R"(", 1]})");
  EXPECT_THAT(run.err, HasSubstr("é...' is not a number"));
}

}  // namespace
}  // namespace rmdp::test::label_order
