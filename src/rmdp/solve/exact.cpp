// The exact solver. Doubles propose the strategies, and strategy iteration in rationals confirms or
// improves them.
#include "rmdp/certify/gain_bounds.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/linear/exact/forecast.hpp"
#include "rmdp/propose/greedy_chain.hpp"
#include "rmdp/solve/readings.hpp"
#include "rmdp/solve/result.hpp"
#include "rmdp/solve/sums.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace exact_solve {
namespace {

constexpr Index kWorthProposing = 8;  // states of a component

/// Throws LimitError as soon as the choices show that the exact solve has no hope.
std::optional<Strategies<double>> propose(const Decomposition& order) {
  const PosedModel& posed = order.posed();
  if (order.largest_component() <= kWorthProposing) return std::nullopt;
  const auto judge = [&](const Strategies<double>& start) {
    if (posed.states() <= limits::kSmallExactStates) return;
    const Potential<double>& found = start.potential;
    const Ranking<double> ranking{&found.bias, found.is_sum() ? nullptr : &found.gain};
    exact_system::refuse_if_hopeless(chain_at(order.lower<double>(), ranking, start.options),
                                     found.bias);
  };
  if (posed.objective().is_sum(posed.problem().relative)) {
    // An exact solve must choose well also where the values are tiny.
    SumGame<double> game(order, SolveOptions().tolerance, true);
    const bool solved = game.estimate();
    Strategies<double> start = game.strategies();
    const bool may_be_infinite =
        posed.objective().can_be_infinite() && !order.settled().rest_is_finite;
    if (solved || (!may_be_infinite && all_finite(start.potential.bias))) {
      judge(start);
      return start;
    }
  }
  return estimate_gains(order, judge);
}

/// Exact values lose nothing to their size, so with a leak they need no gain.
Potential<Rational> unknowns(const Decomposition& order) {
  const Objective& asked = order.posed().objective();
  Potential<Rational> potential = settled_gains<Rational>(order);
  if (asked.leak() > 0) potential.gain.clear();
  if (asked.can_be_infinite()) potential.slope.resize(order.positions());
  return potential;
}

}  // namespace
}  // namespace exact_solve

Result solve_exact(const Model& given, const Problem& problem) {
  const StandardRounding rounding;
  const Model model = with_one_reading(given, problem);
  const ExactBudget budget(ExactLimits::of(model));
  const PosedModel posed(model, problem);
  const Objective& asked = posed.objective();
  const Decomposition order(posed, asked.shows_solution() ? Settled() : settle_by_graph(posed));
  const std::optional<Strategies<double>> start = exact_solve::propose(order);
  const Mdp<Rational> mdp = order.lower<Rational>();
  StrategyIteration<Rational> iteration(mdp, exact_solve::unknowns(order),
                                        {Discounting<Rational>::of(asked.leak())},
                                        !asked.earns_rewards());
  if (start) iteration.start_from({start->potential.converted<Rational>(), start->options});
  for (Index c = 0; c < order.components(); ++c) iteration.solve(order.component(c));
  return exact_result(
      posed, order.settled(),
      by_state(order, Enclosure<Rational>{asked, std::move(iteration.potential()), std::nullopt,
                                          std::move(iteration.options())}));
}

}  // namespace rmdp
