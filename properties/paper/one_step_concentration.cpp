// Lemmas 15 and 16, which are one statement about the worst rows and about the nominal ones. The
// pointwise bound is tried on single rows, where its failure can be summed exactly. Both bounds are
// tried on whole models, whose rows differ.
//
// The constants come from Bernstein's inequality. For a fixed f of span at most b, except with
// probability 2e^(−t),
//
//     |(p̂ − p)f| ≤ √(2 Var_p(f) t/N) + 2bt/(3N).
//
// Lemma 16 has √2 and 2/3. Take t = log(2SA/δ), which is at most ι, so that the failures of all
// rows add up to δ. A policy mixes rows, which keeps the bound by Jensen's inequality and the law
// of total variance. G_L has no negative entry and keeps a constant vector, so the second bound has
// the constants of the first, on the same event.
//
// Lemma 15 has √2 and 1. By duality, the robust error is at most the largest nominal error of V
// clipped at some level, and clipping does not raise the variance. A grid of 6N + 1 levels misses
// that largest error by at most span(V)/(3N). Take t = log(2SA(6N + 1)/δ), which is at most ι. The
// terms in the span then come to 2ι/3 + 1/3, which is at most ι. Mixtures and G_L are as above.
#include <algorithm>
#include <cmath>

#include "properties/measure/model_tail.hpp"
#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/tail.hpp"

namespace rmdp::properties::measure::one_step_concentration {
namespace {

using Error = double (SampledRow::*)(const Vector&) const;

enum class Norm { pointwise, resolvent };

/// One of a lemma's bounds, or a twin of it.
struct Form {
  std::string name;
  Norm norm;
  StepConstants constants;
  bool worst_variance = false;
};

/// ‖G_L error‖ ≤ ‖G_L bound‖ for the policy that takes each state's tightest row. G_L keeps a
/// constant vector, so that is the lemma's right side. L is that policy's empirical kernel, and
/// each kernel that jumps to one state.
void bound_averages(const PlugIn& x, Tally& t, const std::string& part, const Vector& errors,
                    const Vector& bounds) {
  const Index states = x.truth.states();
  Vector error(states);
  Vector bound(states);
  Kernel kernel(states);
  for (Index s = 0; s < states; ++s) {
    Index tightest = x.truth.first_row[s];
    for (Index pair = tightest + 1; pair < x.truth.first_row[s + 1]; ++pair) {
      if (errors[pair] * bounds[tightest] > errors[tightest] * bounds[pair]) tightest = pair;
    }
    error[s] = errors[tightest];
    bound[s] = bounds[tightest];
    const Distribution seen = x.row(tightest).empirical;
    kernel[s].assign(seen.begin(), seen.end());
  }
  t.at_most(part, resolvent_norm(kernel, x.leak, error), resolvent_norm(kernel, x.leak, bound));
  for (Index s = 0; s < states; ++s) {
    const auto norm = [&](const Vector& f) {
      return x.leak * std::ranges::max(f) + (1 - x.leak) * f[s];
    };
    t.at_most(part, norm(error), norm(bound));
  }
}

void conclude(const PlugIn& x, Tally& t, Error error, const std::vector<Form>& forms) {
  Vector errors(x.pairs());
  Vector bounds(x.pairs());
  for (std::size_t pair = 0; pair < x.pairs(); ++pair) errors[pair] = (x.row(pair).*error)(x.u);
  const double width = span(x.u);
  for (const Form& form : forms) {
    for (std::size_t pair = 0; pair < x.pairs(); ++pair) {
      const SampledRow row = x.row(pair);
      const double spread = form.worst_variance
                                ? deviation(worst_row(row.truth, row.radius, x.u), x.u)
                                : deviation(row.truth, x.u);
      bounds[pair] = row.step_bound(form.constants, spread, width);
      if (form.norm == Norm::pointwise) t.at_most(form.name, errors[pair], bounds[pair]);
    }
    if (form.norm == Norm::resolvent) bound_averages(x, t, form.name, errors, bounds);
  }
}

Report run(const std::string& id, Error error, const StepConstants& constants,
           std::vector<Form> twins, const Settings& settings) {
  const StepConstants tightened = {0.25, constants.width};
  const StepConstants no_span = {constants.spread, 0};
  twins.push_back({"the first bound with 1/4 for √2", Norm::pointwise, tightened});
  twins.push_back({"the second bound with 1/4 for √2", Norm::resolvent, tightened});
  twins.push_back({"the second bound without the span", Norm::resolvent, no_span});
  std::vector<Form> forms = {{"the first bound", Norm::pointwise, constants},
                             {"the second bound", Norm::resolvent, constants}};
  ModelClaim on_models = {.studies = {on_single_steps(
                              [&](const PlugIn& x, Tally& t) { conclude(x, t, error, forms); })},
                          .twins = {},
                          .fixed = "The vector is the robust optimal value."};
  for (const Form& twin : twins) {
    forms.push_back(twin);
    on_models.twins.push_back(twin.name);
  }
  const auto on_a_row = [&](const SampledRow& row, const Vector& v) {
    return Sides{(row.*error)(v), row.step_bound(constants, v), row.step_bound(no_span, v)};
  };
  return joined(run_tail(id, {on_a_row, true}, settings), run_model_tail(id, on_models, settings));
}

std::string nontrivial() {
  return std::string(kCanFail) + " on a single row, or on a whole model " + kNearTheBound;
}

const bool robust_registered = register_claim(
    {.id = "lemma-15",
     .title = "One robust step concentrates",
     .statement =
         "For a fixed V, with probability at least 1 − δ, every π has |(P̂^{π,V} − P^{π,V})V| ≤ "
         "√(2 Var_{P0,π}(V) ι/N) + span(V) ι/N. For any stochastic L, G_L of the left side "
         "has norm at most √(2ι/N) ‖G_L √Var_{P0,π}(V)‖ + span(V) ι/N. The paper leaves the second "
         "bound's constants and the factor of δ open; these are from its proof.",
     .twin = "each bound without span(V) ι/N; each with 1/4 in place of √2; the second with the "
             "variance under the worst kernel",
     .nontrivial = nontrivial(),
     .evidence = Evidence::statistical,
     .run = [](const Settings& settings) {
       return run("lemma-15", &SampledRow::robust_error, kRobustStep,
                  {{"the second bound with the worst kernel's variance", Norm::resolvent,
                    kRobustStep, true}},
                  settings);
     }});

const bool nominal_registered = register_claim(
    {.id = "lemma-16",
     .title = "One nominal step concentrates",
     .statement =
         "For a fixed g, with probability at least 1 − δ, every π has |(P̂^{0,π} − P^{0,π})g| ≤ "
         "√(2 Var_{P0,π}(g) ι/N) + 2 span(g) ι/(3N). For any stochastic L, G_L of the left "
         "side has norm at most √(2ι/N) ‖G_L √Var_{P0,π}(g)‖ + 2 span(g) ι/(3N). The paper leaves "
         "the constants open; these are from its proof.",
     .twin = "each bound without the term in span(g); each with 1/4 in place of √2",
     .nontrivial = nontrivial(),
     .evidence = Evidence::statistical,
     .run = [](const Settings& settings) {
       return run("lemma-16", &SampledRow::nominal_error, kNominalStep, {}, settings);
     }});

}  // namespace
}  // namespace rmdp::properties::measure::one_step_concentration
