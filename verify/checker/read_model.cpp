// Reads a model, and establishes what model.hpp promises. Whatever could be misread is malformed:
// an unknown key, an unknown state, or anything listed twice.
//
// Two things are supplied that the file does not say. A row whose sum is within 1/1000 of 1 is
// divided by that sum. A state without rows stays where it is and earns 0. The verdict says so,
// from the remarks that are gathered here.
#include "read_model.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

#include "limits.hpp"
#include "messages.hpp"

namespace verify {
namespace {

/// Finds the number of a state, from each name by which a row may refer to it.
class StateIndex {
 public:
  /// Fills in one label for each state, from "states", which is a list of labels or a count.
  StateIndex(const Json& states, std::vector<std::string>& labels) : labels_(labels) {
    const bool listed = states.kind == Json::Kind::list;
    for (const Json& item : states.children) {
      const std::size_t s = numbers_.size();
      labels[s] = item.label();
      if (!numbers_.emplace(labels[s], s).second) item.fail("repeated state");
    }
    // A state may also be named by its position, unless some label could be taken for a position.
    if (std::ranges::none_of(labels, is_integer)) {
      for (std::size_t s = 0; s < labels.size(); ++s) {
        numbers_.emplace(std::to_string(s), s);
        if (!listed) labels[s] = std::to_string(s);
      }
    }
  }

  std::size_t find(const std::string& name, const Json& place) {
    const auto found = numbers_.find(name);
    if (found == numbers_.end())
      place.fail("unknown state " + quote(name) + "; try `rmdp convert`");
    if (!first_position_ && name != labels_[found->second]) first_position_ = found->second;
    return found->second;
  }

  /// The first state that was found by its position and not by its label.
  std::optional<std::size_t> first_position() const { return first_position_; }

 private:
  const std::vector<std::string>& labels_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::optional<std::size_t> first_position_;
};

/// A row's transitions as the file has them: some may have probability 0, and the sum is near 1.
struct ListedTransitions {
  std::map<std::size_t, Transition> by_state;
  mpq_class sum = 0;
};

ListedTransitions read_probabilities(const Json& next, StateIndex& index) {
  ListedTransitions listed;
  for (const Json& item : next.items(Json::Kind::object)) {
    const std::size_t state = index.find(item.key, item);
    const Transition transition{state, item.number()};
    if (transition.probability < 0) item.fail("negative probability");
    if (!listed.by_state.emplace(state, transition).second) item.fail("this state is listed twice");
    listed.sum += transition.probability;
    limit_denominator(listed.sum, next.children.size());
  }
  const bool near_one = 1000 * abs(listed.sum - 1) <= 1;
  if (!near_one) next.fail("sums to " + quote(listed.sum.get_str()) + ", not 1");
  return listed;
}

void read_transition_rewards(const Json& rewards, StateIndex& index, ListedTransitions& listed) {
  std::set<std::size_t> seen;
  for (const Json& item : rewards.items(Json::Kind::object)) {
    const std::size_t state = index.find(item.key, item);
    if (!listed.by_state.contains(state)) {
      item.fail("a reward for a state that is not listed in \"next\"");
    }
    if (!seen.insert(state).second) item.fail("this state is listed twice");
    listed.by_state.at(state).reward = item.number();
  }
}

/// The transitions of positive probability, divided by their sum.
std::vector<Transition> normalised(const ListedTransitions& listed) {
  std::vector<Transition> next;
  next.reserve(listed.by_state.size());
  for (const auto& [state, transition] : listed.by_state) {
    if (transition.probability == 0) continue;
    next.push_back({state, transition.probability / listed.sum, transition.reward});
  }
  return next;
}

ListedTransitions read_transitions(const Json& row, StateIndex& index) {
  ListedTransitions listed = read_probabilities(row.at("next"), index);
  if (const Json* rewards = row.find("transition_rewards")) {
    read_transition_rewards(*rewards, index, listed);
  }
  return listed;
}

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
    if (transition.probability == 0) zero = true;
    if (transition.reward != one_reward) unequal = true;
  }
  if (zero) remarks.with_zeros.push_back(place);
  if (unequal) remarks.with_unequal_rewards.push_back(place);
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
  root.allow_keys(
      {"format", "states", "radius", "support", "rows", "name", "description", "comment"});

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
    row.next = normalised(listed);
    remark_on(listed, {s, model.rows[s].size() - 1}, count, remarks);
    if (!seen.emplace(s, row.action).second) node.fail("repeated state and action");
  }
  for (std::size_t s = 0; s < count; ++s) {
    if (model.rows[s].empty()) model.rows[s].push_back(idle_row(s));
  }
  remarks.first_position = index.first_position();
  return model;
}

Model parse_model(const std::string& text) {
  ModelRemarks remarks;
  return read_model(Json(text, "model"), remarks);
}

}  // namespace verify
