#include "instances/experiments.hpp"

#include "instances/blueprint.hpp"

namespace rmdp::instances {
namespace {

/// An action of the decision state, with the reward state that it enters.
struct Arm {
  Rational entry;
  Rational exit;
  Rational reward;
  Rational entry_radius = 0;
  Rational exit_radius = 0;
};

/// Actions of the decision state beyond the arms stay there.
Model star(const std::vector<Arm>& arms) {
  constexpr std::size_t kActions = 3;
  Blueprint rows(arms.size() + 1);
  rows[0].assign(kActions, {0, 0, {{0, Rational(1)}}});
  for (Index i = 0; i < arms.size(); ++i) {
    const Arm& arm = arms[i];
    rows[0][i] = leave(0, i + 1, arm.entry, 0, arm.entry_radius);
    rows[i + 1].assign(kActions, leave(i + 1, 0, arm.exit, arm.reward, arm.exit_radius));
  }
  return to_model(rows);
}

}  // namespace

Model high_tolerance(const Rational& h0) {
  const Rational sigma(1, 40000);
  require("high-tolerance", {{"H0 >= 1", h0 >= 1},
                             {"H0 < 1880000/97, for the second action to have a positive gain",
                              sigma * h0 < Rational(47, 97)}});
  const Rational rate = 1 / (2 * h0);
  const Rational second = (rate - sigma) / (2 * rate - sigma) - 3 * high_tolerance_epsilon() / 2;
  return star({{rate, rate, 1, sigma}, {rate * second / (1 - second), rate, 1}});
}

Model minimum_span(const Rational& h_sigma) {
  // The first reward state has robust bias (0.04 − 0.023)/(0.0002 + 0.002) = 85/11 whatever Hσ is.
  require("minimum-span",
          {{"H_sigma >= 85/11, the robust bias of state 1", h_sigma >= Rational(85, 11)},
           {"H_sigma <= H0 = 80", h_sigma <= 80}});
  const Rational reward(1, 25);
  const Rational sigma(1, 500);
  const Rational unit = 1 / (1000 * h_sigma);
  return star({{Rational(3, 10000), Rational(2, 10000), reward, sigma, sigma},
               {23 * unit, 17 * unit, reward},
               {21 * unit, 19 * unit, reward}});
}

Model robustness(const Rational& h_sigma, const Rational& sigma) {
  require("robustness", {{"H_sigma >= 10, the robust bias of state 1", h_sigma >= 10},
                         {"1/6250 < sigma <= 4/15", 6250 * sigma > 1 && 15 * sigma <= 4}});
  // The other arms earn action 0's nominal gain, 5σ/2, so their nominal bias is 0. Nature cuts σ
  // from every entry, which leaves them a noise of order √σ around a rate of order σ/Hσ.
  const Rational reward = 5 * sigma / 2;
  const Rational rate = reward / (2 * h_sigma);
  const Rational second = reward / 2 - 2 * robustness_epsilon();
  return star({{sigma / 2, sigma / 4, 15 * sigma / 4, sigma},
               {sigma + rate, rate, reward, sigma},
               {sigma + rate * second / (reward - second), rate, reward, sigma}});
}

Model complementary(const Rational& h0) {
  require("complementary", {{"1 <= H0 <= H_sigma = 50", h0 >= 1 && h0 <= 50}});
  // The gain is 1/200. State 1 lies H0/2 above state 0, and state 2 lies gain/exit below it. At
  // H0 = 32 that gives the one radius that the paper prints, 9/54400.
  const Rational reward(1, 100);
  const Rational gain = reward / 2;
  const Rational rate = reward / h0;
  const Rational second = gain - 2 * complementary_epsilon();
  using Rows = std::vector<PlainRow>;
  return to_model({Rows{{0, 0, {{0, Rational(1)}}},
                        leave(0, 1, rate, 0, 0),
                        leave(0, 1, rate * second / (reward - second), 0, 0)},
                   Rows(3, leave(1, 0, rate, reward, 0)),
                   Rows(3, leave(2, 0, rate, 0, rate - gain / (50 - h0 / 2)))});
}

Model adaptation(const Rational& tau, const Rational& sigma) {
  require("adaptation", {{"tau >= 2", tau >= 2}, {"0 <= sigma <= 1", sigma >= 0 && sigma <= 1}});
  return star({{1 / (5 * tau), 1 / (25 * tau), Rational(992, 1000), sigma, sigma},
               {2 / tau, 2 / tau, 1},
               {1 / (10 * tau), 1 / (50 * tau), Rational(9916, 10000)}});
}

}  // namespace rmdp::instances
