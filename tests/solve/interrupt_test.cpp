// Work that is told to stop throws, and is never taken for a result or a finding.
#include <gtest/gtest.h>

#include <thread>

#include "rmdp/linear/system.hpp"
#include "rmdp/rmdp.hpp"
#include "verify/certificate.hpp"

namespace rmdp::interrupt_test {
namespace {

Model two_states() { return ModelBuilder(2).add(0, {1, {{1, 1}}}).add(1, {0, {{0, 1}}}).build(); }

void wait_until_a_question_is_due() { std::this_thread::sleep_for(std::chrono::milliseconds(60)); }

TEST(Interrupt, StopsEveryCallWithinItsScopeAndNoOther) {
  const Model model = two_states();
  const std::string text = to_json(model);
  const Solver solver = [](const Model& drawn, const Problem& problem) {
    return Answer{solve(drawn, problem).value};
  };
  {
    const Interruptible stop([] { return true; });
    wait_until_a_question_is_due();
    EXPECT_THROW(solve(model), Interrupted);
    EXPECT_THROW(solve(model, {}, {.arithmetic = Arithmetic::mpfr, .time_limit = 99}), Interrupted);
    EXPECT_THROW(parse_model(text), Interrupted);
    EXPECT_THROW(audit_solver(solver), Interrupted);
    EXPECT_THROW(learn(model, {.samples = 10}), Interrupted);
    std::thread([&] { EXPECT_NO_THROW(solve(model)); }).join();
    const Interruptible inner([] { return false; });
    wait_until_a_question_is_due();
    EXPECT_NO_THROW(solve(model));
  }
  EXPECT_EQ(solve(model).value[0], Rational(1, 2));
}

/// I − P/2 for a walk on a torus of three dimensions, whose factors are dear. It halves a constant.
std::optional<std::vector<double>> solved_by_factors(Index side) {
  SparseRows<double> matrix;
  for (Index s = 0; s < side * side * side; ++s) {
    matrix.column.push_back(s);
    for (const Index stride : {Index{1}, side, side * side}) {
      const Index at = s / stride % side;
      for (const Index step : {Index{1}, side - 1})
        matrix.column.push_back(s - at * stride + (at + step) % side * stride);
    }
    matrix.value.push_back(1);
    matrix.value.resize(matrix.column.size(), -0.5 / 6);
    matrix.first.push_back(static_cast<Index>(matrix.column.size()));
  }
  const std::vector<double> ones(matrix.size(), 1);
  LinearHint hint;
  hint.direct = true;
  return LinearSystem<double>(std::move(matrix), {}, hint).solve(ones);
}

TEST(Interrupt, StopsAFactorisationAndSpoilsNoOther) {
  {
    int questions = 0;
    const Interruptible stop([&] { return ++questions == 3; });
    EXPECT_THROW(solved_by_factors(26), Interrupted);
  }
  const std::vector<double> solution = solved_by_factors(15).value();
  for (const double x : solution) ASSERT_NEAR(x, 2, 1e-12);
}

TEST(Interrupt, FromASolverIsNoCrash) {
  EXPECT_THROW(audit_solver([](const Model&, const Problem&) -> Answer { throw Interrupted(); }),
               Interrupted);
}

TEST(Interrupt, StopsTheChecker) {
  const std::string model = to_json(two_states());
  const std::string result = to_json(two_states(), solve(two_states()));
  {
    const verify::Heartbeat stop([] { throw Interrupted(); });
    EXPECT_THROW(verify::check(model, result), Interrupted);
  }
  EXPECT_EQ(verify::check(model, result).status, verify::Status::accepted);
}

}  // namespace
}  // namespace rmdp::interrupt_test
