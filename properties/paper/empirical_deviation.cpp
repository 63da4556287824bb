// Lemma 21. The twin asks for a relative error, which a rare successor that is not seen breaks.
#include "properties/measure/tail.hpp"

namespace rmdp::properties::measure::empirical_deviation {
namespace {

Sides sides(const SampledRow& row, const Vector& v) {
  return {row.deviation_error(v), row.deviation_error_bound(span(v)),
          row.deviation_error_bound(deviation(row.truth, v))};
}

const bool registered = register_tail(
    {.id = "lemma-21",
     .title = "The empirical standard deviation concentrates",
     .statement =
         "For a fixed V and a fixed deterministic π, with probability at least 1 − δ, every "
         "state has |√Var_{P0,π}(V) − √Var_{P̂0,π}(V)| ≤ 2 span(V) √(2ι/N).",
     .twin = "√Var_{P0,π}(V) in place of span(V)"},
    {sides});

}  // namespace
}  // namespace rmdp::properties::measure::empirical_deviation
