// The bounds on an inexact bias, against the exact solver and the checker. Containment alone would
// pass bounds that are absent or useless, so a model with a state that no run can avoid must get
// them, and narrow ones.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/ambiguity/closable.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "verify/certificate.hpp"

namespace rmdp::properties::bias_bounds {
namespace {

constexpr unsigned kMpfrDigits = 25;

Case generate(Draw& draw) {
  Case given = draw_problem(draw);
  for (const char* number : {"discount", "horizon", "switch"}) given.numbers.erase(number);
  for (const char* set : {"reach", "avoid", "arrive", "stay within"}) given.vectors.erase(set);
  if (draw.one_in(2)) given = {.model = draw_paper_model(draw)};
  given.numbers["arithmetic"] = draw.integer(1, 2);
  return given;
}

bool has_unavoidable_state(const Model& model) {
  const ClosureRules rules = closable_sets(model, ClosureRules::Need::some_rule);
  for (Index s = 0; s < model.states(); ++s) {
    Core without(rules);
    without.remove(s);
    if (without.empty()) return true;
  }
  return false;
}

void conclude(Trial& t, const Rational& share) {
  const Problem problem = problem_of(t);
  const bool mpfr = t.whole("arithmetic", 1, 2) == 1;
  SolveOptions options{mpfr ? Arithmetic::mpfr : Arithmetic::binary64};
  if (mpfr) options.digits = kMpfrDigits;
  options.bias_bounds = true;
  const Result result = solve(t.model(), problem, options);
  const bool may_lack = !has_unavoidable_state(t.model()) || !problem.until.empty() ||
                        result.arithmetic == Arithmetic::exact;
  t.require("a model with an unavoidable state has bounds", result.bias_bounds || may_lack);
  if (!result.bias_bounds) return;

  const BiasBounds& bounds = *result.bias_bounds;
  const Result& truth = t.analysis().robust(problem);
  t.equal("the span of the gain is 0", span(truth.value), 0);
  const Rational aim = mpfr ? Rational(Integer(1), power_of_ten(kMpfrDigits))
                            : std::max<Rational>(truth.span, 1) / 1000000;
  t.each_state([&](Index s) {
    const Rational width = bounds.upper[s] - bounds.lower[s];
    const Rational centre = bounds.lower[s] + width / 2;
    const Rational offset = abs(truth.bias[s] - truth.bias[bounds.anchor] - centre);
    t.at_most("the bias is within its bounds", offset, share * width / 2);
    t.nontrivial_if(10 * offset > width / 2);
    t.in_order("width ≤ half the aim", width, aim / 2);
  });
  const verify::Verdict verdict = verify::check(to_json(t.model()), to_json(t.model(), result));
  if (verdict.status != verify::Status::accepted) t.at(verdict.message);
  t.require("the checker accepts the bounds", verdict.status == verify::Status::accepted);
}

const bool registered = register_claim(
    {.id = "solver-bias-bounds",
     .title = "Bounds on a bias contain the exact one, tightly",
     .statement = "Asked for bounds on an inexact bias, solve gives them if some state is in every "
                  "set that can be closed. "
                  "Wherever it gives them, they contain the exact bias, are as narrow as was "
                  "asked, and pass rmdp-verify.",
     .twin = "the bias is within a thousandth of their width from their centre",
     .nontrivial = "bounds a tenth as wide, about the same centre, would miss the bias"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 500)); },
     .cases = 300});

}  // namespace
}  // namespace rmdp::properties::bias_bounds
