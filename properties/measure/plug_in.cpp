#include "properties/measure/plug_in.hpp"

#include <algorithm>
#include <cmath>

#include "properties/measure/crowd.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::properties::measure {

PlugIn::PlugIn(const Scenario& scenario, double draws)
    : model(scenario.model(draws)),
      truth(as_matrix(model)),
      empirical(truth),
      leak(1 / scenario.horizon),
      sigma(to_double(model.largest_radius())),
      tolerance(scenario.tolerance),
      anchor_bias(model.states()),
      first_action_copies_(scenario.copies),
      sampler_(model),
      true_solver_(model, truth, leak),
      empirical_solver_(model, empirical, leak) {
  if (!scenario.trivial_anchor) {
    const Result nominal = solve_exact(model.with_radius(0));
    anchor_gain = to_double(std::ranges::max(nominal.value));
    std::ranges::transform(nominal.bias, anchor_bias.begin(),
                           [](const Rational& h) { return to_double(h); });
  }
  u = true_solver_.solve(best);
  anchor_span = std::max(1., span(anchor_bias));
  r0 = std::max(anchor_span, span(u));
}

double PlugIn::iota(double n) const {
  const double all_pairs = static_cast<double>(pairs()) + first_action_copies_ - 1;
  return std::log(54 * all_pairs * n * n / (leak * kDelta));
}

void PlugIn::draw(RandomStream& stream, std::uint64_t draws, std::uint64_t copies, double log) {
  if (first_action_copies_ > 1) {
    draw_crowd(stream, draws, first_action_copies_, truth, empirical);
  } else {
    sampler_.draw(stream, draws, empirical);
  }
  samples = static_cast<double>(draws * copies);
  noise = log / samples;
}

void PlugIn::solve() {
  w_hat = v_hat = empirical_solver_.solve(learned);
  u_hat = learned == best ? v_hat : empirical_solver_.value_of(best);
  w = learned == best ? u : true_solver_.value_of(learned);
  if (tolerance > 0) use_tolerance();
  delta = distance(w_hat, w) + distance(u_hat, u);
}

void PlugIn::use_tolerance() {
  const Actions optimal = learned;
  for (Index s = 0; s < truth.states(); ++s) {
    Actions other = optimal;
    for (other[s] = 0; other[s] < model.actions(s); ++other[s]) {
      Vector seen = empirical_solver_.value_of(other);
      if (distance(seen, v_hat) > tolerance) continue;
      Vector real = true_solver_.value_of(other);
      if (distance(real, u) <= distance(w, u)) continue;
      learned = other;
      w_hat = std::move(seen);
      w = std::move(real);
    }
  }
}

SampledRow PlugIn::row(std::size_t pair) const {
  return {truth.row(pair), empirical.row(pair), truth.radius[pair], noise};
}

SampledRow PlugIn::row(Index state, const Actions& policy) const {
  return row(truth.first_row[state] + policy[state]);
}

Vector PlugIn::value_in(const DenseMdp& mdp, const Actions& policy) const {
  return DiscountedSolver(model, mdp, leak).value_of(policy);
}

Kernel PlugIn::worst_kernel(const DenseMdp& around, const Actions& policy, const Vector& v) {
  Kernel kernel(around.states());
  for (Index s = 0; s < around.states(); ++s) {
    const Index pair = around.first_row[s] + policy[s];
    kernel[s] = worst_row(around.row(pair), around.radius[pair], v);
  }
  return kernel;
}

double PlugIn::defect(const Vector& v) const { return std::max(0., anchor_gain - leak * least(v)); }

double PlugIn::budget(double radius, const Vector& v, Term dropped) const {
  const auto kept = [&](Term term, double value) { return term == dropped ? 0 : value; };
  return kept(Term::anchor, anchor_span) + kept(Term::defect, radius * defect(v)) +
         kept(Term::radius, sigma * radius * radius) + leak * radius * radius;
}

double PlugIn::error(double radius, const Vector& v, Term dropped) const {
  return (std::sqrt(budget(radius, v, dropped) * noise) + radius * noise) / leak;
}

double PlugIn::largest_span() const {
  return std::max({span(u), span(u_hat), span(w), span(w_hat), span(v_hat)});
}

Case PlugIn::given() const {
  return {.model = model,
          .numbers = {{"discount", 1 - Rational(leak)},
                      {"samples", Rational(samples)},
                      {"anchor_gain", from_double(anchor_gain)},
                      {"epsilon_opt", Rational(tolerance)}}};
}

}  // namespace rmdp::properties::measure
