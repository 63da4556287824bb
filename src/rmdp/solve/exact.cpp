// The exact solver. Doubles propose the strategies, and strategy iteration in rationals confirms or
// improves them.
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/certify/gain_bounds.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/linear/exact/forecast.hpp"
#include "rmdp/propose/greedy_chain.hpp"
#include "rmdp/solve/first_ties.hpp"
#include "rmdp/solve/horizon.hpp"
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

/// `bonus` is paid in the first group of settled states.
Enclosure<Rational> iterate(const Decomposition& order, const Mdp<Rational>& mdp,
                            const std::optional<Strategies<double>>& start, const Rational& bonus) {
  const Objective& asked = order.posed().objective();
  Potential<Rational> potential = unknowns(order);
  potential.bias.front() = bonus;
  StrategyIteration<Rational> iteration(mdp, std::move(potential),
                                        {Discounting<Rational>::of(asked.leak())},
                                        asked.is_lasting_chance());
  if (start) iteration.start_from({start->potential.converted<Rational>(), start->options});
  for (Index c = 0; c < order.components(); ++c) iteration.solve(order.component(c));
  return {asked, std::move(iteration.potential()), std::nullopt, std::move(iteration.options())};
}

/// A plain total lets a run wait for ever at no cost. No one does that once arriving brings a
/// refund of more than any state's cost.
Enclosure<Rational> iterate_arriving(const Decomposition& order, const Mdp<Rational>& mdp,
                                     const std::optional<Strategies<double>>& start) {
  const int sign = order.posed().sign();
  if (order.components() == 0) return iterate(order, mdp, start, 0);
  for (Integer refund = Integer(1) << 64U;; refund *= refund) {
    Enclosure<Rational> found = iterate(order, mdp, start, -sign * refund);
    std::vector<Rational>& total = found.lower.bias;
    if (std::any_of(total.begin() + order.first_open(), total.end(),
                    [&](const Rational& x) { return x.sign() != -sign; })) {
      continue;
    }
    for (Index s = 0; s < total.size(); ++s) {
      if (found.lower.gain[s] == 0) total[s] += sign * refund;
    }
    return found;
  }
}

/// With no regard to ties. It sets `work` to what that cost.
Result solve_plainly(const Model& model, const Problem& problem, double& work) {
  const ExactBudget budget(ExactLimits::of(model));
  const PosedModel posed(model, problem);
  const Objective& asked = posed.objective();
  if (asked.horizon()) return exact_result(posed, {}, step_back<Rational>(posed, 0).value());
  const Decomposition order(posed, asked.shows_solution() ? Settled() : settle_by_graph(posed));
  const std::optional<Strategies<double>> start = propose(order);
  const Mdp<Rational> mdp = order.lower<Rational>();
  Enclosure<Rational> found =
      asked.must_arrive() ? iterate_arriving(order, mdp, start) : iterate(order, mdp, start, 0);
  work = ExactBudget::spent();
  return exact_result(posed, order.settled(), by_state(order, std::move(found)));
}

}  // namespace
}  // namespace exact_solve

Result solve_exact(const Model& given, const Problem& problem) {
  using namespace exact_solve;
  const StandardRounding rounding;
  require_rational(given);
  const Model model = with_one_reading(given, problem);
  double work = 0;
  Result result = solve_plainly(model, problem, work);
  // Backward induction takes the first of tied actions by itself.
  if (Objective(problem).horizon()) return result;
  take_first_ties(model, result, work, [&](const Model& held, const Problem& same) {
    return solve_plainly(held, same, work);
  });
  return result;
}

}  // namespace rmdp
