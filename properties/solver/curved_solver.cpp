// Whole solves under KL and χ² balls. No exact solver can judge them, so the checker does, and each
// precision is held to the other.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "verify/certificate.hpp"

namespace rmdp::properties::curved_solver {
namespace {

constexpr unsigned kDigits = 28;

Case generate(Draw& draw) {
  Case given = draw_problem(draw, 5, 2);
  if (given.model->has_intervals()) given.model = without_nature(*given.model);
  given.model = draw_curved(draw, *given.model);
  given.numbers["entry"] = draw.index(given.model->states());
  return given;
}

/// Floating point cannot show that terms cancel exactly.
bool needs_no_exact_zero(const Model& model, const Problem& problem) {
  const PosedModel posed(model, problem);
  const Objective& asked = posed.objective();
  if (problem.relative && (asked.has_bias() || asked.horizon())) return false;
  const auto [gains, losses] = posed.signs();
  return !gains || !losses || !(problem.relative || asked.can_be_infinite());
}

void conclude(Trial& t, const Rational& share) {
  const Model& model = t.model();
  const Problem problem = problem_of(t);
  const Result rough = solve(model, problem, {Arithmetic::binary64});
  const Result fine = solve(model, problem, {Arithmetic::mpfr, kDigits});
  t.require("both meet their tolerance", rough.complete && fine.complete);
  t.require("the same totals are infinite", rough.infinite == fine.infinite);
  t.each_state([&](Index s) {
    t.at_most("the two differ by at most their bounds", abs(rough.value[s] - fine.value[s]),
              share * error_at(rough, s) + error_at(fine, s));
  });
  t.nontrivial_if(rough.arithmetic == Arithmetic::binary64 && rough.value != fine.value &&
                  is_irrational(model));

  const auto status = [&](const Result& result) {
    return verify::check(to_json(model), to_json(model, result));
  };
  for (const Result* result : {&rough, &fine}) {
    const verify::Verdict verdict = status(*result);
    t.at(verdict.status == verify::Status::accepted ? "" : verdict.message);
    t.require("the checker accepts it", verdict.status == verify::Status::accepted);
  }
  // Every value moves, and the witness with them, so that only a Bellman step can tell.
  Result forged = rough;
  const auto s = static_cast<Index>(t.whole("entry", 0, static_cast<int>(model.states()) - 1));
  if (problem.relative || !rough.infinite.empty()) return;
  const Rational last_place(Integer(1), power_of_ten(rough.places));
  const Rational shift =
      (s % 2 == 0 ? 1 : -1) *
      (round_to_places(2 * rough.error_bound + 2 * fine.error_bound, rough.places) +
       2 * last_place);
  forged.value = shifted(forged.value, shift);
  const auto move = [&](Witness::Triple& own) {
    std::vector<Rational>& bound = Objective(problem).value_is_gain() ? own.gain : own.bias;
    bound = shifted(bound, shift);
  };
  move(forged.witness.lower);
  if (forged.witness.upper) move(*forged.witness.upper);
  t.require("it rejects values just past their bound",
            status(forged).status == verify::Status::rejected);
}

void hypotheses(Trial& t) {
  t.assume("no answer that hangs on an exact 0", needs_no_exact_zero(t.model(), problem_of(t)));
}

const bool registered = register_claim(
    {.id = "solver-curved",
     .title = "Results under KL and χ² balls are proved, and forgeries rejected",
     .statement =
         "For any question, a solve in doubles and one to 28 digits meet their tolerances and "
         "agree within their bounds. The checker accepts both, and rejects values that are "
         "moved just past their bound. Left out are a total or a relative bound with rewards "
         "of both signs, and a relative bound on a gain or under a horizon.",
     .twin = "the error in doubles is at most a thousandth of its bound",
     .nontrivial = "doubles prove the tolerance, and their answer is not that of MPFR"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 1000)); }});

}  // namespace
}  // namespace rmdp::properties::curved_solver
