// Intervals and labels, through each reader and writer. Expected values are closed forms.
#include "rmdp/error.hpp"
#include "rmdp/io.hpp"
#include "rmdp/learn.hpp"
#include "rmdp/structure.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::intervals {
namespace {

using testing::HasSubstr;
using Intervals = ForeignFiles;
using Labels = ForeignFiles;

// From state 0, state 1 has a chance from 0 to 1/2, and state 2 from 1/4 to 1/2. Nature can keep
// state 1 at 0, or raise it to twice the chance of state 2.
const std::string kJson = R"({"states": 3, "labels": {"init": [0], "goal": [1]}, "rows": [
  {"state": 0, "action": 0, "next": {"0": [0.25, 0.75], "1": [0, "1/2"], "2": [0.25, 0.5]}},
  {"state": 1, "action": 0, "next": {"1": 1}}, {"state": 2, "action": 0, "next": {"2": 1}}]})";
const std::string kMoves = "0 0 [0.25,0.75]\n0 1 [0,0.5]\n0 2 [0.25,0.5]\n1 1 [1,1]\n2 2 1\n";

TEST_F(Intervals, ComeFromEveryFormatAndSurviveConversion) {
  write("m.json", kJson);
  write("m.csv",
        "state,action,next,lower,upper\n0,0,0,.25,.75\n0,0,1,0,.5\n0,0,2,.25,.5\n1,0,1,1,1\n2,0,2,"
        "1,1\n");
  write("m.tra", "3 5\n" + kMoves);
  write("m.drn",
        "@type: DTMC\n@nr_states\n3\n@model\nstate 0\naction 0\n0 : [0.25, 0.75]\n"
        "1 : [0, 0.5]\n2 : [1/4, 1/2]\nstate 1\naction 0\n1 : 1\nstate 2\naction 0\n2 : [1, 1]\n");
  for (const std::string copy : {"copy.json", "copy.csv"}) {
    ASSERT_EQ(run("convert m.drn " + scratch_.path(copy)).status, 0);
  }
  for (const std::string name : {"m.json", "m.csv", "m.tra", "m.drn", "copy.json", "copy.csv"}) {
    EXPECT_EQ(solved(name + " --reach 1"), "0 1 0") << name;
    EXPECT_EQ(solved(name + " --reach 1 --nature best"), "2/3 1 0") << name;
  }
}

TEST_F(Intervals, ShowNatureTheTransitionRewardsUnderFullSupportToo) {
  write("m.json", R"({"states": 2, "rows": [
    {"state": 0, "action": 0, "next": {"0": [0.5, 1], "1": [0, 0.5]}, "transition_rewards": {"0": 4}},
    {"state": 1, "action": 0, "radius": 0.5, "next": {"0": 0.5, "1": 0.5}, "transition_rewards": {"0": 2}}]})");
  // The ball keeps its nominal reward 1 and stays, so v1 = 2; and v0 = 2 + (v0 + v1)/4.
  EXPECT_EQ(solved("m.json --discount 0.5 --support full"), "10/3 2");
}

TEST_F(Intervals, AreMadeByWidening) {
  write("m.csv", "state,action,next,p,reward\n0,0,1,0.05,0\n0,0,2,0.95,0\n");
  EXPECT_EQ(solved("m.csv --reach 1 --widen 0.1"), "0 1 0");
  EXPECT_EQ(solved("m.csv --reach 1 --widen 0.1 --nature best"), "3/20 1 0");
  EXPECT_EQ(solved("m.csv --reach 1 --widen 0"), "1/20 1 0");
  EXPECT_THAT(run("convert m.csv - --widen 0.1").out,
              HasSubstr(R"("1": ["0", "3/20"], "2": ["17/20", "1"])"));
  expect_refusal("solve m.csv --widen 0.1 --radius 0.1", "--widen: a model with a positive radius");
  expect_refusal("solve m.csv --widen 2", "--widen: 2 is not between 0 and 1");
}

TEST_F(Intervals, AreCentredOnTheRowOnceItSumsToOne) {
  write("m.csv", "state,action,next,p,reward\n0,0,1,0.3333,0\n0,0,2,0.6666,0\n");
  EXPECT_EQ(solved("m.csv --reach 1 --widen 0.1"), "7/30 1 0");
  EXPECT_EQ(solved("m.csv --reach 1 --widen 0.1 --nature best"), "13/30 1 0");
}

TEST_F(Intervals, ThatAreFaultyAreRefusedWithTheirPlace) {
  const auto refuse = [&](const std::string& row, const std::string& cause) {
    write("bad.json", "{\"states\": 2, \"rows\": [\n{\"state\": 0, \"action\": 0, " + row + "}]}");
    expect_refusal("solve bad.json", cause);
    expect_refusal("solve bad.json", "bad.json: line 2");
  };
  refuse(R"("next": {"0": [0.6, 0.7], "1": [0.5, 1]})", "lower ends sum to 1.1");
  refuse(R"("next": {"0": [0, 0.4], "1": [0, 0.5]})", "upper ends sum to 0.9");
  refuse(R"("next": {"0": [0.7, 0.6], "1": [0, 1]})", "lower end above its upper end");
  refuse(R"("next": {"0": [0, 1.5]})", "within 0 and 1");
  refuse(R"("radius": 0.1, "next": {"0": [0, 1], "1": [0, 1]})", "a positive radius");
  refuse(R"("reward": [0, 1], "next": {"0": 1})", "rewards that are intervals");
  write("m.json", kJson);
  expect_refusal("solve m.json --radius 0.1", "--radius: a model with intervals");
  expect_refusal("solve m.json --widen 0.1", "has intervals already");
  write("m.tra", "3 5\n" + kMoves);
  write("m.srew", "3 1\n0 [1,2]\n");
  expect_refusal("solve m.tra", "rewards that are intervals");
  write("half.csv", "state,action,next,lower,reward\n0,0,0,1,0\n");
  expect_refusal("solve half.csv", "both the columns 'lower' and 'upper'");
}

TEST_F(Intervals, AreRefusedByThePapersClaimsAndAlgorithms) {
  write("m.json", kJson);
  expect_refusal("check m.json", "the model has intervals");
  expect_refusal("learn m.json --algorithm agnostic --samples 100 --epsilon 0.1",
                 "the model has intervals");
  write("case.json", R"({"format": "rmdp-case/1", "claim": "lemma-9", "model": )" + kJson + "}");
  expect_refusal("claims --replay case.json", "the model has intervals");
  const Model model = parse_model(kJson);
  EXPECT_THROW(draw_samples(model, 10, 0), InputError);
  EXPECT_THROW(optimal_span(model, solve(model)), InputError);
}

TEST(IntervalRows, CanBeClosedOnlyWhereTheEndsAllow) {
  const auto verdict = [](const Rational& least_exit, const Rational& most_stay) {
    ModelBuilder builder(2);
    for (Index s = 0; s < 2; ++s) {
      builder.add(s, {0, {{s, 0, 0, Bounds{0, most_stay}}, {1 - s, 0, 0, Bounds{least_exit, 1}}}});
    }
    return test_unichain(builder.build()).verdict;
  };
  EXPECT_EQ(verdict(0, 1), Unichain::Verdict::violated);
  EXPECT_EQ(verdict(Rational(1, 1000), 1), Unichain::Verdict::holds);
  EXPECT_EQ(verdict(0, Rational(999, 1000)), Unichain::Verdict::holds);
}

TEST_F(Labels, ComeFromEveryFormatThatHasThem) {
  const std::string moves = "3 3\n0 1 1\n1 2 1\n2 2 1\n";
  write("prism.tra", moves);
  write("prism.lab", "0=\"init\" 1=\"deadlock\" 2=\"goal\"\n1: 0 2\n2: 2\n");
  write("storm.tra", moves);
  write("storm.lab", "#DECLARATION\ninit deadlock goal\n#END\n1 init goal\n2 goal\n");
  write("m.drn",
        "@type: DTMC\n@nr_states\n3\n@model\nstate 0\naction 0\n1 : 1\n"
        "state 1 init goal\naction 0\n2 : 1\nstate 2 goal\naction 0\n2 : 1\n");
  for (const std::string name : {"prism.tra", "storm.tra", "m.drn"}) {
    const auto labels = nlohmann::json::parse(run("convert " + name + " -").out)["labels"];
    EXPECT_EQ(labels["init"], nlohmann::json({1})) << name;
    EXPECT_EQ(labels["goal"], nlohmann::json({1, 2})) << name;
    EXPECT_THAT(run("solve " + name).out, testing::ContainsRegex("exactly\n1 \\(init\\) ")) << name;
  }
  write("marked.tra", "3 3\n- 2 1\n0 1 1\n1 2 1\n2 2 1\n");
  EXPECT_THAT(run("convert marked.tra -").out, HasSubstr(R"("init": [2])"));
  EXPECT_THAT(run("convert m.drn " + scratch_.path("m.csv")).err,
              HasSubstr("cannot hold the labels"));
}

TEST_F(Labels, ThatAreFaultyFailOnlyTheQuestionsThatUseThem) {
  write("m.tra", "2 2\n0 1 1\n1 1 1\n");
  write("m.lab", "0=\"init\" 1=\"goal\"\n1: 1\n7: 1\n");
  EXPECT_EQ(solved("m.tra"), "0 0");
  EXPECT_THAT(run("solve m.tra").err, HasSubstr("m.lab: line 3"));
  expect_refusal("solve m.tra --reach goal", "no labels");
}

TEST(StateSets, AreLabelsJoinedOrLists) {
  ModelBuilder builder(4);
  for (Index s = 0; s < 4; ++s) builder.add(s, {0, {{s, 1}}});
  const Model model = builder.label("a", {0, 1}).label("b", {2, 1}).label("none", {}).build();
  const std::map<std::string, std::vector<Index>> sets = {
      {"a", {0, 1}},     {"a&b", {1}}, {"a & !b", {0}}, {"!a&!b", {3}}, {"a|b", {0, 1, 2}},
      {"\"b\"", {1, 2}}, {"none", {}}, {"3,0", {0, 3}}, {"2", {2}}};
  for (const auto& [text, states] : sets) EXPECT_EQ(parse_states(model, text), states) << text;
  for (const char* text : {"c", "a&", "", "4", "a,b", "1,,2"}) {
    EXPECT_THROW(parse_states(model, text), InputError) << text;
  }
}

}  // namespace
}  // namespace rmdp::test::intervals
