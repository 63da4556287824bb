// Holds every arithmetic to values that are known in closed form.
#pragma once

#include "rmdp/numbers/scalar.hpp"
#include "tests/support/certified.hpp"

namespace rmdp::test {

/// Each arithmetic gives these values within its bound and its tolerance, with a certificate.
inline void expect_values(const Model& model, const Problem& problem,
                          const std::vector<Rational>& truth,
                          const std::vector<int>& infinite = {}) {
  for (const Arithmetic arithmetic : {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64}) {
    SCOPED_TRACE(to_string(arithmetic));
    const Result result = solve(model, problem, {arithmetic});
    EXPECT_TRUE(result.complete);
    EXPECT_EQ(result.infinite, infinite);
    EXPECT_LE(result.error_bound * 1'000'000'000,
              problem.relative ? 1 : std::max<Rational>(sup_norm(truth), 1));
    for (Index s = 0; s < model.states(); ++s) {
      EXPECT_LE(abs(result.value[s] - truth[s]),
                result.error_bound * (problem.relative ? abs(result.value[s]) : 1))
          << s;
    }
    expect_certified(model, result);
  }
}

/// Up with chance `up`, and else down, between two ends that absorb. Each step pays `reward`.
inline ModelBuilder walk(Index states, const Rational& up, const Rational& reward = 0) {
  ModelBuilder builder(states);
  builder.add(0, {0, {{0, 1}}}).add(states - 1, {0, {{states - 1, 1}}});
  for (Index s = 1; s + 1 < states; ++s) builder.add(s, {reward, {{s - 1, 1 - up}, {s + 1, up}}});
  return builder;
}

}  // namespace rmdp::test
