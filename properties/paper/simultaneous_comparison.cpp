// Lemma 30. Both bounds grow with R, so the least radius of the grid that is allowed decides.
#include <algorithm>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"
#include "properties/paper/learned_policy_error.hpp"

namespace rmdp::properties::measure::simultaneous_comparison {
namespace {

double least_radius(const PlugIn& x, double spans) {
  double r = x.anchor_span;
  while (r < spans) r *= 2;
  return r;
}

void conclude(const PlugIn& x, Tally& t) {
  const auto fixed_policy = [&](const Vector& v, const Vector& v_hat) {
    const double r = least_radius(x, std::max(span(v), span(v_hat)));
    t.at_most("‖V̂^π − V^π‖", distance(v_hat, v) * (1 - 1. / 50), x.error(r, v),
              x.error(r, v, Term::radius));
  };
  const Actions first(x.u.size());
  fixed_policy(x.u, x.u_hat);
  fixed_policy(x.value_in(x.truth, first), x.value_in(x.empirical, first));

  learned_policy_error::conclude_at(x, t, least_radius(x, x.largest_span()));
}

const bool registered = register_measured(
    {.id = "lemma-30",
     .title = "The plug-in errors at every dyadic radius",
     .statement = "Fix γ in Γ_N, a policy and an anchor. With probability 1 − O(δ/N³), at every "
                  "radius 2^j R_min that bounds the spans, Lemma 13's bound holds for that policy "
                  "and Lemma 14's for π̂, with N_rob for N and ι_N = log(SAN/δ) for ι.",
     .twin = "B without σR²"},
    "C_Γ = 1, N_rob = N/2 and R_min = H_anc. No sampling sees a probability of δ/N³, so the "
    "batches "
    "are drawn so as to reach the edge of an event that provably has the rest: every entry of the "
    "kernel lies within Bernstein's bound.",
    {on_almost_all_batches(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::simultaneous_comparison
