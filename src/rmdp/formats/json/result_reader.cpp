// The keys are those of docs/certificate.md. A key that is null counts as absent.
#include "rmdp/formats/json/result_reader.hpp"

#include <fmt/format.h>

#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

const Json* unless_null(const Json& object, std::string_view key) {
  const Json* const member = object.find(key);
  return member != nullptr && member->kind() != JsonKind::null ? member : nullptr;
}

const std::vector<Json>& one_per_state(const Json& list, const Model& model) {
  if (list.items().size() != model.states()) {
    list.fail(fmt::format("the list has {} and the model has {}",
                          counted(list.items().size(), "item"), counted(model.states(), "state")));
  }
  return list.items();
}

std::vector<Rational> parse_state_vector(const Json& list, const Model& model) {
  std::vector<Rational> vector;
  vector.reserve(model.states());
  for (const Json& item : one_per_state(list, model)) vector.push_back(item.number());
  return vector;
}

void require_same_states(const Json& list, const Model& model) {
  Index s = 0;
  for (const Json& item : one_per_state(list, model)) {
    const std::string label = to_string(model.state_label(s++));
    if (to_string(item.label()) != label) item.fail("the model has the state " + cited(label));
  }
}

Arithmetic parse_arithmetic(const Json& name) {
  for (const Arithmetic arithmetic : {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64}) {
    if (name.text() == to_string(arithmetic)) return arithmetic;
  }
  name.fail("expected exact, mpfr or double");
}

Model with_overrides(const Json& problem, Model model) {
  if (const Json* radius = unless_null(problem, "radius")) {
    const Rational sigma = radius->number();
    if (sigma < 0 || sigma > 1) radius->fail("a radius must lie between 0 and 1");
    model = model.with_radius(sigma);
  }
  if (const Json* support = unless_null(problem, "support")) {
    const std::string& name = support->text();
    if (name != "full" && name != "nominal") support->fail("expected full or nominal");
    model = model.with_support(name == "full" ? Support::full : Support::nominal);
  }
  return model;
}

Problem parse_recorded_problem(const Json& json, const Model& model) {
  json.allow_only({"discount", "minimize", "radius", "support", "policy"});
  Problem problem;
  if (const Json* discount = unless_null(json, "discount")) {
    const Rational factor = discount->number();
    if (factor <= 0 || factor >= 1) discount->fail("a discount must lie strictly between 0 and 1");
    problem.discount = factor;
  }
  if (const Json* flag = unless_null(json, "minimize")) {
    if (flag->kind() != JsonKind::boolean) flag->fail("expected true or false");
    problem.minimize = flag->dump() == "true";
  }
  if (const Json* policy = unless_null(json, "policy"))
    problem.policy = parse_policy(*policy, model);
  return problem;
}

Witness parse_witness(const Json& json, const Model& model) {
  const auto gain = [&](std::string_view key) {
    const Json* const list = unless_null(json, key);
    return list != nullptr ? parse_state_vector(*list, model) : std::vector<Rational>();
  };
  return {parse_state_vector(json.at("vector"), model), gain("lower_gain"), gain("upper_gain")};
}

}  // namespace

ClaimedResult parse_result(const Json& document, const Model& model) {
  const Json& format = document.at("format");
  if (format.text() != "rmdp-result/1") format.fail("expected rmdp-result/1");
  require_same_states(document.at("states"), model);

  Result result;
  const Json* const problem = unless_null(document, "problem");
  if (problem != nullptr) result.problem = parse_recorded_problem(*problem, model);
  result.arithmetic = parse_arithmetic(document.at("arithmetic"));
  const Objective objective(result.problem);
  result.value = parse_state_vector(document.at(objective.quantity()), model);
  if (objective.has_bias()) result.bias = parse_state_vector(document.at("bias"), model);
  result.policy = parse_policy(document.at("policy"), model);
  result.error_bound = document.at("error_bound").number();
  if (!result.problem.policy) result.policy_loss_bound = 0;
  if (const Json* loss = unless_null(document, "policy_loss_bound")) {
    result.policy_loss_bound = loss->number();
  }
  if (const Json* witness = unless_null(document, "witness")) {
    result.witness = parse_witness(*witness, model);
  }
  return {problem != nullptr ? with_overrides(*problem, model) : model, std::move(result)};
}

}  // namespace rmdp
