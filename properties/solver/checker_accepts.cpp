// Every result of solve(), as it is written to a file, passes the independent checker.
#include "properties/frame/property.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/io.hpp"
#include "verify/certificate.hpp"

namespace rmdp::properties::checker_accepts {
namespace {

Case generate(Draw& draw) {
  Case given = draw_problem(draw);
  given.numbers["arithmetic"] = draw.integer(0, 2);
  return given;
}

void conclude(Trial& t, const Rational& share_of_bound) {
  Result result = solve_as_asked(t);
  t.nontrivial_if(strains_bound(t.analysis(), result, arithmetic_of(t)));
  result.error_bound *= share_of_bound;
  const verify::Verdict verdict = verify::check(to_json(t.model()), to_json(t.model(), result));
  const bool accepted = verdict.status == verify::Status::accepted;
  if (!accepted) t.at(verdict.message);
  t.equal("results accepted, of 1", accepted ? 1 : 0, 1);
}

const bool registered = register_claim(
    {.id = "solver-checker-accepts",
     .title = "The checker accepts every true result",
     .statement =
         "rmdp-verify accepts the result of any problem, in each of the three arithmetics.",
     .twin = "it also accepts them with a quarter of their error bound",
     .nontrivial = kStrainsBound},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 4)); },
     .cases = 300});

}  // namespace
}  // namespace rmdp::properties::checker_accepts
