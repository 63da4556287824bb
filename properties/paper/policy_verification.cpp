// Lemma 1. For a given h the least ρ of the first half is max(Th − h), and the greatest of the
// second is min(Th − h). A case moves both outward by its "slack". They meet where h is the
// policy's robust bias, so the generator often starts from that.
#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/models.hpp"
#include "properties/generators/tiny.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::policy_verification {
namespace {

Case generate(Draw& draw) {
  const Model model = draw_tiny_paper_model(draw);
  const Policy policy = draw_policy(draw, model, true);
  std::vector<Rational> h = draw_vector(draw, model.states(), true);
  if (draw.index(4) != 0) {
    const Rational noise = draw.one_in(2) ? draw.tiny() : Rational(0);
    h = difference(solve_exact(model, {.policy = policy}).bias, scaled(h, noise));
  }
  return {.model = model, .policy = policy, .numbers = {{"slack", 0}}, .vectors = {{"h", h}}};
}

std::vector<Case> biases_and_policies(Analysis& analysis,
                                      const std::optional<Rational>& /*epsilon*/) {
  // An inexact gain cannot be told from a ρ that may equal it.
  const Rational slack =
      1000 * std::max(analysis.robust().error_bound, analysis.nominal().error_bound);
  std::vector<Case> cases;
  for (const Policy& policy : some_policies(analysis)) {
    for (const Result* optimum : {&analysis.robust(), &analysis.nominal()}) {
      cases.push_back(
          {.policy = policy, .numbers = {{"slack", slack}}, .vectors = {{"h", optimum->bias}}});
    }
  }
  return cases;
}

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
  t.assume("slack ≥ 0", t.number("slack") >= 0);
}

/// T(π) is that of the model `seen`.
void conclude(Trial& t, const Model& seen) {
  const Problem problem{.policy = t.policy()};
  const std::vector<Rational>& h = t.state_vector("h");
  const std::vector<Rational> step = difference(dual_operator(seen, h, problem), h);
  const Rational above = greatest(step) + t.number("slack");
  const Rational below = least(step) - t.number("slack");
  const Intervals gain = robust_by_definition(t.analysis(), problem);
  t.each_extreme(gain, [&](Index s) {
    t.in_order("ρ(π,σ) ≤ ρ if ρ + h ≥ T(π)h", gain[s], above);
    t.in_order("ρ ≤ ρ(π,σ) if ρ + h ≤ T(π)h", below, gain[s]);
  });
  t.nontrivial_if(t.model().states() >= 3 && is_tiny(t.model(), problem) &&
                  exceeds(max_of(nominal_by_definition(t.analysis(), problem)), above));
}

const bool registered = register_claim(
    {.id = "lemma-1",
     .title = "Sub- and supersolutions bound a policy's gain",
     .statement = "Under Assumption 1, let T(π)h be the reward of a stationary policy π plus its "
                  "least expectation of h over the kernels. For any vector h and number ρ: if "
                  "ρ + h ≥ T(π)h in every state then ρ(π,σ) ≤ ρ, and if ρ + h ≤ T(π)h in every "
                  "state then ρ(π,σ) ≥ ρ.",
     .twin = "(1) T(π) looks only at kernels that keep to the nominal successors; (2) it gives "
             "every row the largest radius",
     .nontrivial = "there are three states or more, and the nominal gain in place of ρ(π,σ) would "
                   "break the first bound",
     .tried = "Tried with the robust and the nominal optimal bias as h. Each was tried with three "
              "policies: the robust optimal one, the nominal optimal one, and the one that picks "
              "actions uniformly. If the solve was inexact, the gain tried lies 1,000 error bounds "
              "short of the tightest one."},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, t.model()); },
     .twin_conclusion = [](Trial& t) { conclude(t, t.model().with_support(Support::nominal)); },
     .further_twins = {[](Trial& t) { conclude(t, t.model().with_radius(t.analysis().radius())); }},
     .cases = 300,
     .instance_cases = biases_and_policies});

}  // namespace
}  // namespace rmdp::properties::policy_verification
