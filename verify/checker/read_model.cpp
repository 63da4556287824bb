// Reads a model, and establishes what model.hpp promises. Whatever could be misread is malformed:
// an unknown key, an unknown state, or anything listed twice.
//
// Two things are supplied that the file does not say. A row whose sum is within 1/1000 of 1 is
// divided by that sum. A state without rows stays where it is and earns 0. The verdict says so,
// from the remarks that are gathered here.
#include "read_model.hpp"

#include <set>
#include <string>
#include <utility>

#include "limits.hpp"
#include "read_transitions.hpp"
#include "state_index.hpp"

namespace verify {
namespace {

/// A row without its transitions.
Row read_row_head(const Json& node, const mpq_class& default_radius) {
  Row row{.action = node.at("action").label(), .radius = default_radius};
  if (const Json* reward = node.find("reward")) row.reward = reward->number();
  if (const Json* radius = node.find("radius")) row.radius = read_radius(*radius);
  return row;
}

/// Notes what `normalised` hides of one row, in a model of `states` states.
void remark_on(const ListedTransitions& listed, RowPlace place, std::size_t states,
               ModelRemarks& remarks) {
  if (listed.sum != 1) {
    if (remarks.rescaled.empty()) remarks.first_sum = listed.sum;
    remarks.rescaled.push_back(place);
  }
  const bool lists_all = listed.by_state.size() == states;
  const mpq_class one_reward = lists_all ? listed.by_state.at(0).reward : mpq_class(0);
  bool zero = false;
  bool unequal = false;
  for (const auto& [state, transition] : listed.by_state) {
    if (is_impossible(transition)) zero = true;
    if (transition.reward != one_reward) unequal = true;
  }
  if (zero) remarks.with_zeros.push_back(place);
  if (unequal) remarks.with_unequal_rewards.push_back(place);
}

/// A problem lists its states itself, so the named sets need only be well formed.
void check_named_sets(const Json& sets, StateIndex& index) {
  for (const Json& set : sets.items(Json::Kind::object)) {
    for (const Json& state : set.items(Json::Kind::list)) index.find(state.label(), state);
  }
}

/// The one row of a state that the file gives none.
Row idle_row(std::size_t s) {
  return {.action = "-1", .next = {{.state = s, .probability = 1}}, .idle = true};
}

}  // namespace

mpq_class read_radius(const Json& node) {
  mpq_class radius = node.number();
  if (radius < 0 || radius > 1) node.fail("a radius must lie between 0 and 1");
  return radius;
}

Support read_support(const Json& node) {
  return node.one_of({"full", "nominal"}) == "full" ? Support::full : Support::nominal;
}

std::size_t declared_states(const Json& root) {
  if (const Json* format = root.find("format")) format->one_of({"rmdp-model/1"});
  const Json& states = root.at("states");
  const mpq_class count =
      states.kind == Json::Kind::list ? mpq_class(states.children.size()) : states.number();
  if (count < 1 || count > kMostStates || count.get_den() != 1) {
    states.fail("expected between 1 and " + std::to_string(kMostStates) + " states");
  }
  return count.get_num().get_ui();
}

Model read_model(const Json& root, ModelRemarks& remarks) {
  const std::size_t count = declared_states(root);
  root.allow_keys({"format", "states", "radius", "support", "labels", "rows", "name", "description",
                   "comment"});

  Model model;
  model.labels.resize(count);
  model.rows.resize(count);
  if (const Json* support = root.find("support")) model.support = read_support(*support);
  mpq_class default_radius = 0;
  if (const Json* radius = root.find("radius")) default_radius = read_radius(*radius);
  StateIndex index(root.at("states"), model.labels);

  std::set<std::pair<std::size_t, std::string>> seen;
  for (const Json& node : root.at("rows").items(Json::Kind::list)) {
    node.allow_keys({"state", "action", "reward", "radius", "next", "transition_rewards", "name",
                     "description", "comment"});
    const Json& state = node.at("state");
    const std::size_t s = index.find(state.label(), state);
    Row& row = model.rows[s].emplace_back(read_row_head(node, default_radius));
    const ListedTransitions listed = read_transitions(node, index);
    if (listed.bracketed && row.radius != 0) node.fail("a row with intervals must have radius 0");
    row.next = normalised(listed);
    remark_on(listed, {s, model.rows[s].size() - 1}, count, remarks);
    if (!seen.emplace(s, row.action).second) node.fail("repeated state and action");
  }
  for (std::size_t s = 0; s < count; ++s) {
    if (model.rows[s].empty()) model.rows[s].push_back(idle_row(s));
  }
  remarks.first_position = index.first_position();
  if (const Json* sets = root.find("labels")) check_named_sets(*sets, index);
  return model;
}

Model parse_model(const std::string& text) {
  ModelRemarks remarks;
  return read_model(Json(text, "model"), remarks);
}

}  // namespace verify
