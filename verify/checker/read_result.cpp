// Reads a result, and establishes that it fits the model: the same states, one entry for each in
// every vector, and policies that are distributions over the model's actions.
//
// What cannot be read is malformed. What can be read but does not fit the model is rejected. An
// unknown key in the problem is malformed, since it might change the question. One outside it is
// ignored, and kept for the verdict to name.
#include "read_result.hpp"

#include <map>
#include <set>

#include "limits.hpp"
#include "messages.hpp"
#include "read_model.hpp"

namespace verify {
namespace {

/// The items of a list that must have one for each of `count` states.
const std::list<Json>& one_per_state(const Json& list, std::size_t count) {
  const std::list<Json>& items = list.items(Json::Kind::list);
  if (items.size() != count) {
    list.fail("expected one entry for each of " + std::to_string(count) + " states",
              Status::rejected);
  }
  return items;
}

void require_same_states(const Json& list, const Model& model) {
  std::size_t s = 0;
  for (const Json& item : one_per_state(list, model.labels.size())) {
    const std::string& expected = model.labels[s++];
    if (item.label() != expected) item.fail("the model has " + quote(expected), Status::rejected);
  }
}

Vector read_vector(const Json& list, std::size_t count) {
  Vector vector;
  vector.reserve(count);
  for (const Json& item : one_per_state(list, count)) vector.push_back(item.number());
  return vector;
}

/// One state's entry in a policy, an action or {action: probability}, as a probability for each
/// row.
Vector read_choice(const Json& entry, const std::vector<Row>& rows) {
  std::map<std::string, std::size_t> positions;
  for (std::size_t a = 0; a < rows.size(); ++a) positions.emplace(rows[a].action, a);
  const auto position_of = [&](const std::string& action) {
    const auto found = positions.find(action);
    if (found == positions.end()) entry.fail("no action " + quote(action), Status::rejected);
    return found->second;
  };

  Vector probabilities(rows.size());
  if (entry.kind != Json::Kind::object) {
    probabilities[position_of(entry.label())] = 1;
    return probabilities;
  }
  mpq_class sum = 0;
  for (const Json& item : entry.children) {
    const mpq_class probability = item.number();
    probabilities[position_of(item.key)] = probability;
    if (probability < 0) entry.fail("negative probability", Status::rejected);
    sum += probability;
    limit_denominator(sum, rows.size());
  }
  if (sum != 1) entry.fail("the probabilities do not sum to 1", Status::rejected);
  return probabilities;
}

Policy read_policy(const Json& list, const Model& model) {
  Policy policy(model.rows.size());
  std::size_t s = 0;
  for (const Json& entry : one_per_state(list, model.rows.size())) {
    policy[s] = read_choice(entry, model.rows[s]);
    ++s;
  }
  return policy;
}

mpq_class read_discount(const Json& node) {
  mpq_class discount = node.number();
  if (discount <= 0 || discount >= 1) node.fail("a discount must lie strictly between 0 and 1");
  return discount;
}

bool read_flag(const Json& node) { return node.one_of({"false", "true"}) == "true"; }

/// A key of the other objective would look like a claim, and nothing would check it.
void refuse_keys_of_other_objective(const Json& root, const Problem& problem) {
  const auto refuse = [&](const char* key, const char* cause) {
    if (const Json* node = root.given(key)) node->fail(cause, Status::rejected);
  };
  if (problem.discount) {
    refuse("gain", "the problem has a discount");
    refuse("bias", "the problem has a discount");
  } else {
    refuse("value", "the problem has no discount");
  }
}

Witness read_witness(const Json& node, std::size_t count) {
  const auto read_or_zeros = [&](const char* key) {
    const Json* list = node.given(key);
    return list ? read_vector(*list, count) : Vector(count);
  };
  Witness witness;
  witness.vector = read_vector(node.at("vector"), count);
  witness.lower_gain = read_or_zeros("lower_gain");
  witness.upper_gain = read_or_zeros("upper_gain");
  return witness;
}

/// Notes what the rule has no use for. Nothing here can make a result fail.
void note_other_keys(const Json& root, Result& result) {
  const std::set<std::string> known = {
      "format", "arithmetic", "states",      "problem",           "value",   "gain",   "bias",
      "policy", "span",       "error_bound", "policy_loss_bound", "witness", "notices"};
  for (const Json& item : root.children) {
    if (known.contains(item.key) || item.kind == Json::Kind::null) continue;
    if (item.key == "complete" && item.kind == Json::Kind::boolean) {
      result.complete = read_flag(item);
    } else {
      result.ignored_keys.push_back(item.key);
    }
  }
}

}  // namespace

Problem read_problem(const Json& node, const Model& model) {
  node.allow_keys({"discount", "minimize", "radius", "support", "policy"});
  Problem problem;
  if (const Json* discount = node.given("discount")) problem.discount = read_discount(*discount);
  if (const Json* minimize = node.given("minimize")) problem.minimize = read_flag(*minimize);
  if (const Json* radius = node.given("radius")) problem.radius = read_radius(*radius);
  if (const Json* support = node.given("support")) problem.support = read_support(*support);
  if (const Json* policy = node.given("policy")) problem.policy = read_policy(*policy, model);
  return problem;
}

void require_result_format(const Json& root) { root.at("format").one_of({"rmdp-result/1"}); }

void require_state_count(const Json& root, std::size_t count) {
  one_per_state(root.at("states"), count);
}

Result read_result(const Json& root, const Model& model) {
  const std::size_t count = model.rows.size();
  require_same_states(root.at("states"), model);

  Result result;
  const Json* problem = root.given("problem");
  result.states_problem = problem != nullptr;
  if (problem) result.problem = read_problem(*problem, model);
  refuse_keys_of_other_objective(root, result.problem);
  result.exact = root.at("arithmetic").one_of({"exact", "mpfr", "double"}) == "exact";
  if (result.problem.discount) {
    result.value = read_vector(root.at("value"), count);
  } else {
    result.value = read_vector(root.at("gain"), count);
    result.bias = read_vector(root.at("bias"), count);
  }
  result.policy = read_policy(root.at("policy"), model);
  result.span = root.at("span").number();
  result.error_bound = root.at("error_bound").number();
  if (const Json* loss = root.given("policy_loss_bound")) result.policy_loss_bound = loss->number();
  if (const Json* witness = root.given("witness")) result.witness = read_witness(*witness, count);
  note_other_keys(root, result);
  return result;
}

}  // namespace verify
