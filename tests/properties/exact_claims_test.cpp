// What the exact claims stand on, against closed forms, and their verdicts on single models.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>

#include "instances/random.hpp"
#include "properties/frame/claim.hpp"
#include "properties/frame/dual_operator.hpp"
#include "properties/frame/referee.hpp"
#include "properties/frame/search.hpp"
#include "properties/on_instance.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "tests/support/pit.hpp"

namespace rmdp::properties::exact_claims_test {
namespace {

using test::pit;
using Vector = std::vector<Rational>;

std::map<std::string, Outcome> outcomes(const Model& model, Analysis::Known known = {}) {
  Analysis analysis(model, std::move(known));
  std::map<std::string, Outcome> found;
  for (const InstanceClaim& claim : claims_on_instance(analysis)) found[claim.id] = claim.outcome;
  return found;
}

TEST(ExactClaims, TheRefereeListsEveryChain) {
  const std::vector<VertexChain> chains = vertex_chains(pit());
  ASSERT_EQ(chains.size(), 2);
  for (const VertexChain& chain : chains) {
    EXPECT_EQ(chain.gain, Vector(2, chain.is_optimal_pair ? Rational(10, 11) : Rational(1)));
    EXPECT_EQ(span(chain.bias), chain.is_optimal_pair ? Rational(100, 11) : Rational(10));
  }
  EXPECT_NE(chains[0].is_optimal_pair, chains[1].is_optimal_pair);
}

// rmdp check states conclusions outside the paper's setting too.
TEST(ExactClaims, TheDualOperatorFixesBruteForceValuesOnAnyModel) {
  const Stream stream{[](Draw& draw) { return draw_problem(draw, 3, 2); }};
  int tried = 0;
  for (std::size_t number = 0; number < 150; ++number) {
    const Case given = case_at(stream, number);
    const Problem problem{.discount = Rational(9, 10), .policy = given.policy};
    if (!is_tiny(*given.model, problem)) continue;
    const Vector value = brute_force_values(*given.model, problem);
    EXPECT_EQ(dual_operator(*given.model, value, problem), value) << number;
    ++tried;
  }
  EXPECT_GT(tried, 100);
}

TEST(ExactClaims, AllHoldOnUnichainModelsOfEitherSize) {
  const Model larger = instances::random_model(
      {.states = 32, .actions = 2, .successors = 32, .radius = Rational(1, 20)});
  for (const Model& model : {pit(), larger}) {
    const auto found = outcomes(model, {.robust = solve_exact(model)});
    EXPECT_GE(found.size(), 11);
    for (const auto& [id, outcome] : found) {
      EXPECT_EQ(name_of(outcome.verdict), "holds") << id << ": " << outcome.reason;
    }
  }
}

TEST(ExactClaims, ABoundedSpanLeavesOpenWhatItDoesNotDecide) {
  auto found = outcomes(pit(), {.robust_span = Interval::between(1, 50)});
  for (const char* id : {"lemma-3", "span-comparison", "corollary-1"}) {
    EXPECT_EQ(name_of(found.at(id).verdict), "undecided") << id;
  }
  // The one policy loses nothing, whatever the span.
  EXPECT_EQ(name_of(found.at("lemma-10").verdict), "holds");
  found = outcomes(pit(), {.robust_span = Interval::between(11, 50)});
  EXPECT_EQ(name_of(found.at("span-comparison").verdict), "refuted");
}

TEST(ExactClaims, AWrongWitnessRefutesNothing) {
  Result wrong = solve_exact(pit());
  wrong.bias[0] += 1;
  const auto found = outcomes(pit(), {.robust = wrong});
  EXPECT_EQ(name_of(found.at("proposition-3").verdict), "undecided");
  EXPECT_EQ(name_of(found.at("proposition-4").verdict), "undecided");
}

TEST(ExactClaims, GainsThatDifferLeaveNoSolution) {
  const auto found = outcomes(ModelBuilder(2).add(0, {0, {{0, 1}}}).add(1, {1, {{1, 1}}}).build());
  for (const char* id : {"proposition-3", "proposition-4"}) {
    EXPECT_EQ(name_of(found.at(id).verdict), "not-applicable") << id;
    EXPECT_EQ(found.at(id).conclusion, Truth::no) << id;
  }
  EXPECT_EQ(found.at("corollary-1").conclusion, Truth::unknown);
  EXPECT_EQ(name_of(found.at("lemma-2").verdict), "holds");
  EXPECT_EQ(name_of(found.at("lemma-28").verdict), "holds");
}

// Only state 0 has a residual and no row has a radius, so the error is γ times either branch.
TEST(ExactClaims, AnErrorDecompositionLosesTheFactorGamma) {
  const Case given{.model = ModelBuilder(2)
                                .add(0, {1, {{0, Rational(1, 2)}, {1, Rational(1, 2)}}})
                                .add(1, {0, {{1, 1}}})
                                .build(),
                   .policy = Policy::deterministic({0, 0}),
                   .numbers = {{"discount", Rational(3, 4)}},
                   .vectors = {{"empirical 0,0", {1, 0}}, {"ties", {0, 0}}}};
  for (const char* id : {"lemma-17", "lemma-23"}) {
    const Report report = find_claim(id).replay(given);
    ASSERT_EQ(report.parts.size(), 1) << id;
    EXPECT_EQ(report.parts[0].left.lower(), Rational(12, 5)) << id;  // 4 − 8/5
    EXPECT_EQ(report.sharpness, Rational(3, 4)) << id;
  }
}

TEST(ExactClaims, SidesThatLieApartArePrintedApart) {
  const Interval left = Interval::between(parse_number("0.99999991"), parse_number("0.99999992"));
  EXPECT_EQ(describe({"part", left, Relation::at_most, 1, Truth::yes}),
            "part: [0.99999991, 0.99999992] ≤ 1");
}

TEST(ExactClaims, SlowEvidenceStartsFirst) {
  std::vector<std::string> started;
  const auto run = [](const Settings&) { return Report{}; };
  const Claim quick{.id = "quick", .title = "", .statement = "", .twin = "", .run = run};
  Claim slow = quick;
  slow.id = "slow";
  slow.evidence = Evidence::measured;
  std::size_t finished = 0;
  run_claims({&quick, &quick, &slow}, {}, [&](std::size_t done, const auto& running) {
    if (started.empty()) started = running;
    finished = done;
  });
  EXPECT_THAT(started, testing::ElementsAre("slow"));
  EXPECT_EQ(finished, 3);
}

}  // namespace
}  // namespace rmdp::properties::exact_claims_test
