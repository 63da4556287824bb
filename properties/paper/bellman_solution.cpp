// Proposition 3. The solver's bias is only the witness: the gain comes from brute force and the
// operator from the dual. A solution forces one gain on all states, so gains that differ refute it.
// After an inexact solve the witness is a pair of bounds, between which the checker proves a
// solution.
#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/models.hpp"
#include "properties/generators/tiny.hpp"
#include "properties/paper/both_sides.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/error.hpp"

namespace rmdp::properties::bellman_solution {
namespace {

/// For the twin: the nominal kernel is unichain, and nature may close one state. It has at most 64
/// chains.
Model with_one_state_closable(Draw& draw) {
  const Model model = draw_paper_model(draw, 4, 2);
  const Index closable = draw.index(model.states());
  ModelBuilder builder(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Row row = model.row(s, a);
      row.radius = s == closable ? 1 : 0;
      builder.add(s, std::move(row));
    }
  }
  return builder.build();
}

Case generate(Draw& draw) {
  return {.model = draw.one_in(6) ? with_one_state_closable(draw) : draw_tiny_paper_model(draw)};
}

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

void nominal_hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume("a unichain nominal kernel", Analysis(t.model().with_radius(0)).unichain());
}

void conclude_for(Trial& t, const Model& model, const Intervals& gain, const Result& witness,
                  const std::string& rho, const std::string& op) {
  if (witness.bias_bounds) {
    return t.by_witness([&] {
      t.require(rho + " + h = " + op + " h for some h within the bounds on the bias",
                t.analysis().checker_confirms(witness));
    });
  }
  t.equal(rho + " is the same in all states", min_of(gain), max_of(gain));
  if (witness.arithmetic != Arithmetic::exact) return;
  const std::vector<Rational> image = dual_operator(model, witness.bias);
  t.by_witness([&] {
    t.each_state([&](Index s) {
      t.equal(rho + " + h = " + op + " h", gain[s] + witness.bias[s], image[s]);
    });
  });
}

void conclude(Trial& t) {
  Analysis& model = t.analysis();
  conclude_for(t, t.model(), robust_by_definition(model), model.robust(), "ρ*σ", "Tσ");
  conclude_for(t, t.model().with_radius(0), nominal_by_definition(model), model.nominal(), "ρ*",
               "T0");
  for (const Result* optimum : {&model.robust(), &model.nominal()}) {
    if (optimum->arithmetic != Arithmetic::exact && !optimum->bias_bounds) {
      throw LimitError(kNeedsExactSolve);
    }
  }
  t.nontrivial_if(both_sides_matter(t.model(), model.robust().bias));
}

const bool registered = register_claim(
    {.id = "proposition-3",
     .title = "The Bellman equation has a solution",
     .statement = "Under Assumption 1, some vector h has ρ*σ + h = Tσ h in every state, where "
                  "ρ*σ is the best gain that a stationary policy can secure against all kernels. "
                  "The same goes for the nominal gain ρ* and operator T0.",
     .twin = "Assumption 1 is asked of the nominal kernel alone",
     .nontrivial = kBothSidesMatter},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = conclude,
     .twin_hypotheses = nominal_hypotheses,
     .cases = 300,
     .instance_cases = model_alone});

}  // namespace
}  // namespace rmdp::properties::bellman_solution
