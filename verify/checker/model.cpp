// Reads models and results. What could be misread, such as an unknown key, is malformed. A result
// that is well formed but does not fit the model is rejected.
#include "model.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace verify {
namespace {

/// Each state's position, by its label and, where no label is an integer, by that position.
using StateIndex = std::unordered_map<std::string, std::size_t>;

std::size_t find_state(const StateIndex& index, const std::string& name, const Json& place) {
  if (!index.contains(name)) place.fail("unknown state " + quote(name) + "; try `rmdp convert`");
  return index.at(name);
}

mpq_class read_radius(const Json& node) {
  mpq_class radius = node.number();
  if (radius < 0 || radius > 1) node.fail("a radius must lie between 0 and 1");
  return radius;
}

Support read_support(const Json& node) {
  return node.one_of({"full", "nominal"}) == "full" ? Support::full : Support::nominal;
}

Row read_row(const Json& node, const StateIndex& index, const mpq_class& radius) {
  Row row{node.at("action").label(), 0, radius};
  if (const Json* reward = node.find("reward")) row.reward = reward->number();
  if (const Json* own = node.find("radius")) row.radius = read_radius(*own);

  std::map<std::size_t, Transition> next;
  mpq_class sum = 0;
  for (const Json& item : node.at("next").items(Json::Kind::object)) {
    const Transition move{find_state(index, item.key, item), item.number()};
    if (move.probability < 0) item.fail("negative probability");
    if (!next.emplace(move.state, move).second) item.fail("this state is listed twice");
    limit_size(sum += move.probability, item.parent->children.size());
  }
  if (1000 * abs(sum - 1) > 1) node.at("next").fail("sums to " + quote(sum.get_str()) + ", not 1");
  if (const Json* rewards = node.find("transition_rewards")) {
    std::set<std::size_t> seen;
    for (const Json& item : rewards->items(Json::Kind::object)) {
      const std::size_t state = find_state(index, item.key, item);
      if (!next.contains(state)) item.fail("a reward for a state that is not listed in \"next\"");
      if (!seen.insert(state).second) item.fail("this state is listed twice");
      next[state].reward = item.number();
    }
  }
  row.next.reserve(next.size());
  for (const auto& [state, move] : next)
    if (move.probability > 0) row.next.push_back({state, move.probability / sum, move.reward});
  return row;
}

Vector read_vector(const Json& list, std::size_t count) {
  Vector vector;
  vector.reserve(count);
  for (const Json& item : one_per_state(list, count)) vector.push_back(item.number());
  return vector;
}

Policy read_policy(const Json& list, const Model& model) {
  Policy policy(model.rows.size());
  std::size_t s = 0;
  for (const Json& entry : one_per_state(list, policy.size())) {
    std::map<std::string, std::size_t> positions;
    for (const Row& row : model.rows[s]) positions.emplace(row.action, positions.size());
    policy[s].resize(model.rows[s].size());
    mpq_class sum = 0;
    const auto play = [&](const std::string& action, const mpq_class& probability) {
      if (!positions.contains(action)) entry.fail("no action " + quote(action), Status::rejected);
      if (probability < 0) entry.fail("negative probability", Status::rejected);
      limit_size(sum += policy[s][positions[action]] = probability, positions.size());
    };
    if (entry.kind != Json::Kind::object) play(entry.label(), 1);
    for (const Json& item : entry.children) play(item.key, item.number());
    if (sum != 1) entry.fail("the probabilities do not sum to 1", Status::rejected);
    ++s;
  }
  return policy;
}

Problem read_problem(const Json& node, const Model& model) {
  node.allow_keys({"discount", "minimize", "radius", "support", "policy"});
  Problem problem;
  if (const Json* discount = node.given("discount")) {
    problem.discount = discount->number();
    if (sgn(*problem.discount) <= 0 || *problem.discount >= 1)
      discount->fail("a discount must lie strictly between 0 and 1");
  }
  if (const Json* flag = node.given("minimize"))
    problem.minimize = flag->one_of({"false", "true"}) == "true";
  if (const Json* radius = node.given("radius")) problem.radius = read_radius(*radius);
  if (const Json* support = node.given("support")) problem.support = read_support(*support);
  if (const Json* policy = node.given("policy")) problem.policy = read_policy(*policy, model);
  return problem;
}

}  // namespace

std::size_t declared_states(const Json& model) {
  if (const Json* format = model.find("format")) format->one_of({"rmdp-model/1"});
  const Json& states = model.at("states");
  const mpq_class count =
      states.kind == Json::Kind::list ? mpq_class(states.children.size()) : states.number();
  if (count < 1 || count > 50'000'000 || count.get_den() != 1)
    states.fail("expected between 1 and 50000000 states");
  return count.get_num().get_ui();
}

Model read_model(const Json& root) {
  const std::size_t count = declared_states(root);
  root.allow_keys(
      {"format", "states", "radius", "support", "rows", "name", "description", "comment"});
  Model model{std::vector<std::string>(count), std::vector<std::vector<Row>>(count)};
  if (const Json* support = root.find("support")) model.support = read_support(*support);
  const mpq_class radius = root.find("radius") ? read_radius(root.at("radius")) : 0;

  StateIndex index;
  for (const Json& item : root.at("states").children) {
    if (!index.emplace(item.label(), index.size()).second) item.fail("repeated state");
    model.labels[index.size() - 1] = item.label();
  }
  const bool counted = index.empty();
  if (std::ranges::none_of(model.labels, is_integer))
    for (std::size_t s = 0; s < count; ++s) {
      index.emplace(std::to_string(s), s);
      if (counted) model.labels[s] = std::to_string(s);
    }

  std::set<std::pair<std::size_t, std::string>> pairs;
  for (const Json& node : root.at("rows").items(Json::Kind::list)) {
    node.allow_keys({"state", "action", "reward", "radius", "next", "transition_rewards", "name",
                     "description", "comment"});
    const std::size_t s = find_state(index, node.at("state").label(), node.at("state"));
    model.rows[s].push_back(read_row(node, index, radius));
    if (!pairs.emplace(s, node.at("action").text).second) node.fail("repeated state and action");
  }
  for (std::size_t s = 0; s < count; ++s)
    if (model.rows[s].empty()) model.rows[s].push_back({"-1", 0, 0, {{s, 1, 0}}, true});
  return model;
}

const std::list<Json>& one_per_state(const Json& list, std::size_t count) {
  if (list.items(Json::Kind::list).size() == count) return list.children;
  list.fail("expected one entry for each of " + std::to_string(count) + " states",
            Status::rejected);
}

Result read_result(const Json& root, const Model& model) {
  const std::size_t n = model.rows.size();
  auto label = model.labels.begin();
  for (const Json& item : one_per_state(root.at("states"), n))
    if (item.label() != *label++) item.fail("the model has " + quote(label[-1]), Status::rejected);

  Result result;
  if (const Json* problem = root.given("problem")) result.problem = read_problem(*problem, model);
  const bool discounted = result.problem.discount.has_value();
  // A key of the other criterion would look like a claim, and nothing would check it.
  for (const std::string key : {"value", "gain", "bias"})
    if (root.given(key) && (key == "value") != discounted)
      root.at(key).fail(discounted ? "the problem has a discount" : "the problem has no discount",
                        Status::rejected);
  result.exact = root.at("arithmetic").one_of({"exact", "mpfr", "double"}) == "exact";
  result.value = read_vector(root.at(discounted ? "value" : "gain"), n);
  if (!discounted) result.bias = read_vector(root.at("bias"), n);
  result.policy = read_policy(root.at("policy"), model);
  result.span = root.at("span").number();
  result.error_bound = root.at("error_bound").number();
  if (const Json* loss = root.given("policy_loss_bound")) result.policy_loss_bound = loss->number();
  if (const Json* witness = root.given("witness")) {
    const auto gain = [&](const char* key) {
      return witness->given(key) ? read_vector(witness->at(key), n) : Vector(n);
    };
    result.witness = {read_vector(witness->at("vector"), n), gain("lower_gain"),
                      gain("upper_gain")};
  }
  return result;
}

}  // namespace verify
