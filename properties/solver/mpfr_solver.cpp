// solve() in MPFR against the exact solver.
#include "properties/frame/property.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::properties::mpfr_solver {
namespace {

Case generate(Draw& draw) {
  Case given = draw_problem(draw);
  given.numbers["digits"] = draw.pick({30, 3, 17, 50, 200});
  return given;
}

void conclude(Trial& t, const Rational& share) {
  const auto digits = static_cast<unsigned>(t.whole("digits", 0, 10'000));
  conclude_enclosure(t, {.arithmetic = Arithmetic::mpfr, .digits = digits},
                     1 / Rational(power_of_ten(digits)), share);
}

const bool registered = register_claim(
    {.id = "solver-mpfr",
     .title = "MPFR results contain the exact answer, tightly",
     .statement = "Asked for D digits in MPFR, solve returns gains or values within its error "
                  "bound of the exact ones, a bound of at most 10^−D times the scale, and a policy "
                  "within its loss bound.",
     .twin = "the error is at most a quarter of the bound",
     .nontrivial = kStrainsBound},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(1, 4)); }});

}  // namespace
}  // namespace rmdp::properties::mpfr_solver
