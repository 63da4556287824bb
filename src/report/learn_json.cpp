// The rmdp-learned/1 document.
#include "report/learn_report.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/formats/json/result_json.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::report {
namespace learned_json {
namespace {

JsonObject anchor_json(const Anchor& anchor) {
  return {{"discount", dyadic_discount(anchor.level)},
          {"gain_bound", anchor.gain_bound},
          {"span_bound", anchor.span_bound},
          {"quality", anchor.quality}};
}

JsonObject search_json(const Model& model, const AgnosticSetting& setting,
                       const AgnosticResult& result) {
  const auto candidate_json = [&](const Candidate& candidate) -> JsonObject {
    return {{"reduction", to_string(candidate.reduction)},
            {"discount", dyadic_discount(candidate.level)},
            {"estimate", candidate.estimate},
            {"span", candidate.span},
            {"penalty", candidate.penalty},
            {"anchored", candidate.anchored},
            {"lower_bound", candidate.lower_bound},
            {"policy", policy_json(model, Policy::deterministic(candidate.actions))}};
  };
  const AgnosticConstants& c = setting.constants;
  const JsonText anchor =
      setting.robust_only ? JsonText() : JsonText(anchor_json(result.anchors[result.anchor]));
  return {{"lower_bound", result.best().lower_bound},
          {"nominal_samples", setting.nominal_samples},
          {"robust_samples", setting.robust_samples},
          {"iota", setting.iota()},
          {"constants", JsonObject{{"delta", c.delta},
                                   {"c_anchor", c.c_anchor},
                                   {"c_grid", c.c_grid},
                                   {"c_penalty", c.c_penalty},
                                   {"epsilon_opt", c.epsilon_opt}}},
          {"anchor", anchor},
          {"anchors", JsonText::list_of(result.anchors, anchor_json)},
          {"selected", result.selected},
          {"candidates", JsonText::list_of(result.candidates, candidate_json)}};
}

JsonObject confidence_json(const Model& model, const LearnerRun& run, const Confidence& found) {
  const auto text = [](const ValueBound& bound) {
    return bound.infinite != 0 ? infinity_text(bound.infinite) : exact_text(bound.value);
  };
  JsonObject json = {{"problem", problem_json(model, run.problem)},
                     {"delta", found.delta},
                     {"lower_bound", text(found.least())},
                     {"upper_bound", text(found.greatest())},
                     {"states", labels_json(model)},
                     {"lower_bounds", JsonText::list_of(found.bounds.lower, text)},
                     {"upper_bounds", JsonText::list_of(found.bounds.upper, text)},
                     {"unvisited", found.unvisited}};
  if (!run.policy.changes().empty()) json.set("policy_changes", changes_json(model, run.policy));
  return json;
}

JsonObject regret_json(const Regret& regret) {
  const auto text = [&](const Rational& x) {
    return regret.error_bound == 0 ? to_fraction(x) : to_decimal(x, decimal_places(x).value_or(20));
  };
  return {{"loss", text(regret.loss)},
          {"gain", text(regret.gain)},
          {"error_bound", text(regret.error_bound)}};
}

}  // namespace
}  // namespace learned_json

std::string learn_json(const Model& model, const LearnerRun& run) {
  using namespace learned_json;
  JsonObject json = {{"format", "rmdp-learned/1"},
                     {"algorithm", to_string(run.algorithm)},
                     {"arithmetic", to_string(run.arithmetic)},
                     {"epsilon", run.epsilon},
                     {"sigma", model.largest_radius()},
                     {"samples", run.samples},
                     {"seed", run.seed},
                     {"policy", policy_json(model, run.policy)}};
  if (run.robust_only) json.set("robust_only", true);
  if (const auto& solved = run.solved) {
    json.set("reduction", to_string(solved->reduction)).set("discount", solved->discount);
  }
  if (run.regret) json.set_all(regret_json(*run.regret));
  if (run.spans && !run.robust_only) json.set("H0", run.spans->h0);
  if (run.spans) json.set("H_sigma", run.spans->h_sigma);
  if (run.vacuous) json.set("vacuous", *run.vacuous);
  if (run.confidence) json.set_all(confidence_json(model, run, *run.confidence));
  if (run.search) json.set_all(search_json(model, run.search->first, run.search->second));
  return json.document();
}

}  // namespace rmdp::report
