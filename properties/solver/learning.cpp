// Algorithms 1 to 3 in doubles against exact solves of the same samples, at horizons up to 2^54.
// Where actions nearly tie the two may choose differently, so a policy is held to its exact loss.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/learn.hpp"
#include "rmdp/learn/reduction.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::learning {
namespace {

Case generate(Draw& draw) {
  ModelKind kind{.most_states = 4, .nominal_support = true};
  kind.nasty = draw.one_in(2);
  // Without radii the grid is longest. Transition rewards take the general solvers.
  if (draw.one_in(3)) kind.radii = Radii::zero;
  kind.transition_rewards = draw.one_in(10);
  return {.model = draw_model(draw, kind),
          .numbers = {{"log2_samples", draw.pick({7, 12, 20, 30, 46, 54})},
                      {"seed", draw.integer(0, 1000)},
                      {"epsilon", draw.tiny(6)},
                      {"h0", 1 / draw.tiny(6)},
                      {"h_sigma", 1 / draw.tiny(6)}}};
}

Rational tolerance() { return {1, 100'000'000}; }

void agree(Trial& t, const std::string& part, double found, double exact) {
  t.at_most(part, abs(Rational(found) - Rational(exact)),
            tolerance() * Rational(std::max(1., std::abs(exact))));
}

void nearly_optimal(Trial& t, const Samples& samples, Reduction reduction, const Rational& leak,
                    const Policy& policy) {
  const Model model =
      reduction == Reduction::nominal ? samples.empirical.with_radius(0) : samples.empirical;
  const std::vector<Rational> best = solve_exact(model, {1 - leak}).value;
  const std::vector<Rational> own = solve_exact(model, {1 - leak, false, policy}).value;
  t.at_most("loss for each step", leak * greatest(difference(best, own)), tolerance());
}

/// The twin takes each span from values that were first rounded to doubles.
void conclude(Trial& t, bool from_values) {
  const std::uint64_t size = std::uint64_t{1} << t.whole("log2_samples", 7, 59);
  const auto seed = static_cast<std::uint64_t>(t.whole("seed", 0, 1000));
  const Samples nominal = draw_samples(t.model(), size, seed, 0);
  const Samples robust = draw_samples(t.model(), size, seed, 1);
  const Rational& epsilon = t.number("epsilon");

  t.at("Algorithm 1");
  const InformedResult informed =
      learn_informed(robust, epsilon, t.number("h0"), t.number("h_sigma"));
  nearly_optimal(t, robust, informed.reduction, 1 - informed.discount, informed.policy);

  const AgnosticResult found = learn_agnostic(nominal, robust, epsilon);
  const AgnosticResult exact = learn_agnostic(nominal, robust, epsilon, {}, Arithmetic::exact);
  for (std::size_t i = 0; i < exact.anchors.size(); ++i) {
    t.at("the anchor at 2^" + std::to_string(exact.anchors[i].level));
    agree(t, "anchor's gain", found.anchors.at(i).gain_bound, exact.anchors[i].gain_bound);
    agree(t, "anchor's span", found.anchors.at(i).span_bound, exact.anchors[i].span_bound);
  }
  for (std::size_t i = 0; i < exact.candidates.size(); ++i) {
    const Candidate& ours = found.candidates.at(i);
    const Candidate& theirs = exact.candidates[i];
    const double horizon = std::ldexp(1., static_cast<int>(ours.level));
    const bool plain = ours.reduction == Reduction::nominal;
    t.at(std::string(to_string(ours.reduction)) + " at 2^" + std::to_string(ours.level));
    if (ours.actions != theirs.actions) {
      nearly_optimal(t, plain ? nominal : robust, ours.reduction, 1 / Rational(horizon),
                     Policy::deterministic(ours.actions));
      // Nominally tied policies need not have one robust value.
      if (plain) continue;
    }
    t.nontrivial_if(horizon >= 0x1p10 && theirs.span > 0);
    const double floor = from_values ? ours.estimate * horizon : 0;
    agree(t, "estimate", ours.estimate, theirs.estimate);
    agree(t, "span", (floor + ours.span) - floor, theirs.span);
    agree(t, "lower bound", ours.lower_bound, theirs.lower_bound);
  }
}

const bool registered = register_claim(
    {.id = "solver-learn",
     .title = "Learning in doubles agrees with exact solves of the same samples",
     .statement =
         "On the same samples, every anchor, estimate, span and lower bound of Algorithms 2 "
         "and 3 in doubles is within 10^-8 of that from exact solves, relative to the "
         "larger of 1 and its size. Every policy of Algorithms 1 and 2 loses at most "
         "10^-8/(1−γ) in its discounted problem.",
     .twin = "the span is the difference of two values rounded to doubles",
     .nontrivial = "values that differ between states are compared at a horizon of 2^10 or more"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, false); },
     .twin_conclusion = [](Trial& t) { conclude(t, true); },
     .cases = 260});

}  // namespace
}  // namespace rmdp::properties::learning
