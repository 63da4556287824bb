// The files of PRISM and Storm: what they mean, and what is refused.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"
#include "tests/support/rows.hpp"

namespace rmdp::checker_formats_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using Notices = std::vector<std::string>;
using Pairs = std::vector<std::pair<std::string, std::string>>;

/// Writes the files, and reads the first.
std::string read(const Pairs& files, const std::string& reward = "", Notices* notices = nullptr) {
  const test::Scratch scratch;
  for (const auto& [name, text] : files) scratch.write(name, text);
  return test::rows(read_model(scratch.path(files[0].first), {.reward = reward}, notices));
}

void expect_refusal(const Pairs& files, const std::string& message,
                    const std::string& reward = "") {
  EXPECT_THAT([&] { read(files, reward); }, ThrowsMessage<InputError>(HasSubstr(message)));
}

const std::string kDrn = R"(// a comment
@type: MDP
@value_type: double-interval
@parameters

@placeholders
$0 : 1/4
@reward_models
time cost
@nr_states
2
@nr_choices
4
@model
state 0 init "a [b]" [1, 0.5]
//[x=0]
	action go [[2, 2], 0]
		1 : [0.75, 3/4]
		0 : $0
	action stay
		0 : 0.5
		0 : 0.5
state 1 [0, -1] done
	action go [0, 3]
		0 : 1
	action go
		1:1
)";

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

TEST(DrnModel, AddsStateAndActionRewardsOfTheChosenStructure) {
  EXPECT_EQ(read({{"m.drn", kDrn}}, "time"),
            "0 go 3 0 0:1/4 1:3/4;0 stay 1 0 0:1;1 0 0 0 0:1;1 1 0 0 1:1;");
  const std::string cost = "0 go 1/2 0 0:1/4 1:3/4;0 stay 1/2 0 0:1;1 0 2 0 0:1;1 1 -1 0 1:1;";
  EXPECT_EQ(read({{"m.drn", kDrn}}, "cost"), cost);
  EXPECT_EQ(read({{"known-by-content", kDrn}}, "2"), cost);
  EXPECT_EQ(read({{"m.drn", replaced(kDrn, "time cost", " cost ")}}, "cost"), cost);
  EXPECT_EQ(read({{"m.drn", replaced(kDrn, "time cost", "  time  cost  ")}}, "cost"), cost);
  expect_refusal({{"m.drn", kDrn}}, "with --reward: 1 'time', 2 'cost'");
  expect_refusal({{"m.drn", kDrn}}, "--reward '3': the model has 2 reward structures", "3");
}

TEST(DrnModel, TakesAChainWithoutActionsOrRewards) {
  Notices notices;
  EXPECT_EQ(read({{"m.drn", "@type: DTMC\n@nr_states\n2\n@model\nstate 0\n1 : 1\nstate 1\n"}}, "",
                 &notices),
            "0 0 0 0 1:1;1 -1 0 0 1:1;");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("no rewards"), HasSubstr("state 1 has no actions")));
}

TEST(DrnModel, RefusesWithThePlaceAndTheCause) {
  const std::vector<std::array<std::string, 3>> changes = {
      {"3/4]", "0.7]", "line 18: the interval [0.75, 0.7] has its lower end above"},
      {"[2, 2]", "[2, 3]", "proper interval"},
      {"MDP", "CTMC", "line 2: the model type 'CTMC' is in continuous time"},
      {"MDP", "Markov Automaton", "continuous time"},
      {"MDP", "POMDP", "partially observable"},
      {"MDP", "DTMC", "line 20: a state of a DTMC has one action"},
      {"init", "!2", "continuous time"},
      {"@parameters\n", "@parameters\np q", "line 5: the model has parameters"},
      {"double-interval", "parametric", "parameters"},
      {"1:1", "1 : 1-p", "parameters"},
      {"1:1", "1 : $1", "'$1' is not defined"},
      {"1:1", "2 : 1", "there is no state 2"},
      {"1:1", "1 : -1", "negative"},
      {"1:1", "", "state 1, action 1: the probabilities sum to 0"},
      {"1:1", "1 1", "expected 'state', 'action' or"},
      {"state 1", "state 0", "expected state 1, not 0"},
      {"[0, 3]", "[0]", "the list has 1 reward and the model has 2"},
      {"[0, 3]", "[0, 3", "no closing ']'"},
      {"\n2\n", "\n3\n", "declares 3 states and holds 2"},
      {"\n2\n", "\n99999999999\n", "limit"},
      {"\n2\n", "\n2\n2\n", "second value"},
      {"\n4\n", "\n5\n", "declares 5 choices and holds 4"},
      {"@nr_choices", "@nr_choice", "did you mean '@nr_choices'"}};
  for (const auto& [from, to, message] : changes) {
    expect_refusal({{"m.drn", replaced(kDrn, from, to)}}, message, "time");
  }
}

const std::string kMoves = "0 1 0 1 stay\n0 0 0 1/4 go\n0 0 1 .75 go\n1 0 0 [1,1]\n";
const std::string kPrism = "# Transitions (MDP)\n2 3 4\n- - 0 -\n" + kMoves;

TEST(ExplicitModel, MeansTheSameFromPrismAndStorm) {
  const std::string expected = "0 go 2 0 0:1/4 1:3/4+5;0 stay 9 0 0:1;1 0 0 0 0:1;";
  EXPECT_EQ(read({{"m.tra", kPrism},
                  {"m.srew", "# Reward structure \"r\"\n# State rewards\n2 1\n0 2\n"},
                  {"m.trew", "2 3 2\n0 0 1 5\n0 1 0 7\n"}}),
            expected);
  EXPECT_EQ(
      read({{"m.tra", "mdp\n" + kMoves}, {"m.srew", "0 2\n"}, {"m.trew", "0 0 1 5\r\n0 1 0 7"}}),
      expected);
}

TEST(ExplicitModel, LetsADeadlockEarnItsStateReward) {
  Notices notices;
  EXPECT_EQ(read({{"m.tra", "dtmc\n0 1 0.5 a\n0 2 0.25\n0 2 0.25 b\n"}, {"m.srew", "1 3\n"}}, "",
                 &notices),
            "0 0 0 0 1:1/2 2:1/2;1 0 3 0 1:1;2 -1 0 0 2:1;");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("self-loop"), HasSubstr("state 2 has no actions")));
}

TEST(ExplicitModel, PicksAmongNumberedRewardFiles) {
  Pairs files = {{"m.tra", "1 1\n0 0 1\n"},
                 {"m1.srew", "# Reward structure \"time\"\n1 1\n0 1\n"},
                 {"m2.trew", "# Reward structure \"cost\"\n1 1\n0 0 2\n"}};
  EXPECT_EQ(read(files, "1"), "0 0 1 0 0:1;");
  EXPECT_EQ(read(files, "cost"), "0 0 2 0 0:1;");
  expect_refusal(files, "1 'time', 2 'cost'");
  files.emplace_back("m1.tra", "");
  Notices notices;
  EXPECT_EQ(read(files, "", &notices), "0 0 0 0 0:1;");
  EXPECT_THAT(notices, ElementsAre(HasSubstr("all rewards are 0")));
}

TEST(ExplicitModel, TakesRewardFilesByFlag) {
  const test::Scratch scratch;
  const std::string model = scratch.write("m.tra", "dtmc\n0 0 1\n");
  scratch.write("m.trew", "0 0 100\n");
  const std::string rewards = scratch.write("other.rew", "0 7\n");
  const test::Run run = test::run_rmdp({"solve", model, "--state-rewards", rewards, "--json"});
  EXPECT_EQ(nlohmann::json::parse(run.out)["gain"][0], "7");
  EXPECT_THAT(run.err, HasSubstr("m.trew: not read"));
  EXPECT_THAT(test::run_rmdp({"solve", "-", "--state-rewards", rewards}).err, HasSubstr(".tra"));
  EXPECT_EQ(test::run_rmdp({"solve", model, "--transition-rewards", rewards + "x"}).status, 2);
  EXPECT_THAT(test::run_rmdp({"solve", rewards}).err, HasSubstr("name its .tra"));
}

TEST(ExplicitModel, RefusesWithThePlaceAndTheCause) {
  for (const auto& [text, message] :
       Pairs{{"# Transitions (CTMC)\n1 1\n0 0 1\n", "continuous time"},
             {"ctmc\n0 0 1\n", "continuous time"},
             {"1 1\n0 0 2.5\n", "sum to 2.5, not 1; if these are rates"},
             {"1 1\n0 0 [0.5,0.9]\n", "upper ends sum to 0.9"},
             {"1 1\n0 0 p\n", "parameters"},
             {"1 1 1 1\n0 0 0 1 0\n", "POMDP"},
             {"1 2\n0 0 1\n", "declares 2 transitions and holds 1"},
             {"1 2 1\n0 0 0 1\n", "declares 2 choices and holds 1"},
             {"1 1\n1 1 1\n", "there is no state 1"},
             {"dtmc\n0 0 1 1\n", "declared as a chain"},
             {"mdp\n0 0 0 0.5 a\n0 0 1 0.5 b\n", "another action on line 2"},
             {"# Transitions (MDP)\n1 1\n0 0 1\n", "does not fit the model type"},
             {"50000000 1\n0 0 1\n", "check the number of states"},
             {"dtmc\n0 49999999 1\n", "check the number of states"},
             {"mdp\n", "no rows"}}) {
    expect_refusal({{"m.tra", text}}, message);
  }
  expect_refusal({{"m.tra", kPrism}, {"m.srew", "1 1\n0 1\n"}},
                 "m.srew: line 1: expected the counts");
  expect_refusal({{"m.tra", kPrism}, {"m.srew", "2 2\n0 1\n"}}, "declares 2 rewards and holds 1");
  expect_refusal({{"m.tra", kPrism}, {"m.srew", "2 2\n0 1\n0 1\n"}}, "a reward already");
  expect_refusal({{"m.tra", kPrism}, {"m.trew", "2 3 1\n1 0 1 5\n"}}, "no such transition");
  expect_refusal({{"m.tra", kPrism},
                  {"m.srew", "# Reward structure \"a\"\n2 0\n"},
                  {"m.trew", "# Reward structure \"b\"\n2 3 0\n"}},
                 "holds 'b'");
}

TEST(PublicExplicitFiles, GiveWhatTheirOwnersPublish) {
  const std::filesystem::path folder = test::shared_dir() / "public/explicit";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << folder << " is absent";
  const test::Run run = test::run_rmdp({"solve", folder / "lec3.tra", "--json"});
  EXPECT_EQ(nlohmann::json::parse(run.out)["gain"][0], "23/12");
  EXPECT_EQ(read_model(folder / "two_dice.drn").states(), 169U);
  EXPECT_EQ(read_model(folder / "robot.tra").row(2, 0).reward, Rational(1, 10) + Rational(7, 2));
  const Bounds ends = read_model(folder / "interval.drn").row(0, 0).transitions[2].interval.value();
  EXPECT_EQ(ends.lower, Rational(1, 10));
  EXPECT_EQ(ends.upper, Rational(3, 5));
}

}  // namespace
}  // namespace rmdp::checker_formats_test
