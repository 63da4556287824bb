// rmdp check on other sets than total variation.
#include "rmdp/number.hpp"
#include "tests/support/foreign_files.hpp"

namespace rmdp::test::check_sets {
namespace {

class CheckSets : public ForeignFiles {
 protected:
  [[nodiscard]] nlohmann::json checked(const std::string& flags) const {
    const test::Run done = run("check m.json --json " + flags);
    EXPECT_EQ(done.status, 0) << done.err;
    return nlohmann::json::parse(done.out);
  }

  static double number(const nlohmann::json& x) {
    return to_double(parse_number(x.get<std::string>()));
  }
};

/// If the chain leaves state 0 with the chance a, and state 1 with b, the gain is b / (a + b) and
/// the span is 1 / (a + b).
constexpr const char* kMachine = R"({"states": 2, "rows": [
  {"state": 0, "action": 0, "reward": 1, "next": {"0": 0.8, "1": 0.2}},
  {"state": 1, "action": 0, "reward": 0, "next": {"0": 0.5, "1": 0.5}}]})";

TEST_F(CheckSets, GivesGainsAndSpansButNoClaims) {
  write("m.json", kMachine);
  // Here a = 0.2 + 0.4 × 0.5, and b = 0.5 − 0.5 × 0.5.
  const auto curved = checked("--set chi2 --radius 0.25 --epsilon 0.1");
  EXPECT_EQ(curved["set"], "chi2");
  EXPECT_EQ(curved["unichain"]["verdict"], "holds");
  EXPECT_NEAR(number(curved["robust"]["gain"][0]), 5.0 / 13, 1e-8);
  EXPECT_EQ(curved["H0"], "10/7");
  EXPECT_LE(number(curved["spans"]["H_sigma"]["lower"]), 20.0 / 13);
  EXPECT_GE(number(curved["H_sigma"]), 20.0 / 13);
  EXPECT_NEAR(number(curved["H_sigma"]), 20.0 / 13, 1e-5);
  EXPECT_FALSE(curved.contains("regime"));
  ASSERT_FALSE(curved["claims"].empty());
  for (const auto& claim : curved["claims"]) EXPECT_EQ(claim["verdict"], "not-applicable");
  EXPECT_THAT(run("check m.json --set kl --radius 2").out, testing::HasSubstr("not applicable"));
  // The ball now holds both rows that stay.
  EXPECT_EQ(checked("--set chi2 --radius 1")["unichain"]["verdict"], "violated");

  // Here a = 0.1 + 0.5, and b = 0.25.
  const auto mixed = checked("--set contamination --radius 0.5");
  EXPECT_EQ(mixed["robust"]["gain"][0], "5/17");
  EXPECT_EQ(mixed["H_sigma"], "20/17");
  EXPECT_EQ(mixed["spans_minimal"], true);
}

// State 0 earns 4 and then enters one of two states that earn nothing. Their biases are free, and
// state 0 lies 4 above the mean that nature picks, so no span is below 4.
TEST_F(CheckSets, CallsNoSpanLeastThatIsNotProvedSo) {
  write("m.json", R"({"states": 3, "support": "nominal", "radius": 0.5, "rows": [
    {"state": 0, "action": 0, "reward": 4, "next": {"1": 0.5, "2": 0.5}},
    {"state": 1, "action": 0, "reward": 0, "next": {"1": 1}},
    {"state": 2, "action": 0, "reward": 0, "next": {"2": 1}}]})");
  const auto mixed = checked("--set contamination")["spans"]["H_sigma"];
  EXPECT_LE(number(mixed["lower"]), 4);
  EXPECT_GE(number(mixed["upper"]), 4);
  EXPECT_EQ(mixed["minimal"], false);
  EXPECT_EQ(checked("--set kl")["H_sigma"], nullptr);
}

}  // namespace
}  // namespace rmdp::test::check_sets
