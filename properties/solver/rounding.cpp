// The worst rows and operators in doubles and MPFR against the exact ones. Near a tie the rows may
// differ entirely, so a rounded row is held to being almost in the set and almost a minimiser.
//
// The allowance, in units of roundoff for rows of w entries: each probability carries at most
// w + 9 from conversion and normalising, and the radius 4; the greedy move adds w from its budget
// and twice 2w + 8 of dust. Misplaced mass costs at most twice the scale. The discounted vector,
// the rewards, the sums and a policy's mix add at most 4w + 24. That is below 16(w + 6).
#include <fmt/format.h>

#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::properties::rounding {
namespace {

Case generate(Draw& draw) {
  Case given = draw_problem(draw, 8, 2);
  const bool nasty = draw.one_in(2);
  given.vectors["v"] = draw_vector(draw, given.model->states(), nasty);
  given.numbers["bits"] = draw.pick({64, 100, 300});
  return given;
}

template <class T>
void conclude_in(Trial& t, const std::string& name, const Mdp<Rational>& exact, Index roundings) {
  const Problem problem = problem_of(t);
  const std::vector<Rational>& v = t.state_vector("v");
  const std::vector<T> rounded_v = convert_all<T>(v);
  const Mdp<T> rounded = lower<T>(t.model(), problem);
  const Rational relative = roundings * convert<Rational>(unit_roundoff<T>());
  const Rational absolute = relative * (exact.magnitude + sup_norm(v));

  const std::vector<Rational> least_values = row_values(exact, v);
  Nature<Rational> judge(exact, v);
  Nature<T> nature(rounded, rounded_v);
  for (Index row = 0; row < least_values.size(); ++row) {
    t.at(fmt::format("row {}", row));
    std::vector<Nature<Rational>::Move> moves;
    std::vector<Rational> change(exact.states());
    for (const auto& [target, entry, mass] : nature.worst_row(row)) {
      moves.push_back({target, entry, convert<Rational>(mass)});
      change[target] += moves.back().mass;
    }
    for (Index e = exact.first_entry[row]; e < exact.first_entry[row + 1]; ++e) {
      change[exact.target[e]] -= exact.probability[e];
    }
    Rational added = 0;
    Rational removed = 0;
    for (const Rational& mass : change) (mass > 0 ? added : removed) += abs(mass);
    // The probabilities of a box are its lower ends, which leave its spare mass to be added.
    const bool box = exact.sets.is_box(row);
    const Rational& budget = exact.sets.budget(row);
    t.at_most(name + " row: error of its sum", abs(added - removed - (box ? budget : 0)), relative);
    Rational outside = box ? removed : added - budget;
    for (Index e = exact.first_entry[row]; box && e < exact.first_entry[row + 1]; ++e) {
      outside += std::max<Rational>(change[exact.target[e]] - exact.sets.room[e], 0);
    }
    t.at_most(name + " row: distance past its set", outside, relative);
    const Rational error = abs(judge.payoff(row, moves) - least_values[row]);
    t.at_most(name + " row: error of its value", error, absolute);
    t.nontrivial_if(error > 0 && budget > 0 &&
                    exact.first_entry[row + 1] - exact.first_entry[row] >= 3);
  }

  const Rational discount = Objective(problem).discount();
  const std::vector<Rational> image =
      convert_all<Rational>(bellman(rounded, rounded_v, convert<T>(discount)));
  t.at("");
  t.at_most(name + " operator: error", sup_norm(difference(image, bellman(exact, v, discount))),
            absolute);
}

void conclude(Trial& t, bool only_two) {
  const Mdp<Rational> exact = lower<Rational>(t.model(), problem_of(t));
  const Index roundings = only_two ? 2 : 16 * (exact.width + 6);
  conclude_in<double>(t, "double", exact, roundings);
  const Precision precision(t.whole("bits", 53, 100'000));
  conclude_in<Real>(t, "MPFR", exact, roundings);
}

/// Where nothing overflows, and underflow is far below the allowance.
void hypotheses(Trial& t) {
  const Rational scale =
      lower<Rational>(t.model(), problem_of(t)).magnitude + sup_norm(t.state_vector("v"));
  t.assume("numbers in the range of doubles",
           scale == 0 || (scale > Rational(1e-200) && scale < Rational(1e200)));
}

const bool registered = register_claim(
    {.id = "solver-rounding",
     .title = "Rounded worst rows and operators match the exact ones",
     .statement = "In doubles and in MPFR, on rows of w entries, the worst row sums to 1 and lies "
                  "in its set within 16(w + 6) units of roundoff. Its value and the Bellman "
                  "operator are exact within as many, times the size of the rewards and of v.",
     .twin = "2 units of roundoff in place of 16(w + 6)",
     .nontrivial = "nature has a choice in a row of three successors or more, and rounding changes "
                   "its value"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, false); },
     .twin_conclusion = [](Trial& t) { conclude(t, true); }});

}  // namespace
}  // namespace rmdp::properties::rounding
