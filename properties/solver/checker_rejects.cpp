// Forged results fail the independent checker. An altered result may still be true, as when a tied
// action is swapped in, so only those that the exact solver shows to be false count as forged.
#include "properties/frame/property.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "verify/certificate.hpp"

namespace rmdp::properties::checker_rejects {
namespace {

Case generate(Draw& draw) {
  Case given = draw_problem(draw, 5);
  given.numbers["arithmetic"] = draw.integer(0, 2);
  given.numbers["state"] = draw.index(given.model->states());
  given.numbers["nudge"] = draw.tiny(40);
  if (draw.one_in(2)) given.numbers["nudge"] *= -1;
  return given;
}

Rational span_due(const Result& result) {
  if (Objective(result.problem).has_bias()) return span(result.bias);
  std::vector<Rational> finite;
  for (Index s = 0; s < result.value.size(); ++s) {
    if (infinity_at(result, s) == 0) finite.push_back(result.value[s]);
  }
  return finite.empty() ? Rational(0) : span(finite);
}

/// Adds the state to the set, or takes it out.
void toggle(std::vector<Index>& set, Index state) {
  if (std::erase(set, state) == 0) set.insert(std::ranges::lower_bound(set, state), state);
}

bool is_false(Analysis& analysis, const Result& result) {
  const Problem& problem = result.problem;
  if (result.span != span_due(result)) return true;
  if (exceeds(true_error(analysis, result), result.error_bound)) return true;
  if (result.policy_loss_bound &&
      exceeds(true_loss(analysis, problem, result.policy), *result.policy_loss_bound)) {
    return true;
  }
  // An exact bias must solve g + h = Th. That plain equation is the test where the gain is
  // constant.
  if (!Objective(problem).has_bias() || result.arithmetic != Arithmetic::exact ||
      span(result.value) != 0) {
    return false;
  }
  const Rational sign = problem.minimize ? -1 : 1;
  const std::vector<Rational> bias = scaled(result.bias, sign);
  return bellman(lower<Rational>(analysis.model(), problem), bias) !=
         shifted(bias, sign * result.value[0]);
}

/// Each is as near to the truth as its printed digits allow, and consistent in all else.
std::vector<std::pair<std::string, Result>> alterations(const Trial& t, const Result& honest) {
  const auto s = static_cast<Index>(t.whole("state", 0, static_cast<int>(t.model().states()) - 1));
  const bool exact = honest.arithmetic == Arithmetic::exact;
  const Rational last_place = 1 / Rational(power_of_ten(honest.places));
  const int side = t.number("nudge") < 0 ? -1 : 1;
  const Rational nudge = exact ? t.number("nudge") : side * last_place;
  const Rational truth = t.analysis().robust_values(honest.problem)[s].lower();
  const Rational edge =
      truth + side * honest.error_bound * (honest.problem.relative ? abs(truth) : 1);
  const Rational outside = nudge + (exact ? edge : round_to_places(edge, honest.places));
  const Rational shift = outside - honest.value[s];

  std::vector<std::pair<std::string, Result>> altered;
  const auto alter = [&](const char* name, const std::function<void(Result&)>& change) {
    Result& result = altered.emplace_back(name, honest).second;
    change(result);
    result.span = span_due(result);
  };
  alter("one value moved", [&](Result& r) { r.value[s] = outside; });
  alter("all values moved, and the witness with them", [&](Result& r) {
    r.value = shifted(r.value, shift);
    const auto move = [&](Witness::Triple& own) {
      std::vector<Rational>& bound = Objective(r.problem).value_is_gain() ? own.gain : own.bias;
      bound = shifted(bound, shift);
    };
    move(r.witness.lower);
    if (r.witness.upper) move(*r.witness.upper);
  });
  alter("the error bound cut", [&](Result& r) {
    const Rational error = true_error(t.analysis(), r).lower();
    r.error_bound = error == 0 ? error : round_to_digits(error, 2, Rounding::down);
  });
  alter("one bias moved", [&](Result& r) {
    if (r.bias.empty()) return;
    r.bias[s] += nudge;
    r.bias = shifted(r.bias, -least(r.bias));
  });
  alter("one action changed", [&](Result& r) {
    std::vector<Index> actions = r.policy.actions();
    actions[s] = (actions[s] + 1) % t.model().actions(s);
    r.policy = Policy::deterministic(std::move(actions)).with_changes(r.policy.changes());
    if (r.problem.policy) r.problem.policy = r.policy;
  });
  alter("the policy called optimal", [](Result& r) { r.policy_loss_bound = 0; });
  alter("costs for rewards", [](Result& r) { r.problem.minimize = !r.problem.minimize; });
  alter("another discount", [](Result& r) {
    if (const auto discount = Objective(r.problem).stated_discount();
        discount && r.infinite.empty()) {
      r.problem.discount = *discount * Rational(999'999, 1'000'000);
    }
  });
  alter("the other nature", [](Result& r) { r.problem.nature_helps = !r.problem.nature_helps; });
  if (!honest.problem.arrive && !honest.problem.stay && !honest.problem.occupy)
    alter("another set to stop at", [&](Result& r) { toggle(r.problem.until, s); });
  if (honest.problem.stay)
    alter("another set to stay in", [&](Result& r) { toggle(r.problem.stay.value(), s); });
  if (honest.problem.occupy)
    alter("another set to be in", [&](Result& r) { toggle(r.problem.occupy.value(), s); });
  if (honest.problem.arrive) {
    alter("one more state to arrive in", [&](Result& r) {
      if (std::ranges::count(r.problem.arrive.value(), s) == 0) toggle(*r.problem.arrive, s);
    });
  }
  if (honest.problem.horizon) {
    alter("one step more", [](Result& r) { ++r.problem.horizon.value(); });
    alter("the first step's policy kept", [](Result& r) {
      r.policy = r.policy.at_step(0);
      if (r.problem.policy) r.problem.policy = r.policy;
    });
  }
  if (honest.problem.reach) {
    alter("another set to reach", [&](Result& r) { toggle(r.problem.reach.value(), s); });
    alter("another set to avoid", [&](Result& r) { toggle(r.problem.avoid, s); });
  }
  if (Objective(honest.problem).can_be_infinite()) {
    alter("an infinity changed", [&](Result& r) {
      r.infinite.resize(r.value.size());
      r.infinite[s] = r.infinite[s] == side ? 0 : side;
    });
  }
  alter("the bound called relative", [](Result& r) { r.problem.relative = true; });
  altered.emplace_back("the span changed", honest).second.span += abs(nudge);
  return altered;
}

void conclude(Trial& t, bool only_if_false) {
  const Result honest = solve_as_asked(t);
  const std::string honest_text = to_json(t.model()) + to_json(t.model(), honest);
  const auto offer = [&](const std::string& name, Analysis& analysis, const Result& result) {
    const std::string model_text = to_json(analysis.model());
    const std::string result_text = to_json(analysis.model(), result);
    if (model_text + result_text == honest_text) return;
    if (only_if_false && !is_false(analysis, result)) return;
    const bool rejected = verify::check(model_text, result_text).status == verify::Status::rejected;
    t.equal("rejections with " + name, rejected ? 1 : 0, 1);
    t.nontrivial_if(result.policy != honest.policy);
  };
  for (const auto& [name, result] : alterations(t, honest)) offer(name, t.analysis(), result);
  if (t.model().largest_radius() == 0 || t.model().has_intervals()) return;
  Analysis halved(t.model().with_radius(t.model().largest_radius() / 2));
  offer("another radius", halved, honest);
}

const bool registered = register_claim(
    {.id = "solver-checker-rejects",
     .title = "The checker rejects every forged result",
     .statement = "rmdp-verify rejects a result that has been made false, however slightly, in its "
                  "values, bias, span, policy or bounds, or by being offered for another problem.",
     .twin = "it also rejects altered results that are still true",
     .nontrivial =
         "one changed action makes the result false, so that a forgery has honest values"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, true); },
     .twin_conclusion = [](Trial& t) { conclude(t, false); }});

}  // namespace
}  // namespace rmdp::properties::checker_rejects
