// A result as an rmdp-result/1 document. Nothing that the checker relies on is rounded here: an
// inexact result's numbers are decimals already, and its witness is exact.
#include "rmdp/formats/json/result_json.hpp"

#include "rmdp/details.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/io.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp {
namespace {

void set_changes(JsonObject& json, const Model& model, const Policy& policy) {
  if (!policy.changes().empty()) json.set("policy_changes", changes_json(model, policy));
}

/// For each state, its actions' radii.
JsonText radii_json(const ModelData& data) {
  return JsonText::list(data.first_row.size() - 1, [&](Index s) {
    return JsonText::list(data.first_row[s + 1] - data.first_row[s], [&](Index a) {
      return data.numbers.exact(data.radius[data.first_row[s] + a]);
    });
  });
}

JsonObject triple_json(const Witness::Triple& triple) {
  JsonObject json;
  const auto add = [&](std::string_view key, const std::vector<Rational>& list) {
    if (std::ranges::any_of(list, [](const Rational& x) { return !x.is_zero(); }))
      json.set(key, list);
  };
  add("gain", triple.gain);
  add("bias", triple.bias);
  add("slope", triple.slope);
  if (!triple.rank.empty()) json.set("rank", triple.rank);
  return json;
}

JsonObject witness_json(const Witness& witness) {
  const bool alike = !witness.upper || witness.lower == *witness.upper;
  JsonObject json;
  json.add(alike ? "both" : "lower", triple_json(witness.lower));
  if (!alike) json.add("upper", triple_json(*witness.upper));
  return json;
}

}  // namespace

JsonObject problem_json(const Model& model, const Problem& problem) {
  const std::optional<Support>& support = model.support_override();
  JsonObject json = {{"discount", Objective(problem).stated_discount()},
                     {"minimize", problem.minimize},
                     {"radius", model.radius_override()},
                     {"support", support ? name_of(*support) : JsonText()},
                     {"policy", problem.policy ? policy_json(model, *problem.policy) : JsonText()}};
  if (const auto& set = model.set_override()) json.set("set", to_string(*set));
  if (const auto& width = ModelData::of(model).widening) json.set("widen", *width);
  for_each_set(problem, [&](std::string_view key, const std::vector<Index>& states) {
    json.set(key, states_json(model, states));
  });
  if (problem.horizon) json.set("horizon", *problem.horizon);
  if (problem.policy) set_changes(json, model, *problem.policy);
  if (problem.nature_helps) json.set("nature", "best");
  if (problem.relative) json.set("relative", true);
  if (const auto& threshold = problem.threshold) {
    json.set("threshold",
             JsonObject{{"relation", to_string(threshold->relation)}, {"bound", threshold->bound}});
  }
  if (!problem.property.empty()) json.set("property", problem.property);
  return json;
}

JsonText labels_json(const Model& model) {
  return JsonText::list(model.states(), [&](Index s) { return model.state_label(s); });
}

JsonObject result_json(const Model& model, const Result& result) {
  const Objective objective(result.problem);
  const bool exact = result.arithmetic == Arithmetic::exact;
  const auto append_number = [&](std::string& text, const Rational& x) {
    if (exact) return append_fraction(text, x);
    if (!result.problem.relative) return append_decimal(text, x, result.places);
    text += exact_text(x);
  };
  const auto append_value = [&](std::string& text, Index s) {
    if (infinity_at(result, s) == 0) return append_number(text, result.value[s]);
    text += infinity_text(infinity_at(result, s));
  };
  const auto append_bias = [&](std::string& text, Index s) { append_number(text, result.bias[s]); };
  std::string span;
  append_number(span, result.span);
  JsonObject json = {{"format", "rmdp-result/1"},
                     {"arithmetic", to_string(result.arithmetic)},
                     {"problem", problem_json(model, result.problem)}};
  if (ModelData::of(model).radii_are_replaced && !model.radius_override())
    json.set("radii", radii_json(ModelData::of(model)));
  if (result.verdict) json.set("verdict", to_string(*result.verdict));
  json.set("states", labels_json(model));
  json.set(objective.quantity(), JsonText::numbers(result.value.size(), append_value));
  if (objective.has_bias() && !result.problem.property.empty())
    json.set("value", JsonText::numbers(result.value.size(), append_value));
  if (objective.has_bias()) json.set("bias", JsonText::numbers(result.bias.size(), append_bias));
  json.set("span", span);
  json.set("policy", policy_json(model, result.policy));
  set_changes(json, model, result.policy);
  json.set("error_bound", exact_text(result.error_bound));
  // An exact result leaves out what goes without saying: that the policy it found loses nothing.
  if (const auto& loss = result.policy_loss_bound;
      loss && (!exact || result.problem.policy || *loss != 0)) {
    json.set("policy_loss_bound", exact_text(*loss));
  }
  if (objective.horizon()) {
    if (!exact) json.set("witness", JsonObject{{"bits", result.witness.bits}});
  } else if (!exact || !objective.shows_solution()) {
    json.set("witness", witness_json(result.witness));
  }
  if (const auto& bounds = result.bias_bounds) {
    json.set("bias_bounds", JsonObject{{"anchor", model.state_label(bounds->anchor)},
                                       {"lower", bounds->lower},
                                       {"upper", bounds->upper}});
  }
  if (!result.complete) json.set("complete", false);
  if (!result.notices.empty()) json.set("notices", result.notices);
  return json;
}

std::string to_string(Arithmetic arithmetic) {
  if (arithmetic == Arithmetic::exact) return "exact";
  return arithmetic == Arithmetic::mpfr ? "mpfr" : "double";
}

std::string to_json(const Model& model, const Result& result) {
  return result_json(model, result).document();
}

std::string to_json(const Model& model, const Result& result, const Details& details) {
  const auto number = [&](const Rational& x) {
    return result.arithmetic == Arithmetic::exact ? to_fraction(x) : exact_text(x);
  };
  const auto value = [&](const ActionValue& q) {
    if (!q.known) return JsonText();
    return JsonText(q.infinite == 0 ? number(q.value) : infinity_text(q.infinite));
  };
  const auto row = [&](const std::vector<Successor>& successors) {
    JsonObject moves;
    for (const auto& [next, probability] : successors)
      moves.add(to_string(model.state_label(next)), number(probability));
    return JsonText::written(moves.text());
  };
  const auto by_state = [](const auto& lists, auto write) {
    return JsonText::list_of(lists, [&](const auto& own) { return JsonText::list_of(own, write); });
  };
  JsonObject json = result_json(model, result);
  if (!details.q.empty()) {
    json.set("q", by_state(details.q, value));
    json.set("q_error_bound", exact_text(details.q_error_bound));
  }
  json.set("optimal_actions", JsonText::list(details.optimal_actions.size(), [&](Index s) {
             return JsonText::list_of(details.optimal_actions[s],
                                      [&](Index a) { return model.action_label(s, a); });
           }));
  if (!details.worst_rows.empty()) json.set("worst_rows", by_state(details.worst_rows, row));
  return json.document();
}

}  // namespace rmdp
