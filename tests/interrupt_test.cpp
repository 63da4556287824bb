// Work that is told to stop throws, and is never taken for a result or a finding.
#include <gtest/gtest.h>

#include <thread>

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
