// The tuned method for a horizon, which solve() keeps for large models, and the skipping of steps,
// which it keeps for long horizons. The reference takes every step in MPFR, by the generic
// operator.
#include "properties/frame/property.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/solve/horizon.hpp"

namespace rmdp::properties::horizon_sweeps {
namespace {

/// The reference's own rounding is then far below any bound of doubles.
constexpr long kBits = 300;

Case generate(Draw& draw) {
  Case given = draw_problem(draw, 4, 2);
  given.vectors.erase("arrive");
  given.numbers.erase("switch");
  given.numbers["horizon"] = draw.one_in(8) ? 2100 : draw.pick({1, 7, 60});
  given.numbers["tuned"] = draw.pick({1, 1, 0});
  given.numbers["enough"] = parse_number(draw.pick({"1e-9", "0", "1/10"}));
  return given;
}

/// In the sign of an Mdp. The agent follows `policy` if it is given.
std::vector<Real> by_every_step(const PosedModel& posed, const std::optional<Policy>& policy) {
  const Mdp<Real> mdp = lower<Real>(posed, 0, posed.states());
  const Real discount(posed.objective().discount());
  std::vector<Real> v(posed.states());
  for (Index s = 0; s < posed.states(); ++s) v[s] = posed.is_target(s) ? posed.sign() : 0;
  for (Index step = posed.objective().horizon().value(); step-- > 0;) {
    const std::vector<Real> rows = row_values(mdp, v, discount);
    v = state_values(mdp, rows);
    const std::vector<Index> actions =
        policy ? policy->at_step(step).actions() : std::vector<Index>();
    for (Index s = 0; s < actions.size(); ++s) v[s] = rows[mdp.first_row[s] + actions[s]];
  }
  return v;
}

void conclude(Trial& t, const Rational& share) {
  const Problem problem = problem_of(t);
  const PosedModel posed(t.model(), problem);
  const Rational& enough = t.number("enough");
  const auto found =
      t.number("tuned") != 0 ? sweep_back(posed, enough) : step_back<double>(posed, enough);
  t.require("there is a bound", found.has_value());
  if (!found) return;
  const Precision precision(kBits);
  const std::vector<Real> best = by_every_step(posed, std::nullopt);
  const std::vector<Real> own =
      problem.policy
          ? best
          : by_every_step(posed,
                          Policy::deterministic(found->options).with_changes(found->changes));
  const Rational dust = convert<Rational>(sup_norm(best)) / Rational(Integer(1) << (kBits - 100U));
  t.each_state([&](Index s) {
    const Rational least = Rational(found->base(Side::lower)[s]) + found->low;
    const Rational most = Rational(found->base(Side::upper)[s]) + found->high;
    const Rational cut = (1 - share) * (most - least) / 2 - dust;
    t.at_most("lower bound ≤ the policy's value", least + cut, convert<Rational>(own[s]));
    t.at_most("the best value ≤ upper bound", convert<Rational>(best[s]), most - cut);
  });
  t.nontrivial_if(!found->changes.empty() || found->low + found->high != 0);
}

void hypotheses(Trial& t) {
  t.assume("numbers far from overflow",
           lower<Rational>(t.model(), problem_of(t)).magnitude < Rational(1e200));
}

const bool registered = register_claim(
    {.id = "solver-horizon",
     .title = "A horizon's bounds hold, also where steps are skipped",
     .statement = "In doubles, by the tuned kernel or by outward rounding, the bounds for a finite "
                  "horizon hold both the best value and that of the policy found.",
     .twin = "so does the middle thousandth of those bounds",
     .nontrivial = "the policy depends on the step, or steps were skipped"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 1000)); }});

}  // namespace
}  // namespace rmdp::properties::horizon_sweeps
