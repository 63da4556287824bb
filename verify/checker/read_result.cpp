// Reads a result, and establishes that it fits the model: the same states, one entry for each in
// every vector, and policies that are distributions over the model's actions.
//
// What cannot be read is malformed. What can be read but does not fit the model is rejected. An
// unknown key outside the problem is ignored, and kept for the verdict to name.
#include "read_result.hpp"

#include <algorithm>
#include <set>

#include "limits.hpp"
#include "messages.hpp"
#include "objective.hpp"
#include "read_policy.hpp"
#include "read_problem.hpp"

namespace verify {
namespace {

void require_same_states(const Json& list, const FlatModel& model) {
  std::size_t s = 0;
  one_per_state(list, model.labels.size()).each_item([&](const Json& item) {
    const std::string& expected = model.labels[s++];
    if (item.label() != expected) item.fail("the model has " + quote(expected), Status::rejected);
  });
}

List read_vector(const Json& list, std::size_t count, Store& store) {
  const std::span<Number> vector = store.array<Number>(one_per_state(list, count).length());
  std::size_t s = 0;
  list.each_item([&](const Json& item) { vector[s++] = store.read(item); });
  return vector;
}

/// Only a total reward may be "inf" or "-inf".
std::vector<Extended> read_values(const Json& list, std::size_t count, Objective objective,
                                  Store& store) {
  std::vector<Extended> values;
  values.reserve(count);
  one_per_state(list, count).each_item([&](const Json& item) {
    const std::string_view text = item.text;
    if (text != "inf" && text != "-inf") {
      values.push_back({.finite = store.read(item)});
    } else if (may_be_infinite(objective)) {
      values.push_back({.infinity = text == "inf" ? 1 : -1});
    } else {
      item.fail("only a total reward can be infinite");
    }
  });
  return values;
}

/// A key of another question would look like a claim, and nothing would check it.
void refuse_keys_of_other_questions(const Json& root, const Problem& problem) {
  const auto refuse = [&](const char* key, const char* cause) {
    if (const Json* node = root.given(key)) node->fail(cause, Status::rejected);
  };
  if (!problem.horizon) refuse("policy_changes", "the problem has no horizon");
  if (!problem.threshold) refuse("verdict", "the problem has no threshold");
  if (objective_of(problem) != Objective::average) {
    const char* cause = "the problem is not the long-run average";
    if (problem.reach) cause = "the problem is reachability";
    if (problem.discount) cause = "the problem has a discount";
    for (const char* key : {"gain", "bias", "bias_bounds"}) refuse(key, cause);
  } else if (!root.given("gain")) {
    refuse("value", "the problem has no discount");
  }
}

/// An average may repeat its gains as `value`.
void require_the_gains(const Json& list, const std::vector<Extended>& gains) {
  std::size_t s = 0;
  one_per_state(list, gains.size()).each_item([&](const Json& item) {
    if (item.number() != *gains[s++].finite) item.fail("this is not the gain", Status::rejected);
  });
}

/// Empty if the key is not given.
List read_optional_vector(const Json& node, const char* key, std::size_t count, Store& store) {
  const Json* list = node.given(key);
  return list ? read_vector(*list, count, store) : List();
}

/// Empty if the triple gives none.
List read_ranks(const Json& triple, std::size_t count, Store& store) {
  const Json* list = triple.given("rank");
  if (!list) return {};
  const std::span<Number> ranks = store.array<Number>(one_per_state(*list, count).length());
  std::size_t s = 0;
  list->each_item([&](const Json& item) {
    const Number rank = store.read(item);
    if (*rank < 0 || rank->get_den() != 1) item.fail("expected an integer that is not negative");
    ranks[s++] = rank;
  });
  return ranks;
}

Triple read_triple(const Json& node, std::size_t count, Store& store) {
  return {read_optional_vector(node, "gain", count, store),
          read_optional_vector(node, "bias", count, store),
          read_optional_vector(node, "slope", count, store), read_ranks(node, count, store)};
}

Witness read_witness(const Json& node, std::size_t count, Store& store) {
  if (const Json* vector = node.given("vector")) {
    const List v = read_vector(*vector, count, store);
    return {{read_optional_vector(node, "lower_gain", count, store), v},
            {read_optional_vector(node, "upper_gain", count, store), v}};
  }
  const Json* both = node.given("both");
  const Json* lower = node.given("lower");
  const Json* upper = node.given("upper");
  if (lower && upper && !both)
    return {read_triple(*lower, count, store), read_triple(*upper, count, store)};
  if (!both || lower || upper) node.fail(R"(expected "vector", "both", or "lower" and "upper")");
  const Triple triple = read_triple(*both, count, store);
  return {triple, triple};
}

/// The witness of a horizon.
Witness read_rounding(const Json& node) {
  const Json* bits = node.given("bits");
  return {{}, {}, bits ? bits->whole_number(kMostBits) : 0};
}

Truth read_truth(const Json& node) {
  const std::string& word = node.one_of({kTruths.begin(), kTruths.end()});
  return static_cast<Truth>(std::ranges::find(kTruths, word) - kTruths.begin());
}

/// This is a claim, so an unknown key in it is malformed. The anchor is a label, never a position.
BiasBounds read_bias_bounds(const Json& node, const FlatModel& model, Store& store) {
  node.allow_keys({"anchor", "lower", "upper"});
  const Json& anchor = node.at("anchor");
  const auto found = std::ranges::find(model.labels, anchor.label());
  if (found == model.labels.end()) anchor.fail("no state " + quote(anchor.text), Status::rejected);
  const std::size_t count = model.labels.size();
  return {static_cast<std::size_t>(found - model.labels.begin()),
          read_vector(node.at("lower"), count, store), read_vector(node.at("upper"), count, store)};
}

/// Notes what the rule has no use for. Nothing here can make a result fail.
void note_other_keys(const Json& root, Result& result) {
  const std::set<std::string> known = {"format",
                                       "arithmetic",
                                       "states",
                                       "problem",
                                       "value",
                                       "gain",
                                       "bias",
                                       "policy",
                                       "span",
                                       "error_bound",
                                       "policy_loss_bound",
                                       "witness",
                                       "notices",
                                       "bias_bounds",
                                       "policy_changes",
                                       "verdict"};
  for (const Json& item : root.children) {
    if (known.contains(item.key) || item.kind == Json::Kind::null) continue;
    if (item.key == "complete" && item.kind == Json::Kind::boolean) {
      result.complete = item.flag();
    } else {
      result.ignored_keys.push_back(item.key);
    }
  }
}

}  // namespace

void require_result_format(const Json& root) { root.at("format").one_of({"rmdp-result/1"}); }

void require_state_count(const Json& root, std::size_t count) {
  one_per_state(root.at("states"), count);
}

Result read_result(const Json& root, const FlatModel& model, Store& store) {
  const std::size_t count = model.rows.size();
  require_same_states(root.at("states"), model);

  Result result;
  const Json* problem = root.given("problem");
  result.states_problem = problem != nullptr;
  if (problem) result.problem = read_problem(*problem, model, store);
  const Objective objective = objective_of(result.problem);
  refuse_keys_of_other_questions(root, result.problem);
  result.exact = root.at("arithmetic").one_of({"exact", "mpfr", "double"}) == "exact";
  if (objective == Objective::average) {
    result.value = read_values(root.at("gain"), count, objective, store);
    result.bias = read_vector(root.at("bias"), count, store);
    if (const Json* value = root.given("value")) require_the_gains(*value, result.value);
  } else {
    result.value = read_values(root.at("value"), count, objective, store);
  }
  result.policy = read_policy(root.at("policy"), model, store);
  if (const Json* list = root.given("policy_changes")) {
    result.policy_changes =
        read_changes(*list, result.policy, result.problem.horizon.value(), model, store);
  }
  if (const Json* verdict = root.given("verdict")) result.verdict = read_truth(*verdict);
  result.span = root.at("span").number();
  result.error_bound = root.at("error_bound").number();
  if (const Json* loss = root.given("policy_loss_bound")) result.policy_loss_bound = loss->number();
  if (const Json* witness = root.given("witness"))
    result.witness = objective == Objective::horizon ? read_rounding(*witness)
                                                     : read_witness(*witness, count, store);
  if (!result.witness && needs_witness(objective)) {
    root.fail(R"(missing key "witness", which a chance or a total needs)");
  }
  if (const Json* bounds = root.given("bias_bounds")) {
    result.bias_bounds = read_bias_bounds(*bounds, model, store);
  }
  note_other_keys(root, result);
  return result;
}

}  // namespace verify
