// The checker on intervals, reachability, total reward, a helping nature and relative bounds: true
// results from closed forms, forgeries of them, and bad input.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/wider_questions.hpp"
#include "verify/certificate.hpp"

namespace verify::checker_questions_test {

using nlohmann::json;
using test::kCoin;
using test::kGamble;
using test::kSeesaw;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using enum Status;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string patched(const std::string& text, const std::string& keys) {
  json document = json::parse(text);
  document.merge_patch(json::parse('{' + keys + '}'));
  return document.dump();
}

void expect_accepted(const std::string& model, const std::string& result,
                     const std::vector<std::string>& patches) {
  for (const std::string& patch : patches) {
    const Verdict verdict = check(model, patched(result, patch));
    EXPECT_EQ(verdict.status, accepted) << patch << '\n' << verdict.message;
  }
}

/// Each patch must fail for its own cause, and not for a slip elsewhere in the result.
void expect_failures(Status status, const std::string& model, const std::string& result,
                     const Pairs& patches) {
  for (const auto& [patch, cause] : patches) {
    const Verdict verdict = check(model, patched(result, patch));
    EXPECT_EQ(verdict.status, status) << patch << '\n' << verdict.message;
    EXPECT_THAT(verdict.message, HasSubstr(cause)) << patch;
  }
}

const std::string kFar = "is not within";
const std::string kLoss = "policy_loss_bound is below the proved";
const std::string kBetterChance = "an action leads to a better chance";
const std::string kWorseChance = "the policy leads to a worse chance";
const std::string kBetterTotal = "an action does better than";
const std::string kWorseTotal = "the policy does worse than";

std::string of_gamble(const std::string& keys) {
  return patched(R"({"format": "rmdp-result/1", "arithmetic": "exact", "error_bound": 0,
    "states": ["start", "goal", "trap"], "policy": ["try", 0, 0]})",
                 keys);
}

// "try" stays in "start" with chance 1/4. So there the bias is −4/3 times the chance, and the slope
// is −4/3 times the total.
std::string chance() {
  return of_gamble(R"("problem": {"reach": ["goal"]}, "value": ["1/3", 1, 0], "span": 1,
    "witness": {"both": {"gain": ["1/3", 1, 0], "bias": ["-4/9", 0, 0]}})");
}

// To wait half of the time doubles the policy's bias, and leaves its chance as it is.
const std::string kHesitating = R"("policy": [{"wait": 0.5, "try": 0.5}, 0, 0], "witness": {
  "both": null, "lower": {"gain": ["1/3", 1, 0], "bias": ["-8/9", 0, 0]},
  "upper": {"gain": ["1/3", 1, 0], "bias": ["-4/9", 0, 0]}})";

std::string total() {
  return of_gamble(R"("problem": {"discount": 1, "until": ["goal"]}, "value": ["4/3", 0, 0],
    "span": "4/3", "witness": {"both": {"bias": ["4/3", 0, 0], "slope": ["-16/9", 0, 0]}})");
}

std::string endless() {
  return of_gamble(R"("problem": {"discount": 1}, "value": ["inf", "inf", 0], "span": 0, "witness":
    {"both": {"gain": ["1/3", 1, 0], "bias": ["8/9", 0, 0], "slope": ["-32/27", 0, 0]}})");
}

std::string swinging() {
  return of_gamble(R"("states": [0, 1, 2], "policy": [0, 0, 0], "problem": {"discount": 1},
    "value": [0.5, -0.5, "-inf"], "span": 1,
    "witness": {"both": {"gain": [0, 0, -1], "bias": [0.5, -0.5, 0], "slope": [0, 0.5, 0]}})");
}

/// The claim that the toss of kCoin earns `value`, at discount 1/2.
std::string toss(const std::string& value, const std::string& problem = "") {
  return of_gamble(R"("states": [0, 1, 2], "policy": [0, -1, -1], "value": [)" + value +
                   R"(, 0, 0], "span": )" + value + R"(, "problem": )" +
                   patched(R"({"discount": 0.5})", problem));
}

/// kCoin with other keys in its row.
std::string coin_with(const std::string& keys) {
  json model = json::parse(kCoin);
  model["rows"][0].update(json::parse('{' + keys + '}'));
  return model.dump();
}

/// The toss earns `value`, and neither a little more nor a little less.
void expect_toss(const std::string& model, const mpq_class& value,
                 const std::string& problem = "") {
  const auto verdict = [&](const mpq_class& claimed) {
    return check(model, toss('"' + claimed.get_str() + '"', problem));
  };
  EXPECT_EQ(verdict(value).status, accepted) << model << problem << verdict(value).message;
  const mpq_class little(1, 1'000'000'000);
  EXPECT_THAT(verdict(value + little).message, HasSubstr(kFar)) << model << problem;
  EXPECT_EQ(verdict(value - little).status, rejected) << model << problem;
}

// Intervals ---------------------------------------------------------------------------------------

TEST(CheckerIntervals, LetNatureSeeTransitionRewardsUnderEitherSupport) {
  // State 1 has chance 1/8 at least, by the other's upper end, and 1/2 at most, by its own.
  const std::string model = coin_with(R"("next": {"1": [0, 0.5], "2": [0.25, "7/8"]})");
  for (const std::string support : {R"("support": "full")", R"("support": "nominal")"}) {
    expect_toss(model, mpq_class(1, 2), support);
    expect_toss(model, mpq_class(1, 2), support + R"(, "radius": 0)");
    expect_toss(model, 2, support + R"(, "nature": "best")");
    expect_toss(model, 2, support + R"(, "minimize": true)");
    expect_toss(model, mpq_class(1, 2), support + R"(, "minimize": true, "nature": "best")");
  }
}

TEST(CheckerIntervals, TakePlainNumbersAsPointsAndLowerEndsOfZero) {
  const std::string model = coin_with(R"("next": {"0": [0, 0], "1": [0, 1], "2": [0, 1]})");
  expect_toss(model, 0);
  expect_toss(model, 4, R"("nature": "best")");
  // The best for the agent is v = 4/2 + v/4.
  expect_toss(coin_with(R"("next": {"0": 0.5, "1": [0, 1], "2": [0, 1]})"), mpq_class(8, 3),
              R"("nature": "best")");
}

TEST(CheckerIntervals, ServeTheDiscountAndTheAverage) {
  // Against nature, v = 1 + v/8 at discount 1/2, and 1/3 + h = 1 + h/4 for the bias.
  const std::string discounted = of_gamble(R"("problem": {"discount": 0.5, "until": ["goal"]},
    "value": ["8/7", 0, 0], "span": "8/7")");
  expect_accepted(kGamble, discounted, {""});
  expect_failures(rejected, kGamble, discounted,
                  {{R"("problem": {"until": null})", kFar},
                   {R"("problem": {"until": ["trap"]})", kFar},
                   {R"("problem": {"nature": "best"})", kFar}});
  const std::string average =
      of_gamble(R"("gain": ["1/3", 1, 0], "bias": ["8/9", 0, 0], "span": "8/9")");
  expect_accepted(kGamble, average, {"", R"("problem": {"until": ["goal"]}, "gain": [0, 0, 0],
                    "bias": ["4/3", 0, 0], "span": "4/3")"});
  expect_failures(rejected, kGamble, average,
                  {{R"("gain": ["2/3", 1, 0])", "a worse gain"},
                   {R"("problem": {"nature": "best"})", "a better gain"},
                   {R"("problem": {"until": ["goal"]})", kFar}});
}

TEST(CheckerIntervals, ThatNearlyHoldADistributionBecomeAPlainRow) {
  for (const auto& [next, sum] :
       Pairs{{R"("0": [0, 1], "1": [0.25025, 1], "2": [0.75075, 1])", "sum 1.001)"},
             {R"("1": [0, 0.24975], "2": [0.5, 0.74925])", "sum 0.999)"}}) {
    const std::string model = coin_with(R"("next": {)" + next + "}");
    expect_toss(model, 1);
    expect_toss(model, 1, R"("nature": "best")");
    expect_toss(model, mpq_class(3, 5), R"("radius": 0.1, "support": "nominal")");
    EXPECT_THAT(check(model, toss("1")).message,
                testing::AllOf(HasSubstr(sum), Not(HasSubstr("intervals"))));
  }
}

TEST(CheckerIntervals, WithoutWidthAreAPlainRow) {
  const std::string model = coin_with(R"("next": {"1": [0.25, 0.25], "2": 0.75})");
  expect_toss(model, mpq_class(3, 5), R"("radius": 0.1, "support": "nominal")");
  expect_toss(model, mpq_class(3, 5), R"("widen": 0.1)");
}

TEST(CheckerIntervals, AreMalformedWithTheirCause) {
  const std::string proper = R"("next": {"1": [0, 1], "2": [0, 1]})";
  for (const auto& [model, cause] :
       Pairs{{coin_with(R"("next": {"1": []})"), "expected [lower, upper]"},
             {coin_with(R"("next": {"1": [1]})"), "expected [lower, upper]"},
             {coin_with(R"("next": {"1": [0, 1, 1]})"), "expected [lower, upper]"},
             {coin_with(R"("next": {"1": [0, "x"]})"), "expected a decimal or a fraction"},
             {coin_with(R"("next": {"1": [1, 0.5]})"), "0 <= lower <= upper <= 1"},
             {coin_with(R"("next": {"1": [-0.1, 1]})"), "0 <= lower <= upper <= 1"},
             {coin_with(R"("next": {"1": [0, 1.1]})"), "0 <= lower <= upper <= 1"},
             {coin_with(R"("next": {"1": [0, 1], "2": -0.1})"), "0 <= lower <= upper <= 1"},
             {coin_with(R"("next": {"1": [0.5, 1], "2": [0.5011, 1]})"), "the lower ends sum to"},
             {coin_with(R"("next": {"1": [0, 0.5], "2": [0, 0.4989]})"), "the upper ends sum to"},
             {coin_with(R"("reward": [0, 1])"), "expected a decimal or a fraction"},
             {coin_with(proper + R"(, "radius": 0.1)"), "must have radius 0"},
             {coin_with(R"("next": {"1": [1, 1]}, "radius": 0.1)"), "must have radius 0"},
             {patched(coin_with(proper), R"("radius": 0.1)"), "must have radius 0"},
             {patched(kCoin, R"("labels": [0])"), "expected an object"},
             {patched(kCoin, R"("labels": {"goal": 1})"), "expected a list"},
             {patched(kCoin, R"("labels": {"goal": [3]})"), R"(unknown state "3")"}}) {
    const Verdict verdict = check(model, toss("0", R"("radius": 0)"));
    EXPECT_EQ(verdict.status, malformed) << model;
    EXPECT_THAT(verdict.message, HasSubstr(cause)) << model;
  }
  expect_toss(patched(coin_with(proper + R"(, "radius": 0)"), R"("radius": 0.1)"), 0);
}

TEST(CheckerWidening, CutsToTheUnitIntervalAndLeavesZerosAlone) {
  expect_toss(kCoin, 1, R"("widen": 0)");
  expect_toss(kCoin, mpq_class(3, 5), R"("widen": 0.1)");
  expect_toss(kCoin, mpq_class(7, 5), R"("widen": 0.1, "nature": "best")");
  expect_toss(kCoin, 0, R"("widen": 0.5)");
  expect_toss(kCoin, 3, R"("widen": 0.5, "nature": "best")");
  expect_toss(kCoin, 4, R"("widen": 1, "nature": "best")");
  expect_toss(coin_with(R"("radius": 0.5)"), mpq_class(3, 5), R"("widen": 0.1, "radius": 0)");
  // The row is divided by its sum first.
  expect_toss(coin_with(R"("next": {"1": 0.24975, "2": 0.74925})"), mpq_class(3, 5),
              R"("widen": 0.1)");
}

TEST(CheckerWidening, AndRadiiRefuseEachOtherAndIntervals) {
  const std::string intervals = R"(there are intervals in state "start", action "try")";
  expect_failures(
      malformed, kGamble, chance(),
      {{R"("problem": {"radius": 0.1})", intervals}, {R"("problem": {"widen": 0.1})", intervals}});
  expect_failures(malformed, coin_with(R"("radius": 0.1)"), toss("1"),
                  {{R"("problem": {"widen": 0.1})", "the radius is positive"}});
  expect_failures(malformed, kCoin, toss("1"),
                  {{R"("problem": {"widen": 0.1, "radius": 0.1})", "the radius is positive"},
                   {R"("problem": {"widen": -0.1})", "between 0 and 1"},
                   {R"("problem": {"widen": 1.1})", "between 0 and 1"}});
}

TEST(CheckerBalls, MoveMassToTheBestStateIfNatureHelps) {
  expect_toss(kCoin, mpq_class(7, 5), R"("radius": 0.1, "support": "nominal", "nature": "best")");
  // Under full support the reward stays 1, and nature moves 1/10 back to state 0: v = 1 + v/20.
  expect_toss(kCoin, mpq_class(20, 19), R"("radius": 0.1, "nature": "best")");
  expect_toss(kCoin, 1, R"("radius": 0.1, "nature": "worst")");
}

// Reachability ------------------------------------------------------------------------------------

TEST(CheckerReach, AcceptsTrueResults) {
  expect_accepted(
      kGamble, chance(),
      {"", R"("problem": {"reach": ["goal", "goal"], "avoid": ["trap"], "nature": "worst"})",
       // A target wins over the other two sets.
       R"("problem": {"avoid": ["goal"], "until": ["goal"]})",
       R"("problem": {"nature": "best"}, "value": ["2/3", 1, 0],
          "witness": {"both": {"gain": ["2/3", 1, 0], "bias": ["-8/9", 0, 0]}})",
       R"("problem": {"minimize": true}, "value": [0, 1, 0], "policy": ["wait", 0, 0],
          "witness": {"both": {"gain": [0, 1, 0], "bias": null}})",
       R"("problem": {"minimize": true, "policy": ["try", 0, 0]}, "value": ["2/3", 1, 0],
          "witness": {"both": {"gain": ["2/3", 1, 0], "bias": ["-8/9", 0, 0]}})",
       kHesitating,
       R"("problem": {"avoid": ["start"]}, "value": [0, 1, 0],
          "witness": {"both": {"gain": [0, 1, 0]}})",
       R"("problem": {"reach": []}, "value": [0, 0, 0], "span": 0,
          "witness": {"both": {"gain": null, "bias": null}})",
       R"("witness": {"both": null, "vector": ["-4/9", 0, 0], "lower_gain": ["1/3", 1, 0],
          "upper_gain": ["1/3", 1, 0]})"});
}

TEST(CheckerReach, RejectsFixedPointsThatNeverArrive) {
  const auto waiting = [](const std::string& value, const std::string& bias) {
    return R"("policy": ["wait", 0, 0], "value": [")" + value +
           R"(", 1, 0], "witness": {"both": {"gain": [")" + value + R"(", 1, 0], "bias": [")" +
           bias + R"(", 0, 0]}})";
  };
  for (const std::string bias : {"-1000", "-4/9", "0", "1000"}) {
    expect_failures(rejected, kGamble, chance(),
                    {{waiting("1/3", bias), kFar}, {waiting("1", bias), kFar}});
  }
}

TEST(CheckerReach, RejectsForgedValuesAndProblems) {
  expect_failures(
      rejected, kGamble, chance(),
      {{R"("value": ["0.33333333333333333333333333333", 1, 0])", kFar},
       {R"("value": [0.5, 1, 0], "witness": {"both": {"gain": [0.5, 1, 0]}})", kWorseChance},
       {R"("value": [0.3, 1, 0], "witness": {"both": {"gain": [0.3, 1, 0]}})", kBetterChance},
       // Constant levels pass the first test, but the trap never arrives.
       {R"("value": [1, 1, 1], "span": 0, "witness": {"both": {"gain": [1, 1, 1]}})", kFar},
       {R"("value": [0, 0, 0], "span": 0, "witness": {"both": {"gain": null}})", kFar},
       {R"("span": "2/3")", "span is not"},
       {R"("error_bound": 1)", "an exact result must have error_bound 0"},
       {R"("bias": [0, 0, 0])", "the problem is reachability"},
       {R"("gain": [1, 1, 1])", "the problem is reachability"},
       {R"("problem": {"reach": null})", "the problem has no discount"},
       {R"("problem": {"reach": null, "discount": 1})", "than the witness's"},
       {R"("problem": {"reach": []})", kFar},
       {R"("problem": {"reach": ["trap"]})", kFar},
       {R"("problem": {"reach": ["goal", "trap"]})", kFar},
       {R"("problem": {"reach": ["goal", "start"]})", kFar},
       {R"("problem": {"reach": ["gaol"]})", R"(no state "gaol")"},
       {R"("problem": {"reach": [1]})", R"(no state "1")"},
       {R"("problem": {"reach": ["done"]})", R"(no state "done")"},
       {R"("problem": {"avoid": ["start"]})", kFar},
       {R"("problem": {"until": ["start"]})", kFar},
       {R"("problem": {"nature": "best"})", kBetterChance},
       {R"("problem": {"minimize": true})", kWorseChance},
       {R"("witness": {"both": {"gain": ["1/3", 1]}})", "one entry for each of 3 states"}});
}

TEST(CheckerReach, KeepsStoppedStatesOutOfNaturesReach) {
  // Under full support nature moves 1/10 of the toss from the target to state 2. It cannot leave
  // the target, though that state's own row has a radius.
  json model = json::parse(kCoin);
  model["rows"].push_back({{"state", 1}, {"action", -1}, {"reward", 7}, {"next", {{"2", 1}}}});
  const std::string result = patched(toss("1"), R"("value": [0.15, 1, 0],
    "problem": {"discount": null, "reach": [1], "radius": 0.1},
    "witness": {"both": {"gain": [0.15, 1, 0], "bias": [-0.15, 0, 0]}})");
  expect_accepted(model.dump(), result, {""});
  expect_failures(rejected, model.dump(), result,
                  {{R"("problem": {"radius": null})", kBetterChance}});
  expect_toss(model.dump(), 1, R"("radius": 0.1, "until": [1])");
}

TEST(CheckerReach, HoldsInexactBoundsToTheLastDigit) {
  // Both levels pass with room to spare in "start", so the bounds there are 0.33 and 0.34.
  const std::string result = patched(chance(), R"("arithmetic": "double", "value": [0.334, 1, 0],
    "error_bound": 0.006, "policy_loss_bound": 0.01, "witness": {"both": null,
    "lower": {"gain": [0.33, 1, 0]}, "upper": {"gain": [0.34, 1, 0]}})");
  expect_accepted(kGamble, result, {"", R"("value": [0.336, 1, 0])"});
  expect_failures(rejected, kGamble, result,
                  {{R"("error_bound": 0.005999)", kFar},
                   {R"("value": [0.336001, 1, 0])", kFar},
                   {R"("policy_loss_bound": 0.009999)", kLoss},
                   {R"("policy_loss_bound": null)", kLoss},
                   {R"("witness": {"lower": {"gain": [0.34, 1, 0]}})", kWorseChance},
                   {R"("witness": {"upper": {"gain": [0.33, 1, 0]}})", kBetterChance}});

  // For a cost, "lower" is still the smaller one.
  const std::string cost = patched(result, R"("value": [0.664, 1, 0], "policy_loss_bound": null,
    "problem": {"minimize": true, "policy": ["try", 0, 0]},
    "witness": {"lower": {"gain": [0.66, 1, 0]}, "upper": {"gain": [0.67, 1, 0]}})");
  expect_accepted(kGamble, cost, {""});
  expect_failures(
      rejected, kGamble, cost,
      {{R"("witness": {"lower": {"gain": [0.67, 1, 0]}, "upper": {"gain": [0.66, 1, 0]}})",
        kWorseChance},
       // Waiting has chance 0, so the given policy loses 2/3.
       {R"("policy_loss_bound": 0.66)", kLoss}});
}

// Total reward ------------------------------------------------------------------------------------

TEST(CheckerTotal, AcceptsTrueResults) {
  expect_accepted(kGamble, total(),
                  {"", R"("problem": {"discount": "1.0", "until": ["trap", "goal"]})",
                   R"("problem": {"policy": ["try", 0, 0]}, "policy_loss_bound": 0)",
                   R"("problem": {"nature": "best"}, "value": [4, 0, 0], "span": 4,
                      "witness": {"both": {"bias": [4, 0, 0], "slope": ["-16/3", 0, 0]}})",
                   R"("problem": {"minimize": true}, "value": [0, 0, 0], "span": 0,
                      "policy": ["wait", 0, 0], "witness": {"both": {"bias": null, "slope": null}})"});
  expect_accepted(kGamble, endless(),
                  {"", R"("problem": {"minimize": true}, "value": [0, "inf", 0], "policy":
                    ["wait", 0, 0], "witness": {"both": {"gain": [0, 1, 0], "bias": null,
                    "slope": null}})"});
  expect_accepted(kSeesaw, swinging(), {"", R"("problem": {"minimize": true})"});
}

TEST(CheckerTotal, RejectsABiasThatSolvesOnlyTwoLevels) {
  const auto claim = [](const std::string& bias, const std::string& span) {
    return R"("value": )" + bias + R"(, "span": )" + span + R"(, "witness": {"both": {"bias": )" +
           bias + "}}";
  };
  const auto with_slope = [](const std::string& result, const std::string& slope) {
    return patched(result, R"("witness": {"both": {"slope": [")" + slope + R"(", 0, 0]}})");
  };
  const std::string waits = R"(, "policy": ["wait", 0, 0])";
  const std::string either = "than the witness's";
  for (const std::string slope : {"-1000", "-16/9", "-0.5", "0", "0.5", "1000"}) {
    expect_failures(rejected, kGamble, with_slope(total(), slope),
                    {{claim(R"(["7/3", 1, 1])", R"("4/3")"), kWorseTotal},
                     {claim(R"(["1/3", -1, -1])", R"("4/3")"), either},
                     {claim("[5, 0, 0]", "5") + waits, kWorseTotal},
                     // The value is true, but the policy never earns it.
                     {claim(R"(["4/3", 0, 0])", R"("4/3")") + waits, kWorseTotal}});
    expect_failures(
        rejected, kSeesaw, with_slope(swinging(), slope),
        {{R"("value": [1, 0, "-inf"], "witness": {"both": {"bias": [1, 0, 0]}})", kWorseTotal},
         {R"("value": [0, -1, "-inf"], "witness": {"both": {"bias": [0, -1, 0]}})", either}});
  }
}

TEST(CheckerTotal, RejectsWrongInfinities) {
  const std::string vague = R"(, "arithmetic": "double", "error_bound": 1e100)";
  expect_failures(
      rejected, kGamble, endless(),
      {{R"("value": ["-inf", "inf", 0])", "-inf is not within"},
       {R"("value": ["inf", "inf", "inf"])", R"(state "trap": inf is not within)"},
       {R"("value": ["inf", "inf", "-inf"])" + vague, R"(state "trap": -inf is not within)"},
       {R"("value": ["8/9", "inf", 0], "span": "8/9")" + vague, "bounds, inf and inf"},
       {R"("value": ["inf", "inf", "inf"], "witness": {"both": {"gain": [1, 1, 1]}})", kWorseTotal},
       {R"("value": [0, 0, 0], "witness": {"both": {"gain": null, "bias": null, "slope": null}})",
        kBetterTotal},
       {R"("policy": ["wait", 0, 0])", kWorseTotal},
       {R"("problem": {"until": ["goal"]})", kWorseTotal},
       {R"("span": 1)", "span is not"}});
  expect_failures(rejected, kSeesaw, swinging(),
                  {{R"("value": [0.5, -0.5, "inf"])", kFar},
                   {R"("value": [0.5, -0.5, "inf"], "problem": {"minimize": true})", kFar},
                   {R"("value": ["-inf", "-inf", "-inf"], "span": 0,
                       "witness": {"both": {"gain": [-1, -1, -1]}})",
                    kBetterTotal}});
  // Levels of −9 and 9 are true bounds on the gain. They prove neither infinity, nor any number.
  const std::string loose = patched(endless(), R"("arithmetic": "double", "error_bound": 1e100,
    "policy_loss_bound": 1e100, "witness": {"both": null, "lower": {"gain": [-9, -9, -9]},
    "upper": {"gain": [9, 9, 9]}})");
  expect_failures(rejected, kGamble, loose,
                  {{"", "bounds, -inf and inf"},
                   {R"("value": [0, 0, 0])", "bounds, -inf and inf"},
                   {R"("value": ["-inf", "-inf", "-inf"])", "bounds, -inf and inf"}});
}

TEST(CheckerTotal, RejectsForgedValuesAndProblems) {
  expect_failures(rejected, kGamble, total(),
                  {{R"("value": [1.333, 0, 0], "span": 1.333)", kFar},
                   {R"("witness": {"both": {"slope": null}})", kWorseTotal},
                   {R"("problem": {"until": null})", kBetterTotal},
                   {R"("problem": {"until": ["trap"]})", kBetterTotal},
                   {R"("problem": {"until": ["goal", "start"]})", kWorseTotal},
                   {R"("problem": {"nature": "best"})", kBetterTotal},
                   {R"("problem": {"minimize": true})", kWorseTotal},
                   {R"("problem": {"discount": "0.999999999999999999999"})", kFar},
                   {R"("problem": {"discount": null})", "the problem has no discount"},
                   {R"("bias": [0, 0, 0])", "the problem has a discount"}});
}

TEST(CheckerTotal, HoldsInexactBoundsToTheLastDigit) {
  const std::string result = patched(total(), R"("arithmetic": "mpfr", "value": [1.33, 0, 0],
    "span": 1.33, "error_bound": 0.07, "policy_loss_bound": 0.1, "witness": {"both": null,
    "lower": {"bias": [1.3, 0, 0]}, "upper": {"bias": [1.4, 0, 0]}})");
  expect_accepted(kGamble, result, {""});
  expect_failures(rejected, kGamble, result,
                  {{R"("error_bound": 0.06999)", kFar},
                   {R"("policy_loss_bound": 0.09999)", kLoss + " 1/10"},
                   {R"("witness": {"lower": {"bias": [1.33334, 0, 0]}})", kWorseTotal},
                   {R"("witness": {"upper": {"bias": [1.33333, 0, 0]}})", kBetterTotal}});
}

TEST(CheckerTotal, MeasuresTheLossOfAGivenPolicyAgainstAllOthers) {
  const std::string waiting = patched(total(), R"("problem": {"policy": ["wait", 0, 0]},
    "policy": ["wait", 0, 0], "value": [0, 0, 0], "span": 0,
    "witness": {"both": {"bias": null, "slope": null}})");
  const std::string wide = R"("arithmetic": "double", "error_bound": 2,
    "witness": {"both": null, "lower": {}, "upper": {"bias": [2, 0, 0]}})";
  expect_accepted(kGamble, waiting, {"", wide + R"(, "policy_loss_bound": 2)"});
  expect_failures(rejected, kGamble, waiting,
                  {{R"("policy_loss_bound": 0)", kBetterTotal},
                   {R"("problem": {"policy": null})", kBetterTotal},
                   {wide + R"(, "policy_loss_bound": 1.3)", kLoss}});
}

// Relative bounds ---------------------------------------------------------------------------------

TEST(CheckerRelative, MeasuresTheErrorByThePrintedValue) {
  // The witness is exact: the totals are 1/2 and −1/2.
  const std::string result = patched(swinging(), R"("arithmetic": "double",
    "problem": {"relative": true}, "value": [0.4, -0.5, "-inf"], "span": 0.9, "error_bound": 0.25)");
  const std::string far = "is not within the relative error_bound";
  expect_accepted(kSeesaw, result,
                  {"", R"("value": [0.5, -0.4, "-inf"])", R"("problem": {"minimize": true})",
                   R"("value": [1, -0.5, "-inf"], "span": 1.5, "error_bound": 0.5)"});
  expect_failures(rejected, kSeesaw, result,
                  {{R"("error_bound": 0.24999)", far},
                   {R"("value": [0.5, -0.4, "-inf"], "error_bound": 0.24999)", far},
                   {R"("value": [0, -0.5, "-inf"], "span": 0.5, "error_bound": 1e100)", far},
                   {R"("value": [0.5, -0.5, -1e100], "span": "1)" + std::string(100, '0') +
                        R"(.5", "error_bound": 1e100)",
                    far}});
}

TEST(CheckerRelative, LeavesTheLossAbsoluteAndCannotBeDropped) {
  // The residuals at this witness are −1/2 and 0, so the toss is worth 4 to 5, and the rest −1 to
  // 0.
  const std::string model = coin_with(R"("reward": 3.5)");
  const std::string result = patched(toss("5"), R"("arithmetic": "double", "error_bound": 1,
    "policy_loss_bound": 1, "witness": {"both": {"bias": [5, 0, 0]}})");
  expect_accepted(model, result, {""});
  expect_failures(rejected, model, result,
                  {{R"("problem": {"relative": true})", R"(state "1": 0 is not within)"}});

  // Here the bounds are 3.9 and 4.1, and exact in the other states.
  const std::string share = patched(total(), R"("arithmetic": "double", "value": [4, 0, 0],
    "problem": {"nature": "best", "relative": true}, "span": 4, "error_bound": 0.025,
    "policy_loss_bound": 0.2, "witness": {"both": null, "lower": {"bias": [3.9, 0, 0]},
    "upper": {"bias": [4.1, 0, 0]}})");
  expect_accepted(kGamble, share, {""});
  expect_failures(
      rejected, kGamble, share,
      {{R"("problem": {"relative": null})", kFar}, {R"("policy_loss_bound": 0.19999)", kLoss}});
}

// Input and output --------------------------------------------------------------------------------

TEST(CheckerQuestions, AreMalformedWithTheirCause) {
  const std::string forms = R"(expected "vector", "both", or "lower" and "upper")";
  expect_failures(malformed, kGamble, chance(),
                  {{R"("witness": null)", R"(missing key "witness")"},
                   {R"("witness": {"both": null})", forms},
                   {R"("witness": {"both": null, "lower": {}})", forms},
                   {R"("witness": {"upper": {}})", forms},
                   {R"("witness": {"lower": {}, "upper": {}})", forms},
                   {R"("witness": {"both": [0, 0, 0]})", "expected an object"},
                   {R"("witness": {"both": {"gain": ["inf", 1, 0]}})", "expected a decimal"},
                   {R"("value": ["inf", 1, 0])", "only a total reward can be infinite"},
                   {R"("problem": {"discount": 1})", R"(["reach"]: this excludes "discount")"},
                   {R"("problem": {"reach": null, "avoid": ["trap"]})", R"(needs "reach")"},
                   {R"("problem": {"reach": "goal"})", "expected a list"},
                   {R"("problem": {"until": [true]})", "expected an integer or a name"},
                   {R"("problem": {"nature": "kind"})", "best or worst"},
                   {R"("problem": {"relative": 1})", "false or true"}});
  expect_failures(malformed, kGamble, endless(),
                  {{R"("witness": null)", R"(missing key "witness")"},
                   {R"("problem": {"discount": 0.5})", "only a total reward can be infinite"},
                   {R"("value": ["Infinity", "inf", 0])", "expected a decimal"},
                   {R"("error_bound": "inf")", "expected a decimal"},
                   {R"("span": "inf")", "expected a decimal"}});
}

TEST(CheckerQuestions, AreStatedInTheVerdict) {
  EXPECT_EQ(check(kGamble, endless()).message,
            "Problem: 3 states; maximise the total reward; full support; the model's radii "
            "(all 0); intervals in 1 row.\n"
            "Bounds: in the initial state \"start\", the greatest value is inf.\n"
            "Every value is exactly the optimal one.\n"
            "The policy is optimal.\n"
            "The span, 0, is the greatest of the printed finite values less the least.\n"
            "Assumed: a number in place of a state's name is its position, counted from 0. So 2 is "
            "state \"trap\".");
  EXPECT_THAT(
      check(kGamble, patched(chance(), R"("arithmetic": "double", "error_bound": 0.01, "problem":
        {"avoid": ["trap", "goal"], "until": ["trap"], "relative": true})"))
          .message,
      StartsWith(
          R"(Problem: 3 states; maximise the chance of reaching 1 state ("goal"), avoiding )"
          R"(the 2 states ("goal", "trap") labelled "done", stopping in 1 state ("trap"); )"
          "full support; the model's radii (all 0); intervals in 1 row; relative error.\n"
          "Bounds: in the initial state \"start\", the greatest chance is exactly 1/3, which "
          "is from 0.333333333333333 to 0.333333333333334.\n"
          "Every value is within 1/100 times its own size of the optimal one.\n"));
  const std::string widened =
      check(kCoin, toss("1.4", R"("widen": 0.1, "nature": "best")")).message;
  EXPECT_THAT(widened, HasSubstr("; probabilities widened by 1/10; nature helps.\n"));
  EXPECT_THAT(widened,
              HasSubstr(R"(Assumed: a state is listed with probability 0 in 1 row (state "0", )"
                        R"(action "0"). Only positive probabilities are widened)"));
  EXPECT_THAT(check(kGamble, patched(chance(), kHesitating)).message,
              HasSubstr("may use that row's whole set."));
  EXPECT_THAT(check(kGamble, patched(chance(), R"("avoid": ["start"])")).message,
              HasSubstr(R"(Not checked: the result's key "avoid")"));
}

TEST(CheckerQuestions, MustBeTheOnesRequired) {
  const auto verdict = [](const std::string& keys) {
    return check_for_problem(kGamble,
                             patched(chance(), R"("problem": {"avoid": ["trap", "goal"]})"),
                             patched(R"({"reach": ["goal"], "avoid": ["goal", "trap"]})", keys));
  };
  for (const char* keys : {"", R"("reach": ["goal", "goal"])", R"("until": [])",
                           R"("nature": "worst", "relative": false, "radius": 0)"}) {
    EXPECT_EQ(verdict(keys).status, accepted) << keys;
  }
  for (const auto& [keys, cause] :
       Pairs{{R"("reach": ["goal", "trap"])", R"("reach" it has a set without state "trap")"},
             {R"("reach": [])", R"("reach" it has a set with state "goal", but one without)"},
             {R"("reach": null, "avoid": null)", R"(a target of 1 state ("goal"), but null is)"},
             {R"("reach": null, "avoid": null, "discount": 1)", "null (reachability), but 1 is"},
             {R"("avoid": ["goal"])", R"("avoid" it has a set with state "trap")"},
             {R"("until": ["trap"])", R"("until" it has a set without state "trap")"},
             {R"("nature": "best")", R"("nature" it has worst, but best is)"},
             {R"("relative": true)", R"("relative" it has false, but true is)"}}) {
    EXPECT_EQ(verdict(keys).status, rejected) << keys;
    EXPECT_THAT(verdict(keys).message, HasSubstr(cause));
  }

  const std::string plain = R"({"discount": 0.5})";
  EXPECT_EQ(check_for_problem(kCoin, toss("1", R"("widen": 0)"), plain).status, accepted);
  EXPECT_THAT(check_for_problem(kCoin, toss("0.6", R"("widen": 0.1)"), plain).message,
              HasSubstr(R"("widen" it has 1/10, but 0 is required)"));
  // An empty target is a question of its own, though here its answer is that of the average.
  const std::string average = patched(toss("0"), R"("problem": {"discount": null}, "value": null,
    "gain": [0, 0, 0], "bias": [1, 0, 0], "span": 1)");
  EXPECT_EQ(check_for_problem(kCoin, average, "{}").status, accepted);
  EXPECT_THAT(check_for_problem(kCoin, average, R"({"reach": []})").message,
              HasSubstr(R"("reach" it has null, but a target of no state is required)"));
}

}  // namespace verify::checker_questions_test
