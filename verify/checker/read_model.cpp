// Reads a model, and establishes what flat_model.hpp promises. Whatever could be misread is
// malformed: an unknown key, an unknown state, or anything listed twice.
//
// Two things are supplied that the file does not say. A row whose sum is within 1/1000 of 1 is
// divided by that sum. A state without rows stays where it is and earns 0. The verdict says so,
// from the remarks that are gathered here. The keys "discount" and "twinned" play no part, since a
// result states its own problem.
#include "read_model.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>

#include "limits.hpp"
#include "messages.hpp"
#include "read_transitions.hpp"
#include "state_index.hpp"

namespace verify {
namespace {

/// One action's name, and the states that have a row for it so far.
struct ActionUse {
  std::string_view name;            ///< In the store.
  std::vector<std::size_t> rising;  ///< Those greater than all before them, as in most files.
  std::set<std::size_t> others;

  /// False if the state was there already.
  bool add(std::size_t s) {
    if (!rising.empty() && s <= rising.back()) {
      return !std::ranges::binary_search(rising, s) && others.insert(s).second;
    }
    rising.push_back(s);
    return true;
  }
};

/// Notes what `normalised` hides of one row, in a model of `states` states.
void remark_on(const ListedTransitions& listed, RowPlace place, std::size_t states,
               ModelRemarks& remarks) {
  if (listed.sum != 1) {
    if (remarks.rescaled.empty()) remarks.first_sum = listed.sum;
    remarks.rescaled.push_back(place);
  }
  const bool lists_all = listed.by_state.size() == states;
  const Number one_reward = lists_all ? listed.by_state.front().reward : &kZero;
  bool zero = false;
  bool unequal = false;
  for (const FlatTransition& transition : listed.by_state) {
    if (is_impossible(transition)) zero = true;
    if (*transition.reward != *one_reward) unequal = true;
  }
  if (zero) remarks.with_zeros.push_back(place);
  if (unequal) remarks.with_unequal_rewards.push_back(place);
}

std::vector<NamedSet> read_named_sets(const Json& node, StateIndex& index) {
  std::vector<NamedSet> sets;
  for (const Json& list : node.items(Json::Kind::object)) {
    std::vector<std::size_t> states;
    list.each_item([&](const Json& state) { states.push_back(index.find(state.label(), state)); });
    std::ranges::sort(states);
    states.erase(std::unique(states.begin(), states.end()), states.end());
    sets.push_back({list.key, std::move(states)});
  }
  return sets;
}

/// Episodes end in these states, and so no radius moves them.
void mark_terminal(const Json& list, StateIndex& index, FlatModel& model) {
  list.each_item([&](const Json& state) {
    const std::size_t s = index.find(state.label(), state);
    for (FlatRow& row : model.rows[s]) {
      const FlatTransition& only = row.next.front();
      if (row.next.size() > 1 || only.state != s || *row.reward != 0 || *only.reward != 0)
        state.fail("a terminal state must stay where it is and earn 0");
      row.radius = &kZero;
      row.idle = true;
    }
  });
}

/// The one row of a state that the file gives none.
FlatRow idle_row(std::size_t s, Store& store) {
  return {.action = "-1", .next = store.array(1, FlatTransition{s, &kOne}), .idle = true};
}

/// Gives each state its rows, in the file's order. `rows[i]` belongs at `places[i]`.
void group_by_state(std::span<FlatRow> rows, std::vector<RowPlace> places,
                    const std::vector<std::size_t>& counts, FlatModel& model, Store& store) {
  std::size_t first = 0;
  for (std::size_t s = 0; s < counts.size(); ++s) {
    model.rows[s] =
        counts[s] == 0 ? store.array(1, idle_row(s, store)) : rows.subspan(first, counts[s]);
    first += counts[s];
  }
  // Each swap puts one row in its place for good.
  for (std::size_t i = 0; i < rows.size();) {
    const std::size_t j = &model.rows[places[i].state][places[i].action] - rows.data();
    if (j == i) {
      ++i;
    } else {
      std::swap(rows[i], rows[j]);
      std::swap(places[i], places[j]);
    }
  }
}

/// What a row's set may be.
struct AllowedSets {
  SetKind in_force;
  SetKind of_radii;  ///< The kind whose range the file's radii must keep to.
  Number default_radius;
};

AllowedSets allowed_sets(const Json& root, SetKind own, const Json* problem, Store& store) {
  const Json* given = problem ? problem->given("set") : nullptr;
  const SetKind in_force = given ? read_set_kind(*given) : own;
  const bool radii_replaced = problem && problem->given("radius");
  const SetKind of_radii = radii_replaced && is_curved(own) ? own : in_force;
  const Json* radius = root.find("radius");
  return {in_force, of_radii, radius ? read_radius(*radius, of_radii, store) : &kZero};
}

void read_rows(const Json& list, const AllowedSets& sets, StateIndex& index, FlatModel& model,
               Store& store, ModelRemarks& remarks) {
  const std::size_t states = model.labels.size();
  const std::span<FlatRow> rows = store.array<FlatRow>(list.length());
  std::vector<RowPlace> places;
  places.reserve(rows.size());
  std::vector<std::size_t> counts(states);
  std::unordered_map<std::string, ActionUse> actions;
  TransitionReader transitions(states, index, store);

  list.each_item([&](const Json& node) {
    node.allow_keys({"state", "action", "reward", "radius", "next", "transition_rewards", "name",
                     "description", "comment"});
    const Json& state = node.at("state");
    const std::size_t s = index.find(state.label(), state);
    FlatRow& row = rows[places.size()];
    places.push_back({s, counts[s]++});

    const auto [action, is_new] = actions.try_emplace(node.at("action").label());
    if (is_new) action->second.name = store.keep_text(action->first);
    row.action = action->second.name;
    if (const Json* reward = node.find("reward")) row.reward = store.read(*reward);
    const Json* radius = node.find("radius");
    row.radius =
        radius ? read_radius(*radius, sets.of_radii, store) : store.keep(*sets.default_radius);

    const ListedTransitions& listed = transitions.read(node);
    if (listed.bracketed && *row.radius != 0) node.fail("a row with intervals must have radius 0");
    row.next = normalised(listed, store);
    if (has_intervals(row) && sets.in_force != SetKind::tv)
      node.fail("the set " + quote(set_name(sets.in_force)) + " excludes intervals");
    remark_on(listed, places.back(), states, remarks);
    if (!action->second.add(s)) node.fail("repeated state and action");
  });
  group_by_state(rows, std::move(places), counts, model, store);
}

}  // namespace

Number read_radius(const Json& node, SetKind kind, Store& store) {
  const Number radius = store.read(node);
  if (is_curved(kind)) {
    if (*radius < 0) node.fail("a radius must not be negative");
  } else if (*radius < 0 || *radius > 1) {
    node.fail("a radius must lie between 0 and 1");
  }
  return radius;
}

SetKind read_set_kind(const Json& node) {
  const std::string& name = node.one_of({kSetKinds.begin(), kSetKinds.end()});
  return static_cast<SetKind>(std::ranges::find(kSetKinds, name) - kSetKinds.begin());
}

Support read_support(const Json& node) {
  return node.one_of({"full", "nominal"}) == "full" ? Support::full : Support::nominal;
}

std::size_t declared_states(const Json& root) {
  if (const Json* format = root.find("format")) format->one_of({"rmdp-model/1"});
  const Json& states = root.at("states");
  const mpq_class count =
      states.kind == Json::Kind::list ? mpq_class(states.length()) : states.number();
  if (count < 1 || count > kMostStates || count.get_den() != 1) {
    states.fail("expected between 1 and " + std::to_string(kMostStates) + " states");
  }
  return count.get_num().get_ui();
}

FlatModel read_model(const Json& root, Store& store, ModelRemarks& remarks, const Json* problem) {
  const std::size_t count = declared_states(root);
  root.allow_keys({"format", "states", "radius", "set", "support", "labels", "rows", "discount",
                   "terminal", "twinned", "name", "description", "comment"});

  FlatModel model;
  model.labels.resize(count);
  model.rows.resize(count);
  if (const Json* support = root.find("support")) model.support = read_support(*support);
  if (const Json* set = root.find("set")) model.set = read_set_kind(*set);
  const AllowedSets allowed = allowed_sets(root, model.set, problem, store);
  StateIndex index(root.at("states"), model.labels);
  read_rows(root.at("rows"), allowed, index, model, store, remarks);
  if (const Json* sets = root.find("labels")) model.named_sets = read_named_sets(*sets, index);
  remarks.first_position = index.first_position();
  if (const Json* terminal = root.find("terminal")) mark_terminal(*terminal, index, model);
  return model;
}

}  // namespace verify
