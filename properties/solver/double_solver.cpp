// solve() in doubles against the exact solver. It may carry on in higher precision, which would
// hide a fault in the double code: double_alone.cpp and rounding.cpp look for those.
#include "properties/frame/property.hpp"
#include "properties/solver/problems.hpp"

namespace rmdp::properties::double_solver {
namespace {

Case generate(Draw& draw) {
  Case given = draw_problem(draw);
  given.numbers["tolerance"] = parse_number(draw.pick({"1e-9", "1e-3", "3e-7", "1e-13", "1e-20"}));
  return given;
}

void conclude(Trial& t, const Rational& share) {
  const Rational& tolerance = t.number("tolerance");
  conclude_enclosure(t, {.arithmetic = Arithmetic::binary64, .tolerance = tolerance}, tolerance,
                     share);
}

const bool registered = register_claim(
    {.id = "solver-double",
     .title = "Double results contain the exact answer, tightly",
     .statement = "Asked for a tolerance in doubles, solve returns gains or values within its "
                  "error bound of the exact ones, a bound of at most the tolerance times the "
                  "scale, and a policy within its loss bound. It says so if it left doubles.",
     .twin = "the error is at most a tenth of the bound",
     .nontrivial = kStrainsBound},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 10)); }});

}  // namespace
}  // namespace rmdp::properties::double_solver
