// Properties and the flags of the same questions, through the command. The bridge's values are by
// hand: the ford gives 7/10 at once, and the bridge gives x = 1/2 + 2x/5, or 5/6, in the long run.
#include "rmdp/number.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::property_command {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::StartsWith;
using Words = std::vector<std::string>;

class Properties : public ForeignFiles {
 protected:
  Properties() {
    write("bridge.json", read_file(source_dir() / "examples/bridge.json"));
    write("two.tra", "2 2\n0 1 1\n1 1 1\n");
    write("two.lab", "0=\"init\" 1=\"goal\"\n0: 0\n1: 1\n");
    write("two1.srew", "# Reward structure \"time\"\n2 1\n0 3\n");
    write("two2.srew", "# Reward structure \"cost\"\n2 1\n0 5\n");
  }

  [[nodiscard]] test::Run ask(const std::string& model, const std::string& property,
                              const Words& flags = {}) const {
    Words words = {"solve", scratch_.path(model), "--property", property};
    words.insert(words.end(), flags.begin(), flags.end());
    return run_rmdp(words);
  }

  [[nodiscard]] std::string first_value(const std::string& arguments) const {
    const std::string values = solved(arguments);
    return values.substr(0, values.find(' '));
  }
};

TEST_F(Properties, HaveTheModelCheckersMeaningWhereTheFlagsHaveAnother) {
  EXPECT_EQ(first_value(R"(may_miss.drn --property R=?[F"goal"])"), "inf");
  EXPECT_EQ(first_value(R"(wait_or_go.drn --property Rmin=?[F"goal"])"), "4");
  EXPECT_EQ(first_value(R"(cheap_dead_end.drn --property Rmin=?[F"goal"])"), "5");
  EXPECT_EQ(first_value(R"(interval_chain.drn --property Pmin=?[F"goal"])"), "1/5");
  EXPECT_EQ(first_value(R"(interval_chain.drn --property Pmax=?[F"goal"])"), "3/5");
  expect_refusal(R"(solve interval_chain.drn --property P=?[F"goal"])", "nature has a choice");
}

TEST_F(Properties, AThresholdIsHeldAgainstTheWorstCaseOfConsensus) {
  const auto archive = shared_dir() / "public/benchmarks.tar.xz";
  if (!exists(archive)) GTEST_SKIP() << archive << " is absent";
  ASSERT_EQ(run_program({"/bin/tar", "-xf", archive, "-C", scratch_.path(""), "--wildcards",
                         "*/consensus2_16_int.*"})
                .status,
            0);
  const test::Run done =
      ask("benchmarks/consensus2_16_int.tra", R"(P>=0.5 [F "target"])", {"--json"});
  EXPECT_EQ(done.status, 1) << done.err;
  const json result = json::parse(done.out);
  EXPECT_EQ(result["verdict"], "refuted");
  EXPECT_NEAR(to_double(parse_number(result["value"][1016].get<std::string>())), 0.206, 0.0005);
}

TEST_F(Properties, ThresholdsSetTheExitStatusAndTiesAreExact) {
  const std::map<std::string, bool> holds = {
      {"P>=0.7", true}, {"P>0.7", false},       {"P>=0.75", false},  {"P<=5/6", true},
      {"P<5/6", false}, {"P<=0.8", false},      {"Pmax>=5/6", true}, {"P>0.7-1e-60", true},
      {"P>=0", true},   {"P<=5/6-1e-60", false}};
  for (const char* const arithmetic : {"exact", "mpfr", "double"}) {
    for (const auto& [head, truth] : holds) {
      SCOPED_TRACE(head + " " + arithmetic);
      const test::Run done =
          ask("bridge.json", head + " [F \"goal\"]", {"--json", "--arith", arithmetic});
      ASSERT_EQ(done.status, truth ? 0 : 1) << done.err;
      EXPECT_EQ(json::parse(done.out)["verdict"], truth ? "holds" : "refuted");
      EXPECT_EQ(
          run_verify({scratch_.path("bridge.json"), scratch_.write("r.json", done.out)}).status, 0);
    }
  }
  EXPECT_EQ(run(R"(solve may_miss.drn --property R>1e100[F"goal"])").status, 0);
  EXPECT_EQ(run(R"(solve may_miss.drn --property R<=1e100[F"goal"])").status, 1);
  write("no_init.csv", "state,action,next,probability,reward\n0,0,0,1,1\n");
  expect_refusal("solve no_init.csv --property R>=1[S]", "no state has the label \"init\"");
}

TEST_F(Properties, GoWithTheFlagsOfAModelAndOfAccuracyAlone) {
  EXPECT_EQ(first_value(R"(bridge.json --property Pmaxmin=?[F"goal"] --widen 0.1)"), "2/3");
  EXPECT_EQ(first_value(R"(bridge.json --property Pmax=?[F<=k"goal"] --const k=3 --relative)"),
            "39/50");
  write("ford.json", R"(["ford", "walk", "rest", "drift"])");
  EXPECT_EQ(first_value(R"(bridge.json --property P=?[F"goal"] --policy ford.json)"), "7/10");
  for (const std::string flag : {"--minimize", "--discount 0.9", "--horizon 2", "--until goal",
                                 "--nature worst", "--average", "--stay goal"}) {
    expect_refusal("solve bridge.json --property Rmax=?[C] " + flag, "does not go with --property");
  }
  expect_refusal("solve bridge.json --const k=1", "--const needs a property");
  write("named.json", R"({"states": 1, "discount": 0.5, "rows": [
    {"state": 0, "action": 0, "reward": 1, "next": {"0": 1}}]})");
  EXPECT_EQ(solved("named.json --property R=?[S]"), "1");
  EXPECT_EQ(solved("named.json --property R=?[C<=3]"), "3");
  EXPECT_EQ(solved("named.json --property R=?[C]"), "inf");
}

TEST_F(Properties, ChooseTheRewardStructure) {
  EXPECT_EQ(solved(R"(two.tra --property R=?[F"goal"])"), "3 0");
  EXPECT_EQ(solved(R"(two.tra --property R{"cost"}=?[F"goal"])"), "5 0");
  EXPECT_EQ(solved(R"(two.tra --property R{2}=?[C])"), "5 0");
  EXPECT_EQ(solved(R"(two.tra --property R=?[C] --reward cost)"), "5 0");
  EXPECT_EQ(solved(R"(two.tra --property P=?[X"goal"])"), "1 1");
  const std::string both =
      "@type: DTMC\n@parameters\n\n@reward_models\ncost time\n@nr_states\n1\n@model\n"
      "state 0 [5, 3] init\n\taction 0\n\t\t0 : 1\n";
  write("storm.drn", both);
  write("prism.drn", "// Exported by PRISM\n" + both);
  EXPECT_EQ(solved("prism.drn --property R=?[S]"), "3");
  EXPECT_EQ(solved("prism.drn --property R{2}=?[S]"), "5");
  expect_refusal("solve storm.drn --property R=?[S]", "2 reward structures");
  expect_refusal(R"(solve two.tra --property R{"time"}=?[C] --reward cost)", "read with 'cost'");
  expect_refusal(R"(solve two.tra --property R{"fuel"}=?[C])", "1 'time', 2 'cost'");
  expect_refusal(R"(solve two.tra --property R{"2"}=?[C])", "read with 'cost'");
}

TEST_F(Properties, EachOfAFileIsAnsweredThoughOthersAreRefused) {
  const std::string good = "R{\"cost\"}=? [C]\nR=? [C]\n\"sure\": P>=1 [F \"goal\"]\n";
  write("good.props", good);
  EXPECT_EQ(run("solve two.tra --properties good.props").out,
            "R{\"cost\"}=? [C]  5 (exactly) in state 0, the initial state\n"
            "R=? [C]  3 (exactly) in state 0, the initial state\n"
            "\"sure\": P>=1 [F \"goal\"]  holds: 1 (exactly) in state 0, the initial state\n");
  EXPECT_EQ(run("solve two.tra --properties good.props").status, 0);

  const std::string bad = "R{\"fuel\"}=? [C]\nP=? [G F \"goal\"]\n";
  write("bad.props", bad + good);
  const test::Run done = run("solve two.tra --properties bad.props --json");
  EXPECT_EQ(done.status, 2);
  const json results = json::parse(done.out).at("results");
  ASSERT_EQ(results.size(), 5);
  EXPECT_THAT(results[0]["error"], HasSubstr("'fuel'"));
  EXPECT_THAT(results[1]["error"], HasSubstr("bad.props: line 2, column 8: LTL"));
  EXPECT_EQ(results[1]["property"], "P=? [G F \"goal\"]");
  EXPECT_EQ(results[2]["value"][0], "5");
  EXPECT_EQ(results[4]["verdict"], "holds");
  ASSERT_EQ(run("convert two.tra --reward cost " + scratch_.path("two.json")).status, 0);
  const auto checked = [&](const json& result) {
    return run_verify({scratch_.path("two.json"), scratch_.write("r.json", result.dump())}).status;
  };
  EXPECT_EQ(checked(results[2]), 0);
  EXPECT_EQ(checked(results[3]), 1);

  write("worse.props", bad + "R<3 [C]\n");
  EXPECT_EQ(run("solve two.tra --properties worse.props").status, 1);
  expect_refusal("solve absent.tra --properties good.props", "absent.tra");
  expect_refusal("solve two.tra --properties good.props --digits x", "--digits");
}

TEST_F(Properties, AModelFromAPipeIsReadOnce) {
  write("m.props", "Pmax=? [F \"goal\"]\nRmin=? [C<=1]\nRmax=? [C<=1]\n");
  const test::Run done = run_rmdp({"solve", "-", "--properties", scratch_.path("m.props")},
                                  read_file(scratch_.path("bridge.json")));
  EXPECT_EQ(done.status, 0) << done.out << done.err;
  EXPECT_THAT(done.out, HasSubstr("(exactly 5/6)"));
}

TEST_F(Properties, TheReportSaysWhatWasAsked) {
  const std::map<std::string, std::string> titles = {
      {"--reach goal --horizon 3", "Greatest chance of reaching goal (1 state) within 3 steps\n"},
      {"--horizon 1 --discount 0.5 --minimize", "Optimal total cost over 1 step at discount 0.5\n"},
      {"--arrive across,river", "Optimal total reward to arrive in across,river (2 states), inf"},
      {"--stay !goal", "Greatest chance of staying in !goal (3 states) for ever\n"},
      {"--occupy goal", "Greatest long-run share of time in goal (1 state)\n"},
      {"--occupy goal --horizon 2", "Greatest chance of being in goal (1 state) after 2 steps\n"}};
  for (const auto& [flags, title] : titles)
    EXPECT_THAT(run("solve bridge.json " + flags).out, StartsWith(title));
  EXPECT_THAT(
      ask("bridge.json", R"(P>=0.65 [!"deadlock" U "goal"])", {"--widen", "0.1"}).out,
      StartsWith("verdict  refuted: P>=0.65 [!\"deadlock\" U \"goal\"]\n"
                 "Least chance of reaching \"goal\" (1 state), where nature minimises\n"
                 "  value      0.600000000000 (exactly 3/5) in state \"bank\", the initial state\n"
                 "  threshold  at least 0.65 in every initial state\n"));
  EXPECT_THAT(ask("two.tra", R"(P=? [!"init" U "goal"])").out,
              HasSubstr("avoiding \"init\" (1 state)"));
  EXPECT_THAT(ask("two.tra", "R=? [C]").out, HasSubstr("The total reward \"time\"\n"));
}

// With three steps left the bridge is better, and with fewer the ford is.
TEST_F(Properties, TheReportShowsAPolicysChanges) {
  const std::string command = "solve bridge.json --reach goal --horizon 3";
  EXPECT_THAT(run(command).out, HasSubstr("depends on the step"));
  EXPECT_THAT(run(command).out, testing::ContainsRegex("bank \\(init\\) +bridge"));
  EXPECT_THAT(run(command + " --long").out, testing::ContainsRegex("\n +1 +bank +ford\n"));
}

TEST_F(Properties, AreAudited) {
  write("right.json", R"({"value": [4, 0]})");
  write("wrong.json", R"({"value": [0, 0]})");
  const std::string audit = R"(audit wait_or_go.drn --property Rmin=?[F"goal"] --answer )";
  EXPECT_EQ(run(audit + "right.json").status, 0);
  EXPECT_EQ(run(audit + "wrong.json").status, 1);

  const auto campaign = [](const std::string& property, const std::string& flags) {
    return run_rmdp({"audit", "--cases", "20", "--shrink-runs", "5", "--no-diagnosis", "--property",
                     property, "--solver",
                     (binary_dir() / "rmdp").string() + " solve {model} --json " + flags});
  };
  const std::string until = R"(Pmaxmin=? [!"trap" U<=3 "goal"])";
  EXPECT_EQ(campaign(until, "--property '" + until + "'").status, 0);
  EXPECT_EQ(campaign(until, "--reach {reach} --avoid {avoid} --horizon {horizon}").status, 0);
  EXPECT_EQ(campaign(until, "--reach {reach} --avoid {avoid} --horizon 2").status, 1);
  EXPECT_THAT(campaign(R"(Pmax=? [G !"trap"])", "").err, HasSubstr("each set is one label"));
}

}  // namespace
}  // namespace rmdp::test::property_command
