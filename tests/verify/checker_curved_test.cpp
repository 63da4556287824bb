// The checker on KL and χ² balls. With two successors, a χ² ball lets a chance q move by
// √(σ q (1 − q)). The constants for KL come from bisection on the divergence, to 120 digits.
#include <gtest/gtest.h>

#include "tests/verify/cases.hpp"

namespace verify::checker_curved_test {

using namespace cases;

mpq_class number(const std::string& text) { return Json('"' + text + '"', "number").number(); }

const mpq_class kLog2 =
    number("0.6931471805599453094172321214581765680755001343602552541206800094934");
// The ends of the KL ball of radius 1/10 around the chance 1/4.
const mpq_class kLow =
    number("0.0776480509481578901768798102478161397782295192064946407258942006392");
const mpq_class kHigh =
    number("0.4566723163625973007475318635659728970133088596456482004082544361109");
const mpq_class kHair = number("1e-60");
const std::string kHelps = R"("nature": "best")";
const std::string kMinimize = R"("minimize": true)";

/// State 0 has this row. The other three states have no actions.
Case one_row(const std::string& set, const mpq_class& radius, const std::string& row) {
  Case made = case_of(R"({"state": 0, "action": 0, )" + row + '}',
                      R"("arithmetic": "mpfr", "states": [0, 1, 2, 3], "policy": [0, -1, -1, -1],
                         "policy_loss_bound": 1)");
  made.model.update({{"states", 4}, {"set", set}, {"radius", radius.get_str()}});
  return made;
}

json in_state_0(const mpq_class& x) { return {x.get_str(), 0, 0, 0}; }

Case claiming(Case of, const mpq_class& value, const mpq_class& error) {
  of.result.update({{"value", in_state_0(value)},
                    {"span", mpq_class(abs(value)).get_str()},
                    {"error_bound", error.get_str()}});
  return of;
}

/// One step, which pays 1 with the nominal chance q.
Case toss(const std::string& set, const mpq_class& radius, const mpq_class& q = mpq_class(1, 4)) {
  return one_row(set, radius,
                 R"("transition_rewards": {"1": 1}, "next": {"1": ")" + q.get_str() +
                     R"(", "2": ")" + mpq_class(1 - q).get_str() + R"("})")
      .with_problem(R"("horizon": 1)");
}

/// A value is accepted just within its bound of the truth, and rejected just past it, on each side.
/// The bounds are far finer than the first search, so the checker must refine it.
void expect_value(const Case& asked, const mpq_class& truth) {
  for (const mpq_class& error : {number("1e-9"), number("1e-50")}) {
    for (const int side : {-1, 1}) {
      EXPECT_THAT(claiming(asked, truth + side * (error - kHair), error), IsAccepted());
      EXPECT_THAT(claiming(asked, truth + side * (error + kHair), error), IsRejectedFor(kFar));
    }
  }
}

TEST(CheckerCurved, FindsBothEndsOfABallForEitherAim) {
  const auto expect_ends = [](const Case& asked, const mpq_class& low, const mpq_class& high) {
    expect_value(asked, low);
    expect_value(asked.with_problem(kHelps), high);
    expect_value(asked.with_problem(kMinimize), high);
    expect_value(asked.with_problem(kMinimize).with_problem(kHelps), low);
  };
  expect_ends(toss("kl", number("0.1")), kLow, kHigh);
  expect_ends(toss("chi2", number("1/12")), number("1/8"), number("3/8"));
  // Nature can remove the prize, but cannot make it certain.
  expect_ends(toss("chi2", number("4/3")), 0, number("3/4"));
}

TEST(CheckerCurved, RejectsTheValueOfAnotherSet) {
  const mpq_class error = number("1e-9");
  const Case kl = toss("kl", number("0.1"));
  const Case reversed = claiming(kl, number("0.0955569658022840"), error);
  const Case of_half_the_radius = claiming(kl, number("0.1229438930010814"), error);
  EXPECT_THAT(reversed, IsRejectedFor(kFar));
  EXPECT_THAT(of_half_the_radius, IsRejectedFor(kFar));
  EXPECT_THAT(of_half_the_radius.with_problem(R"("radius": 0.05)"), IsAccepted());
  for (const std::string set : {"tv", "chi2", "contamination"}) {
    EXPECT_THAT(claiming(kl, kLow, error).with_problem(R"("set": ")" + set + '"'),
                IsRejectedFor(kFar));
  }
}

TEST(CheckerCurved, TakesExtremeRadiiAndChances) {
  expect_value(toss("kl", number("1e-40")),
               number("0.2499999999999999999938762756430420547545234564799019381867519227076"));
  expect_value(toss("kl", 100, number("1e-300")).with_problem(kHelps),
               number("0.1453649994553799556646464242896914836873863736501965767304028826876"));
  expect_value(toss("kl", number("1e9999")).with_problem(kHelps), 1);
  expect_value(toss("kl", number("1e-400")), number("1/4"));
  expect_value(toss("chi2", number("3e-40")), number("1/4") - number("0.75e-20"));
  const mpq_class q = number("1e-400");
  expect_value(toss("chi2", 1 / (4 * q * (1 - q)), q).with_problem(kHelps), q + number("1/2"));
}

TEST(CheckerCurved, WeighsThreeSuccessors) {
  const auto step = [](const std::string& set, const std::string& radius) {
    return one_row(set, number(radius), R"("next": {"1": "1/2", "2": "1/3", "3": "1/6"},
      "transition_rewards": {"2": 1, "3": 3})")
        .with_problem(R"("horizon": 1)");
  };
  // The maximum of the concave dual, by ternary search.
  expect_value(step("kl", "0.1"),
               number("0.4046502410219737909771969145030358956145432921672876993290690138545"));
  // The mean is 5/6 and the variance 41/36, so this takes √(σ × variance) = 1/6.
  expect_value(step("chi2", "1/41"), number("2/3"));
  // The row (9/10, 1/10, 0) has the divergence 13/20.
  expect_value(step("chi2", "13/20"), number("1/10"));
}

TEST(CheckerCurved, AcceptsAnExactResultOnlyWhereItIsProved) {
  const std::string exact = R"("arithmetic": "exact", "policy_loss_bound": null)";
  EXPECT_THAT(claiming(toss("kl", 1), 0, 0).with(exact), IsAccepted());
  EXPECT_THAT(claiming(toss("kl", 0), number("1/4"), 0).with(exact), IsAccepted());
  EXPECT_THAT(claiming(toss("kl", number("0.1")), kLow, 0).with(exact), IsRejectedFor(kFar));
  // This one is true. The bounds near it at every precision, and the checker stops trying.
  EXPECT_THAT(claiming(toss("chi2", number("1/12")), number("1/8"), 0).with(exact),
              IsRejectedFor(kFar));
}

// Removing a successor ----------------------------------------------------------------------------

/// State 0 pays 1, and moves to state 1 with the nominal chance 1/2.
Case repeated(const std::string& set, const mpq_class& radius) {
  return one_row(set, radius, R"("reward": 1, "next": {"0": 0.5, "1": 0.5})");
}

void expect_removal(const Case& asked, bool removes) {
  const auto accepted = [](const Case& result) {
    const Verdict verdict = result.verdict();
    EXPECT_TRUE(verdict.status == Status::accepted || verdict.status == Status::rejected);
    return verdict.status == Status::accepted;
  };
  const Case reach = asked.with(R"("problem": {"reach": [1]}, "span": 1)");
  EXPECT_EQ(accepted(reach.with(R"("value": [0, 1, 0, 0],
    "witness": {"both": {"gain": [0, 1, 0, 0]}})")),
            removes);
  EXPECT_EQ(accepted(reach.with(R"("value": [1, 1, 0, 0], "witness": {
    "lower": {"gain": [1, 1, 0, 0], "rank": [2, 1, 0, 0]}, "upper": {"gain": [1, 1, 0, 0]}})")),
            !removes);
  EXPECT_EQ(accepted(asked.with(R"("problem": {"arrive": [1], "minimize": true},
    "value": ["inf", 0, "inf", "inf"], "witness": {"both": {"gain": [1, 0, 1, 1]}})")),
            removes);
  // Without rewards, only the ranks show that the run arrives.
  EXPECT_EQ(accepted(asked.with_row(0, R"("reward": 0)").with(R"(
    "problem": {"arrive": [1], "minimize": true}, "value": [0, 0, "inf", "inf"],
    "witness": {"both": {"gain": [0, 0, 1, 1], "rank": [1, 0, 0, 0]}})")),
            !removes);
  EXPECT_EQ(accepted(asked.with(R"("problem": {"discount": 1, "nature": "best"},
    "value": ["inf", 0, 0, 0], "witness": {"lower": {"gain": [1, 0, 0, 0], "rank": [1, 0, 0, 0]},
    "upper": {"gain": [1, 0, 0, 0]}})")),
            removes);
}

TEST(CheckerCurved, JudgesARadiusAHairFromRemoval) {
  expect_removal(repeated("kl", kLog2 + kHair), true);
  expect_removal(repeated("kl", kLog2 - kHair), false);
  expect_removal(repeated("chi2", 1), true);
  expect_removal(repeated("chi2", 1 - number("1e-2000")), false);
}

// Later parts of a worth --------------------------------------------------------------------------

/// State 3 earns for ever, so nature must remove it. What is left is a toss with the chance 1/4.
/// The witness has these totals for state 0.
Case toss_or_paradise(const std::string& set, const mpq_class& radius, const mpq_class& lower,
                      const mpq_class& upper) {
  Case made = claiming(one_row(set, radius, R"("transition_rewards": {"1": 1, "3": -5},
    "next": {"1": "1/8", "2": "3/8", "3": "1/2"})"),
                       lower, 1);
  made.model["rows"].push_back({{"state", 3}, {"action", -1}, {"reward", 1}, {"next", {{"3", 1}}}});
  made.result["value"][3] = "inf";
  made.result["witness"] = {{"lower", {{"gain", {0, 0, 0, 1}}, {"bias", in_state_0(lower)}}},
                            {"upper", {{"gain", {0, 0, 0, 1}}, {"bias", in_state_0(upper)}}}};
  return made.with_problem(R"("discount": 1)");
}

TEST(CheckerCurved, TiltsWithTheRadiusThatRemovalLeaves) {
  const auto expect_total = [](const std::string& set, const mpq_class& radius,
                               const mpq_class& truth) {
    EXPECT_THAT(toss_or_paradise(set, radius, truth - kHair, truth + kHair), IsAccepted());
    EXPECT_THAT(toss_or_paradise(set, radius, truth + kHair, truth + kHair),
                IsRejectedFor("the policy does worse"));
    EXPECT_THAT(toss_or_paradise(set, radius, truth - kHair, truth - kHair),
                IsRejectedFor("an action does better"));
  };
  expect_total("kl", kLog2 + number("0.1"), kLow);
  expect_total("chi2", number("7/6"), number("1/8"));
  expect_total("chi2", 1, number("1/4"));  // No radius is left.
  EXPECT_THAT(toss_or_paradise("kl", kLog2 - kHair, 0, 1), IsRejectedFor("an action does better"));
}

TEST(CheckerCurved, BoundsTheCostToArrive) {
  // Nature lowers the chance to 1/4.
  const auto between = [](const mpq_class& lower, const mpq_class& upper) {
    Case made = repeated("chi2", number("1/4")).with(R"("span": 4, "error_bound": 1,
      "problem": {"arrive": [1], "minimize": true}, "value": [4, 0, "inf", "inf"])");
    made.result["witness"] = {{"lower", {{"gain", {0, 0, 1, 1}}, {"bias", in_state_0(lower)}}},
                              {"upper", {{"gain", {0, 0, 1, 1}}, {"bias", in_state_0(upper)}}}};
    return made;
  };
  EXPECT_THAT(between(4 - kHair, 4 + kHair), IsAccepted());
  EXPECT_THAT(between(4 + kHair, 4 + kHair), IsRejectedFor("may earn less"));
  EXPECT_THAT(between(4 - kHair, 4 - kHair), IsRejectedFor("may earn more"));
}

TEST(CheckerCurved, SumsTheRowsOfAMixedPolicy) {
  Case mixed = toss("kl", number("0.1"));
  mixed.model["rows"].push_back({{"state", 0}, {"action", 1}, {"reward", 1}, {"next", {{"2", 1}}}});
  const std::string policy = R"("policy": [{"0": 0.25, "1": 0.75}, -1, -1, -1])";
  expect_value(mixed.with(policy).with_problem(policy), (kLow + 3) / 4);
}

TEST(CheckerCurved, BoundsAGainAndItsBias) {
  // From either state, nature lowers the chance of state 0 to 1/4. Only state 0 pays.
  const auto with_bias_between = [](const mpq_class& lower, const mpq_class& upper) {
    Case made = case_of(R"({"state": 0, "action": 0, "reward": 1, "next": {"0": 0.5, "1": 0.5}},
      {"state": 1, "action": 0, "next": {"0": 0.5, "1": 0.5}})",
                        R"("arithmetic": "mpfr", "states": [0, 1], "policy": [0, 0],
      "gain": [0.25, 0.25], "bias": [1, 0], "span": 1, "error_bound": 1e-50,
      "policy_loss_bound": 1e-50)");
    made.result["bias_bounds"] = {
        {"anchor", 1}, {"lower", {lower.get_str(), 0}}, {"upper", {upper.get_str(), 0}}};
    return made.with_model(R"("states": 2, "set": "chi2", "radius": 0.25)");
  };
  EXPECT_THAT(with_bias_between(1 - kHair, 1 + kHair), IsAccepted());
  EXPECT_THAT(with_bias_between(1, 1 + kHair), IsRejectedFor(R"("lower" is not proved)"));
  EXPECT_THAT(with_bias_between(1 - kHair, 1), IsRejectedFor(R"("upper" is not proved)"));
  EXPECT_THAT(with_bias_between(0, 2).with(R"("gain": [0.2500001, 0.2500001])"),
              IsRejectedFor(kFar));
}

TEST(CheckerCurved, GivesUpOnARadiusOfAMillionDigits) {
  Case asked = claiming(toss("kl", 0), number("1/4"), 1);
  asked.model["radius"] = "0." + std::string(999'000, '0') + "1";
  const Verdict verdict = asked.verdict();
  EXPECT_EQ(verdict.status, Status::undecided);
  EXPECT_THAT(verdict.message, testing::HasSubstr("too much work"));
}

}  // namespace verify::checker_curved_test
