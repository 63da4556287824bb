// A threshold at the true value, or a hair from it, is where a verdict from floating point goes
// wrong.
#include "properties/frame/property.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "verify/certificate.hpp"

namespace rmdp::properties::threshold {
namespace {

using Relation = Threshold::Relation;
using Verdict = Threshold::Verdict;

Case generate(Draw& draw) {
  Case given = draw_problem(draw, 5);
  given.numbers["arithmetic"] = draw.pick({2, 1, 0});
  given.numbers["sense"] = draw.integer(0, 3);
  given.numbers["nudge"] = draw.pick({0, 1, -1}) * draw.tiny(40);
  given.numbers["initial"] = draw.one_in(3) ? std::min<Index>(2, given.model->states()) : 1;
  return given;
}

/// The last so many states become the initial ones.
Model with_initial_states(const Model& model, Index count) {
  ModelData data = ModelData::of(model);
  for (Index s = model.states() - count; s < model.states(); ++s) data.labels["init"].push_back(s);
  const Model labelled = ModelData::to_model(std::move(data), model);
  return model.radius_override() ? labelled.with_radius(*model.radius_override()) : labelled;
}

bool satisfies(const Result& truth, Index state, const Threshold& asked) {
  const Rational value = truth.value[state] + infinity_at(truth, state) * (1 + abs(asked.bound));
  if (asked.relation == Relation::below) return value < asked.bound;
  if (asked.relation == Relation::at_most) return value <= asked.bound;
  return asked.relation == Relation::at_least ? value >= asked.bound : value > asked.bound;
}

void conclude(Trial& t, bool by_printed_value) {
  const Index last = t.model().states() - 1;
  const auto count = static_cast<Index>(t.whole("initial", 1, static_cast<int>(last) + 1));
  const Model model = with_initial_states(t.model(), count);
  Problem problem = problem_of(t);
  const Result truth = solve_exact(model, problem);
  const Result plain = solve(model, problem, {.arithmetic = arithmetic_of(t)});
  const Threshold asked{static_cast<Relation>(t.whole("sense", 0, 3)),
                        truth.value[last] + t.number("nudge")};
  problem.threshold = asked;
  Result result = solve(model, problem, {.arithmetic = arithmetic_of(t)});
  bool holds = true;
  for (const Index s : model.labels().at("init"))
    holds = holds && satisfies(by_printed_value ? plain : truth, s, asked);
  t.require("the verdict is right", result.verdict == (holds ? Verdict::holds : Verdict::refuted));
  t.nontrivial_if(result.arithmetic != plain.arithmetic);

  const auto status = [&] { return verify::check(to_json(model), to_json(model, result)).status; };
  t.require("the checker accepts it", status() == verify::Status::accepted);
  result.verdict = result.verdict == Verdict::holds ? Verdict::refuted : Verdict::holds;
  t.require("the checker rejects its opposite", status() == verify::Status::rejected);
}

const bool registered = register_claim(
    {.id = "solver-threshold",
     .title = "A threshold is decided rightly, even at a tie",
     .statement =
         "For any problem, in each arithmetic, a threshold at or near the true value gets "
         "the verdict of the exact values. The checker accepts it, and rejects the opposite.",
     .twin = "the verdict is that of the values as they are printed without a threshold",
     .nontrivial = "the first arithmetic could not decide it"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, false); },
     .twin_conclusion = [](Trial& t) { conclude(t, true); }});

}  // namespace
}  // namespace rmdp::properties::threshold
