// Learning from a log of steps, or from counts beside rewards.
#include <gmock/gmock.h>

#include <gtest/gtest.h>
#include <cmath>

#include <nlohmann/json.hpp>

#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"

namespace rmdp::logs_test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

std::vector<double> numbers(const json& list) {
  std::vector<double> found;
  for (const json& text : list) found.push_back(to_double(parse_number(text.get<std::string>())));
  return found;
}

std::string example(const char* name) { return test::source_dir() / "examples" / name; }

// The log was simulated from patients.json.
TEST(PatientsLog, SeparatesTheLearnedPolicyFromTheOneInUse) {
  const auto run = [](const char* command, const char* file, std::vector<std::string> flags) {
    flags.insert(flags.begin(),
                 {command, example(file), "--discount", "0.9", "--until", "dead", "--json"});
    return json::parse(test::run_rmdp(flags).out);
  };
  const std::vector<std::string> in_use = {"--policy", example("in_use.csv")};
  const json learned = run("learn", "patients.csv.gz", {});
  const json used = run("learn", "patients.csv.gz", in_use);
  const json best = run("solve", "patients.json", {});
  EXPECT_EQ(learned.at("states"), best.at("states"));
  EXPECT_EQ(learned.at("policy"), best.at("policy"));
  EXPECT_FALSE(learned.contains("loss"));
  for (const auto& [found, truth] :
       {std::pair(learned, best), std::pair(used, run("solve", "patients.json", in_use))}) {
    const std::vector<double> values = numbers(truth.at("value"));
    EXPECT_THAT(numbers(found.at("lower_bounds")), testing::Pointwise(testing::Le(), values));
    EXPECT_THAT(numbers(found.at("upper_bounds")), testing::Pointwise(testing::Ge(), values));
  }
  for (const std::size_t s : {0, 1, 2})
    EXPECT_GT(numbers(learned.at("lower_bounds"))[s], numbers(used.at("upper_bounds"))[s]);
}

/// From "well", 300 steps stay and 100 die. Each pays 2.
class Log : public testing::Test {
 protected:
  static std::string repeated(const std::string& line, int times) {
    std::string text;
    for (int i = 0; i < times; ++i) text += line + "\n";
    return text;
  }

  static test::Run learn(std::vector<std::string> words) {
    words.insert(words.begin(), "learn");
    words.insert(words.end(), {"--discount", "0.5", "--json"});
    return test::run_rmdp(words);
  }

  static json bounds(const std::vector<std::string>& words) {
    const test::Run run = learn(words);
    EXPECT_EQ(run.status, 0) << run.err;
    const json found = json::parse(run.out);
    return json::array({found.at("states"), found.at("lower_bounds"), found.at("upper_bounds")});
  }

  test::Scratch scratch_;
  std::string steps_ = repeated("well,go,2,well", 300) + repeated("well,go,2,dead", 100);
  std::string log_ = scratch_.write("log.csv", "state,action,reward,next_state\n" + steps_);
  std::string rewards_ = scratch_.write("rewards.csv", "state,action,reward\nwell,go,2\n");
};

TEST_F(Log, GivesTheSameBoundsInEveryForm) {
  const json expected = bounds({log_, "--until", "dead"});
  const double truth = 2 / (1 - 0.5 * 0.75);
  EXPECT_THAT(numbers(expected[1])[0],
              testing::AllOf(testing::Gt(truth - 0.3), testing::Lt(truth)));
  EXPECT_THAT(numbers(expected[2])[0],
              testing::AllOf(testing::Gt(truth), testing::Lt(truth + 0.3)));

  const std::string table = scratch_.write(
      "table.csv", "state,action,next,count,reward\nwell,go,well,300,2\nwell,go,dead,100,2\n");
  const std::string marked = scratch_.write(
      "marked.csv", "state,action,reward,next,done\n" + repeated("well,go,2,well,False", 300) +
                        repeated("well,go,2,dead,True", 100));
  const std::string idling =
      scratch_.write("idling.csv", "state,action,reward,next\n" + steps_ + "dead,none,0,dead\n");
  const std::string model = scratch_.write("model.json", R"({"states": ["well", "dead"], "rows": [
      {"state": "well", "action": "go", "reward": 2, "next": {"well": 0.1, "dead": 0.9}}]})");
  for (const std::vector<std::string>& words :
       std::vector<std::vector<std::string>>{{"--counts", log_, "--until", "dead"},
                                             {log_, "--counts", log_, "--until", "dead"},
                                             {table, "--until", "dead"},
                                             {marked},
                                             {rewards_, "--counts", log_, "--until", "dead"},
                                             {rewards_, "--counts", idling, "--until", "dead"},
                                             {rewards_, "--counts", marked},
                                             {model, "--counts", idling}}) {
    EXPECT_EQ(bounds(words), expected) << testing::PrintToString(words);
  }
}

// Were the run to go on from there at 2 a step, every value would be 4.
TEST_F(Log, DoesNotTakeAStateThatIsNeverLeftForAnEnding) {
  const test::Run run = learn({log_});
  EXPECT_THAT(run.err, HasSubstr("is entered and never left"));
  EXPECT_THAT(run.err, HasSubstr("--until 'dead'"));
  EXPECT_THAT(numbers(json::parse(run.out).at("upper_bounds")), testing::Each(testing::Ge(4)));
  EXPECT_EQ(numbers(json::parse(run.out).at("lower_bounds"))[1], 0);

  const test::Run unpriced = learn({rewards_, "--counts", log_});
  EXPECT_EQ(unpriced.status, 2);
  EXPECT_THAT(unpriced.err,
              HasSubstr("line 302: column 'next_state': the model has no state 'dead'"));
}

TEST_F(Log, IsNotMistakenForAnotherKindOfTable) {
  const auto error = [&](const std::string& text) {
    const test::Run run = learn({rewards_, "--counts", scratch_.write("other.csv", text)});
    EXPECT_EQ(run.status, 2);
    return run.err;
  };
  EXPECT_THAT(error("state,action,next,times\nwell,go,well,300\nwell,go,dead,100\n"),
              HasSubstr("if the column 'times' has counts"));
  EXPECT_THAT(error("state,action,next,prob\nwell,go,well,1\n"), HasSubstr("it is a model"));
  EXPECT_THAT(learn({example("patients.json")}).err, HasSubstr("this is a model"));
}

TEST_F(Log, IsAModelOfItsFrequenciesOnRequest) {
  EXPECT_THAT(test::run_rmdp({"solve", log_}).err, HasSubstr("give --observations"));
  const test::Run run =
      test::run_rmdp({"solve", log_, "--observations", "--discount", "0.5", "--json"});
  EXPECT_EQ(json::parse(run.out).at("value"), R"(["16/5", "0"])"_json);
  EXPECT_THAT(run.err, HasSubstr("frequencies are taken for the truth"));
  EXPECT_THAT(run.err, HasSubstr("no step leaves state 'dead'"));
  EXPECT_THAT(test::run_rmdp({"convert", log_, "-", "--observations"}).out, HasSubstr("3/4"));
  EXPECT_EQ(test::run_rmdp({"convert", log_, log_, "--observations"}).status, 2);
}

// From "b" the run goes on, and may come back to "a", where it earns 1 a step.
TEST_F(Log, DoesNotTakeAStateForAnEndingIfSomeRunsGoOnThere) {
  const std::string lines =
      "state,action,next,reward,done,count\na,go,a,1,0,900\na,go,b,0,1,90\na,go,b,0,0,10\n";
  for (const std::string& text : {lines, lines + "b,go,b,0,0,1\n"}) {
    const std::string table = scratch_.write("table.csv", text);
    const json found = bounds({table});
    EXPECT_EQ(found[0], json::array({"a", "b", "b (ended)"}));
    EXPECT_GT(numbers(found[2])[1], 0.5);
    EXPECT_EQ(numbers(found[2])[2], 0);
    const std::string model = scratch_.write("model.csv", "state,action,reward\na,go,1\nb,go,0\n");
    EXPECT_THAT(learn({model, "--counts", table}).err, HasSubstr("line 4: this step does not end"));
  }
}

TEST_F(Log, DoesNotTakeItsStepNumbersForCounts) {
  std::string text = "n,state,action,reward,next\n";
  for (int step = 1; step < 100; ++step) text += std::to_string(step) + ",well,go,2,well\n";
  const test::Run run = learn({scratch_.write("numbered.csv", text)});
  EXPECT_EQ(run.status, 2);
  EXPECT_THAT(run.err, HasSubstr("line 5: column 'n': this transition keeps coming back"));
}

TEST_F(Log, GivesAPolicyThatOtherCommandsRead) {
  const std::vector<std::string> question = {example("patients.json"), "--horizon", "6", "--json"};
  const auto run = [&](const char* command, std::vector<std::string> words) {
    words.insert(words.begin(), question.begin(), question.end());
    words.insert(words.begin(), command);
    return test::run_rmdp(words).out;
  };
  const std::string learned = scratch_.write("learned.json", run("learn", {"--samples", "1e12"}));
  EXPECT_EQ(json::parse(run("solve", {"--policy", learned})).at("value"),
            json::parse(run("solve", {})).at("value"));
}

// Passing over such a line would hide a death.
TEST_F(Log, RefusesAMissingNextStateAndNotesALikelyMisspelling) {
  const auto with = [&](const std::string& line) {
    return learn({scratch_.write("more.csv", "state,action,reward,next\n" + steps_ + line)});
  };
  for (const char* line : {"well,go,2,\n", "well,go,2,NA\n"}) {
    EXPECT_EQ(with(line).status, 2);
    EXPECT_THAT(with(line).err, HasSubstr("line 402: column 'next': the next state is missing"));
  }
  EXPECT_THAT(with("Well,go,2,well\n").err, HasSubstr("'well' and 'Well' count as two states"));
  EXPECT_THAT(with("well,go.,2,well\n").err, HasSubstr("'go' and 'go.' count as two actions"));
}

// The mean reward is 3/4. The bounds are those of 300 hits in 400, at the risk δ/(2S + 1).
TEST_F(Log, BoundsTheMeanOfRandomRewards) {
  const std::string noisy =
      scratch_.write("noisy.csv", "state,action,reward,next\n" + repeated("a,go,1,a", 300) +
                                      repeated("a,go,0,a", 100));
  EXPECT_THAT(learn({noisy}).err, HasSubstr("from 0 to 1, and that each is a fresh draw"));
  const json found = bounds({noisy});
  const auto log_weight = [](double p) {
    return std::lgamma(402) - std::lgamma(301) - std::lgamma(101) + 300 * std::log(p) +
           100 * std::log1p(-p);
  };
  for (const double mean : {numbers(found[1])[0] / 2, numbers(found[2])[0] / 2}) {
    EXPECT_LT(log_weight(mean), std::log(0.05 / 3));
    EXPECT_NEAR(mean, 0.75, 0.12);
  }
  EXPECT_LT(numbers(found[1])[0], numbers(found[2])[0]);
}

// "well" was never seen to fall, and a fall is known to cost 1000.
TEST_F(Log, LetsAnUnseenTransitionPayAnyRewardOfTheTable) {
  const std::string table = scratch_.write(
      "table.csv", "state,action,next,count,reward\nwell,go,well,100,2\nill,go,dead,100,-1000\n");
  const Model model = read_model(table, {.observations = true});
  const Learned found = rmdp::learn(model, {.problem = {.until = {2}, .horizon = 1}});
  EXPECT_LT(found.lower_bounds[0].value, -10);
  EXPECT_NEAR(to_double(found.upper_bounds[0].value), 2, 1e-9);
  EXPECT_THROW(rmdp::learn(model, {.samples = 10}), InputError);
}

}  // namespace
}  // namespace rmdp::logs_test
