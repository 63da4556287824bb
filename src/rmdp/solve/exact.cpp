// The exact solver. Doubles propose the strategies, and strategy iteration in rationals confirms or
// improves them. If that cycles on average reward, the discounted problem is solved at 1 − 2^-k
// for doubling k: near enough to 1 its strategies stay optimal for every larger discount, and then
// their gain and bias solve the average-reward equation, and with their slope that of the total.
#include <cmath>
#include <limits>

#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/floating.hpp"
#include "rmdp/solve/iteration.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/solve/result.hpp"
#include "rmdp/support/ieee.hpp"

namespace rmdp {
namespace {

constexpr Index kWorthProposing = 8;  // states
constexpr std::size_t kAverageSteps = 40;
constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();

Depth depth_of(const Objective& asked) {
  if (asked.can_be_infinite()) return Depth::slope;
  return asked.earns_rewards() ? Depth::bias : Depth::gain;
}

StrategyIteration<Rational> settle(const Mdp<Rational>& mdp, const Rational& leak, Start start,
                                   Depth depth) {
  StrategyIteration<Rational> iteration(mdp, leak, Potential<Rational>::from(start.potential),
                                        depth, std::move(start.options));
  // A discount makes the fractions much longer, so a large model is given more steps without one.
  const auto steps = std::max(kAverageSteps, static_cast<std::size_t>(4 * std::sqrt(mdp.states())));
  if (iteration.run(leak, leak > 0 ? kUnlimited : steps)) return iteration;
  for (Rational stage(1, 256);; stage *= stage) {
    iteration.run(stage, kUnlimited);
    stop_if_expired();
    if (StrategyIteration<Rational> trial = iteration; trial.run(0, 1)) return trial;
  }
}

}  // namespace

Result solve_exact(const Model& given, const Problem& problem) {
  const StandardRounding rounding;
  const Model model = with_one_reading(given, problem);
  const ExactBudget budget(ExactLimits::of(model));
  auto start = model.states() > kWorthProposing ? propose(model, problem) : std::nullopt;
  const Mdp<Rational> mdp = lower<Rational>(model, problem);
  const Objective asked(problem);
  const StrategyIteration<Rational> iteration = settle(
      mdp, asked.leak(), std::move(start).value_or(Start{Potential<double>::zero(model.states())}),
      depth_of(asked));
  return exact_result(model, problem, iteration.potential(), iteration.options());
}

}  // namespace rmdp
