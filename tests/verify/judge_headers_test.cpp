// The calls that docs/reference/certificate.md promises to other programs, through the two promised
// headers and no other of ours.
#include <gtest/gtest.h>

#include "verify/brute_force.hpp"
#include "verify/certificate.hpp"

namespace judge_headers_test {

// One state, which can earn 1 or 2 for ever.
const std::string model = R"({"states": 1, "rows": [
  {"state": 0, "action": "low", "reward": 1, "next": {"0": 1}},
  {"state": 0, "action": "high", "reward": 2, "next": {"0": 1}}]})";

TEST(JudgeHeaders, OfferTheChecker) {
  const std::string result = R"({"format": "rmdp-result/1", "arithmetic": "exact", "states": [0],
    "gain": [2], "bias": [0], "span": 0, "policy": ["high"], "error_bound": 0})";
  const auto [status, message] = verify::check(model, result);
  EXPECT_EQ(status, verify::Status::accepted) << message;
  EXPECT_EQ(verify::check(model, "").status, verify::Status::malformed);
}

TEST(JudgeHeaders, OfferBruteForce) {
  const verify::Problem problem{.discount = mpq_class(1, 2)};
  const auto solution = verify::brute_force(verify::parse_model(model), problem);
  ASSERT_TRUE(solution);
  EXPECT_EQ(solution->value, verify::Vector{4});
  EXPECT_EQ(solution->policy, (verify::Policy{{0, 1}}));
  EXPECT_THROW(verify::parse_model(""), verify::Failure);
}

TEST(JudgeHeaders, OfferMarkovChains) {
  const verify::Matrix cycle = {{0, 1}, {1, 0}};
  const verify::Vector reward = {12, 0};
  EXPECT_EQ(verify::evaluate_chain(cycle, reward), (verify::Vector{6, 6}));
  EXPECT_EQ(verify::evaluate_chain(cycle, reward, mpq_class(1, 2)), (verify::Vector{16, 8}));
  EXPECT_EQ(verify::chain_bias(cycle, reward), (verify::Vector{3, -3}));
}

}  // namespace judge_headers_test
