#include "instances/lower_bound.hpp"

#include <fmt/format.h>

namespace rmdp::instances {

std::vector<Condition> lower_bound_template_range(const LowerBoundTemplate& t) {
  return {{"0 <= p0", t.p0 >= 0},
          {"0 <= p1", t.p1 >= 0},
          {"0 <= delta", t.delta >= 0},
          {"0 <= sigma0", t.sigma0 >= 0},
          {"0 <= sigma1", t.sigma1 >= 0},
          {"0 < q0 <= 1", t.q0 > 0 && t.q0 <= 1},
          {"0 < q1 <= 1", t.q1 > 0 && t.q1 <= 1},
          {"0 <= r0 <= 1", t.r0 >= 0 && t.r0 <= 1},
          {"0 <= r1 <= 1", t.r1 >= 0 && t.r1 <= 1},
          {"sigma0 + p0 <= 1", t.sigma0 + t.p0 <= 1},
          {"sigma1 + p1 + delta <= 1", t.sigma1 + t.p1 + t.delta <= 1}};
}

Blueprint lower_bound_rows(const LowerBoundTemplate& t, const LowerBoundShape& shape) {
  const Index decision = shape.states - 1;
  const PlainRow back{0, 0, {{decision, 1}}};
  Blueprint rows(shape.states, std::vector<PlainRow>(shape.actions, back));
  for (Index i = 0; i < 3; ++i) {
    const Rational& reward = i == 0 ? t.r0 : t.r1;
    const Rational& radius = i == 0 ? t.sigma0 : t.sigma1;
    const Rational entry = radius + (i == 0 ? t.p0 : t.p1);
    const bool favoured = static_cast<int>(i) + 1 == shape.phi;
    rows[decision][i] = leave(decision, i, favoured ? Rational(entry + t.delta) : entry, 0, radius);
    for (PlainRow& row : rows[i]) row.reward = reward;
    rows[i][i] = leave(i, decision, i == 0 ? t.q0 : t.q1, reward, 0);
  }
  return rows;
}

std::vector<Condition> lower_bound_range(LowerBoundCase which, const LowerBoundTargets& x) {
  const Rational m = x.smaller_span();
  std::vector<Condition> range = {{"0 < epsilon <= 1/100", x.epsilon > 0 && 100 * x.epsilon <= 1},
                                  {"min(H0, H_sigma) >= 4", m >= 4},
                                  {"0 < sigma <= 1/2", x.sigma > 0 && 2 * x.sigma <= 1}};
  if (which == LowerBoundCase::min_span) return range;
  if (which == LowerBoundCase::small_radius) {
    range.push_back({"sigma < 4/min(H0, H_sigma)", x.sigma * m < 4});
  } else {
    range.push_back({"sigma >= 4/min(H0, H_sigma)", x.sigma * m >= 4});
  }
  range.push_back({"epsilon <= sigma min(H0, H_sigma)/100", 100 * x.epsilon <= x.sigma * m});
  return range;
}

LowerBoundTemplate lower_bound_parameters(LowerBoundCase which, const LowerBoundTargets& x) {
  const Rational m = x.smaller_span();
  if (which == LowerBoundCase::min_span) {
    return {.p0 = 1 / m,
            .q0 = 2 / m,
            .sigma0 = 0,
            .p1 = 2 / m,
            .q1 = 2 / m,
            .sigma1 = 0,
            .delta = 40 * x.epsilon / m,
            .r0 = 1,
            .r1 = 1};
  }
  if (which == LowerBoundCase::small_radius) {
    const Rational rate = x.sigma * m / (2 * x.h_sigma);
    return {.p0 = x.sigma / 5,
            .q0 = 2 * x.sigma / 5,
            .sigma0 = x.sigma,
            .p1 = rate,
            .q1 = rate,
            .sigma1 = x.sigma / 4,
            .delta = 100 * x.epsilon / x.h_sigma,
            .r0 = x.sigma * m / 4,
            .r1 = 3 * x.sigma * m / 16};
  }
  return {.p0 = 1 / m,
          .q0 = 3 / m,
          .sigma0 = 0,
          .p1 = 2 / x.h_sigma,
          .q1 = 2 / x.h_sigma,
          .sigma1 = x.sigma,
          .delta = 40 * x.epsilon / x.h_sigma,
          .r0 = 1,
          .r1 = 1};
}

Model lower_bound(const LowerBoundTemplate& parameters, const LowerBoundShape& shape) {
  // A blueprint holds each row as several rationals, and the builder compares a state's actions.
  constexpr std::uint64_t kPairs = 4'000'000;
  constexpr Index kActions = 1'000;
  require("lower-bound", {{"phi = 2 or 3", shape.phi == 2 || shape.phi == 3},
                          {"states >= 5", shape.states >= 5},
                          {"actions >= 3", shape.actions >= 3},
                          {fmt::format("actions <= {}", kActions), shape.actions <= kActions},
                          {fmt::format("states x actions <= {}", kPairs),
                           std::uint64_t{shape.states} * shape.actions <= kPairs}});
  require("lower-bound", lower_bound_template_range(parameters));
  return to_model(lower_bound_rows(parameters, shape));
}

Model lower_bound(LowerBoundCase which, const LowerBoundTargets& targets,
                  const LowerBoundShape& shape) {
  require("lower-bound", lower_bound_range(which, targets));
  return lower_bound(lower_bound_parameters(which, targets), shape);
}

}  // namespace rmdp::instances
