// Establishes that a problem can be asked of its model. An unknown key is malformed, since it might
// change the question. So are keys that contradict each other or the model's rows. A state or an
// action that the model lacks is rejected.
#include "read_problem.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "limits.hpp"
#include "messages.hpp"
#include "read_model.hpp"
#include "read_policy.hpp"

namespace verify {
namespace {

mpq_class read_discount(const Json& node) {
  mpq_class discount = node.number();
  if (discount <= 0 || discount > 1) node.fail("a discount must lie between 0 and 1, and not be 0");
  return discount;
}

mpq_class read_width(const Json& node) {
  mpq_class width = node.number();
  if (width < 0 || width > 1) node.fail("a width must lie between 0 and 1");
  return width;
}

Threshold read_threshold(const Json& node, const FlatModel& model) {
  node.allow_keys({"relation", "bound"});
  const std::string& mark = node.at("relation").one_of({kRelations.begin(), kRelations.end()});
  const auto relation = std::ranges::find(kRelations, mark) - kRelations.begin();
  if (initial_states(model).empty()) node.fail("the model has no state with the label \"init\"");
  return {static_cast<Threshold::Relation>(relation), node.at("bound").number()};
}

/// A problem owns its numbers.
Vector owned(std::span<const Number> choice) {
  Vector probabilities(choice.size());
  for (std::size_t a = 0; a < choice.size(); ++a) probabilities[a] = *choice[a];
  return probabilities;
}

void read_given_policy(const Json& node, const FlatModel& model, Store& store, Problem& problem) {
  const FlatPolicy policy = read_policy(node.at("policy"), model, store);
  problem.policy.emplace().reserve(policy.size());
  for (const std::span<const Number> choice : policy) problem.policy->push_back(owned(choice));
  const Json* list = node.given("policy_changes");
  if (!list) return;
  for (const FlatChange& change :
       read_changes(*list, policy, problem.horizon.value(), model, store)) {
    problem.policy_changes.push_back({change.step, change.state, owned(change.after)});
  }
}

/// The keys must make one question.
void require_one_question(const Json& node) {
  const auto has = [&](std::string_view key) {
    const Json* value = node.given(key);
    return value && (key != "average" || value->flag());
  };
  const auto excludes = [&](const char* key, std::initializer_list<const char*> others) {
    for (const char* other : others) {
      if (has(key) && has(other)) node.at(key).fail("this excludes " + quote(other));
    }
  };
  const auto needs = [&](const char* key, const char* other) {
    if (has(key) && !has(other)) node.at(key).fail("this needs " + quote(other));
  };
  excludes("reach", {"discount"});
  excludes("average", {"discount", "reach", "horizon"});
  excludes("arrive", {"reach", "stay", "occupy", "discount", "average", "until", "horizon"});
  excludes("stay", {"reach", "occupy", "discount", "average", "until"});
  excludes("occupy", {"reach", "discount", "until"});
  needs("avoid", "reach");
  needs("policy_changes", "policy");
  needs("policy_changes", "horizon");
}

/// The rule for `arrive` relies on this.
void require_no_negative_reward(const Json& key, const FlatModel& model, const Problem& problem) {
  const auto negative = [](Number reward) { return *reward < 0; };
  for (const std::size_t s : states_where(members(model, problem.arrive.value()), false)) {
    for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
      const FlatRow& row = model.rows[s][a];
      if (negative(row.reward) || std::ranges::any_of(row.next, negative, &FlatTransition::reward))
        key.fail("there is a negative reward in " + row_name(model, {s, a}));
    }
  }
}

/// A row has a positive radius or intervals, never both, and only plain rows can be widened.
void require_one_kind_of_set(const Json& node, const FlatModel& model, const Problem& problem) {
  if (const SetKind kind = set_in_force(model, problem); problem.widen && kind != SetKind::tv)
    node.at("widen").fail("the set " + quote(set_name(kind)) + " excludes this");
  const bool gives_radius = problem.radius && *problem.radius > 0;
  if (!gives_radius && !problem.widen) return;
  const Json& key = node.at(problem.widen ? "widen" : "radius");
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
      const FlatRow& row = model.rows[s][a];
      if (has_intervals(row)) key.fail("there are intervals in " + row_name(model, {s, a}));
      if (problem.widen && !row.idle && (problem.radius ? *problem.radius : *row.radius) > 0) {
        key.fail("the radius is positive in " + row_name(model, {s, a}));
      }
    }
  }
}

}  // namespace

Problem read_problem(const Json& node, const FlatModel& model, Store& store, SetsBy sets_by) {
  node.allow_keys({"discount", "minimize",  "radius",   "support",        "policy",
                   "widen",    "reach",     "avoid",    "until",          "nature",
                   "relative", "average",   "horizon",  "arrive",         "stay",
                   "occupy",   "threshold", "property", "policy_changes", "set"});
  require_one_question(node);
  const auto set = [&](const char* key) -> std::optional<std::vector<std::size_t>> {
    const Json* states = node.given(key);
    if (!states) return std::nullopt;
    return read_set(*states, model, sets_by);
  };

  Problem problem;
  if (const Json* discount = node.given("discount")) problem.discount = read_discount(*discount);
  if (const Json* steps = node.given("horizon"))
    problem.horizon = steps->whole_number(kLongestHorizon);
  if (const Json* minimize = node.given("minimize")) problem.minimize = minimize->flag();
  if (const Json* kind = node.given("set")) problem.set = read_set_kind(*kind);
  if (const Json* radius = node.given("radius"))
    problem.radius = *read_radius(*radius, set_in_force(model, problem), store);
  if (const Json* support = node.given("support")) problem.support = read_support(*support);
  if (node.given("policy")) read_given_policy(node, model, store, problem);
  if (const Json* widen = node.given("widen")) problem.widen = read_width(*widen);
  problem.reach = set("reach");
  problem.arrive = set("arrive");
  problem.stay = set("stay");
  problem.occupy = set("occupy");
  problem.avoid = set("avoid").value_or(problem.avoid);
  problem.until = set("until").value_or(problem.until);
  if (const Json* nature = node.given("nature")) {
    problem.nature_helps = nature->one_of({"worst", "best"}) == "best";
  }
  if (const Json* relative = node.given("relative")) problem.relative = relative->flag();
  if (const Json* threshold = node.given("threshold"))
    problem.threshold = read_threshold(*threshold, model);
  if (const Json* property = node.given("property")) {
    if (property->kind != Json::Kind::string) property->fail("expected a string");
    problem.property = property->text;
  }
  require_one_kind_of_set(node, model, problem);
  if (problem.arrive) require_no_negative_reward(node.at("arrive"), model, problem);
  return problem;
}

}  // namespace verify
