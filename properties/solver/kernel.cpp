// The tuned kernel against the generic operator in rationals, on each instruction set that this
// machine has. It keeps each row's quantile between sweeps, so one kernel sees three vectors in
// turn: a first, one in nearly the same order, and an unrelated one.
#include "rmdp/bellman/kernel.hpp"

#include "instances/random.hpp"
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::properties::kernel {
namespace {

/// Rows long enough that walking to the quantile gives way to selecting it.
Case draw_long_rows(Draw& draw) {
  const Model model =
      instances::random_model({.states = 24,
                               .actions = 2,
                               .successors = draw.pick<Index>({9, 24}),
                               .radius = Rational(draw.pick({1, 100, 500, 999, 1000}), 1000),
                               .seed = draw.index(1000)});
  Case given{.model = model.with_support(draw.one_in(2) ? Support::full : Support::nominal)};
  if (Draw own = draw.next(); own.one_in(2)) given.model = draw_intervals(own, *given.model, false);
  if (draw.one_in(2)) given.numbers["helps"] = 1;
  return given;
}

Case generate(Draw& draw) {
  Case given = draw.one_in(16) ? draw_long_rows(draw) : draw_problem(draw, 8, 3);
  for (const char* name : {"v", "w"}) {
    const bool nasty = draw.one_in(2);
    given.vectors[name] = draw_vector(draw, given.model->states(), nasty);
  }
  return given;
}

std::vector<std::vector<double>> vectors_of(const Trial& t) {
  const std::vector<double> v = convert_all<double>(t.state_vector("v"));
  const std::vector<double> w = convert_all<double>(t.state_vector("w"));
  return {v, difference(v, scaled(w, 0.125)), w};
}

/// Whether some row of three successors or more has different worst rows for v and for w.
bool worst_row_changes(const Mdp<Rational>& mdp, const Trial& t) {
  Nature<Rational> first(mdp, t.state_vector("v"));
  Nature<Rational> last(mdp, t.state_vector("w"));
  for (Index row = 0; row + 1 < mdp.first_entry.size(); ++row) {
    if (mdp.first_entry[row + 1] - mdp.first_entry[row] < 3) continue;
    const Rational stale = last.payoff(row, first.worst_row(row));
    if (stale != last.payoff(row, last.worst_row(row))) return true;
  }
  return false;
}

void conclude(Trial& t, const Rational& share) {
  const Problem problem = problem_of(t);
  const Rational discount = Objective(problem).discount();
  const Mdp<Rational> exact = lower<Rational>(t.model(), problem);
  t.nontrivial_if(worst_row_changes(exact, t));
  std::vector<Kernel> kernels;
  for (const auto& set : slab_sweeps()) kernels.emplace_back(t.model(), problem, set.second);
  for (const std::vector<double>& v : vectors_of(t)) {
    const std::vector<Rational> exact_v = convert_all<Rational>(v);
    const std::vector<Rational> rows = row_values(exact, exact_v, discount);
    const std::vector<Rational> truth = state_values(exact, rows);
    const std::vector<Rational> residual = difference(truth, exact_v);
    for (std::size_t i = 0; i < kernels.size(); ++i) {
      Kernel& tuned = kernels[i];
      const std::string& set = slab_sweeps()[i].first;
      std::vector<double> image;
      const auto [low, high] = tuned.sweep(v, to_double(discount), image);
      const Rational allowed = share * Rational(tuned.error(tuned.magnitude() + sup_norm(v)));
      t.at_most(set + ": error of the range of Tv − v",
                std::max<Rational>(abs(Rational(low) - least(residual)),
                                   abs(Rational(high) - greatest(residual))),
                allowed);
      t.each_state([&](Index s) {
        t.at_most(set + ": error of Tv", abs(Rational(image[s]) - truth[s]), allowed);
        if (!exact.share.empty()) return;
        t.at_most(set + ": error of the chosen row's value",
                  abs(Rational(image[s]) - rows[exact.first_row[s] + tuned.options()[s]]), allowed);
      });
    }
  }
}

void hypotheses(Trial& t) {
  const Rational size = lower<Rational>(t.model(), problem_of(t)).magnitude +
                        sup_norm(t.state_vector("v")) + sup_norm(t.state_vector("w"));
  t.assume("numbers far from overflow", size < Rational(1e200));
}

const bool registered = register_claim(
    {.id = "solver-kernel",
     .title = "The tuned kernel matches the generic operator",
     .statement = "On each instruction set of this machine, and whatever vectors it swept before, "
                  "the kernel's Tv, its range of Tv − v and the value of the row it chooses are "
                  "exact within the allowance for rounding that every error bound includes.",
     .twin = "a two-hundredth of that allowance",
     .nontrivial = "a row of three successors or more needs another worst row in the last sweep "
                   "than in the first"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 200)); }});

}  // namespace
}  // namespace rmdp::properties::kernel
