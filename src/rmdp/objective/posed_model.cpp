#include "rmdp/objective/posed_model.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace posed_model {
namespace {

void require_fit(const Model& model, const Policy& policy) {
  if (policy.states() != model.states()) {
    throw InputError(
        fmt::format("the policy has {} states and the model {}", policy.states(), model.states()));
  }
  const auto require_action = [&](Index s, Index action) {
    if (action < model.actions(s)) return;
    throw InputError(fmt::format("the policy takes action position {} in state {}, which has {}",
                                 action, to_string(model.state_label(s)), model.actions(s)));
  };
  for (Index s = 0; s < model.states(); ++s)
    require_action(
        s, policy.is_deterministic() ? policy.actions()[s] : policy.choices(s).back().action);
  for (const auto& [step, s, action, mix] : policy.changes())
    require_action(s, mix.empty() ? action : mix.back().action);
}

void require_no_negative_reward(const Model& model, const std::vector<Index>& goal) {
  const ModelData& data = ModelData::of(model);
  const std::vector<bool> arrived = marked(model.states(), goal);
  for (Index s = 0; s < model.states(); ++s) {
    for (Index row = data.first_row[s]; !arrived[s] && row < data.first_row[s + 1]; ++row) {
      if (data.reward[row].is_negative() ||
          (!data.transition_reward.empty() &&
           std::ranges::any_of(data.of_row(data.transition_reward, row), &Packed::is_negative))) {
        throw InputError(fmt::format(
            "state {}, action {} has a negative reward, which --arrive does not allow; write costs "
            "as positive numbers, with --minimize",
            cited(to_string(model.state_label(s))),
            cited(to_string(model.action_label(s, row - data.first_row[s])))));
      }
    }
  }
}

}  // namespace
}  // namespace posed_model

void validate(const Model& model, const Problem& problem) {
  validate_question(problem);
  for_each_set(problem, [&](std::string_view key, const std::vector<Index>& states) {
    if (states.empty() || greatest(states) < model.states()) return;
    throw InputError(
        fmt::format("{}: there is no state {} among {}", key, greatest(states), model.states()));
  });
  if (problem.policy) posed_model::require_fit(model, *problem.policy);
  if (problem.arrive) posed_model::require_no_negative_reward(model, *problem.arrive);
  if (problem.threshold && initial_states(model).empty()) {
    throw InputError(
        "a threshold is about the initial states, and no state of the model has the label "
        "\"init\"");
  }
}

PosedModel::PosedModel(const Model& model, const Problem& problem)
    : model_(model),
      data_(ModelData::of(model)),
      problem_(problem),
      objective_(problem),
      has_nature_(rmdp::has_nature(model)) {
  validate(model, problem);
  const Index states = model.states();
  if (problem.reach) targets_ = marked(states, *problem.reach);
  if (problem.occupy) targets_ = marked(states, *problem.occupy);
  if (problem.stay) {
    stops_ = targets_ = marked(states, *problem.stay);
    stops_.flip();
    if (objective_.is_complement()) targets_.flip();
  }
  for_each_set(problem, [&](std::string_view key, const std::vector<Index>& set) {
    if (key == "stay" || key == "occupy") return;
    stops_.resize(states);
    for (const Index s : set) stops_[s] = true;
  });
}

std::vector<Index> live_states(const Model& model, const Problem& problem) {
  const PosedModel posed(model, problem);
  const ModelData& data = posed.data();
  std::vector<Index> live;
  for (Index s = 0; s < model.states(); ++s) {
    // A run that ends elsewhere never arrives, and the solve finds that infinite.
    const bool ends = data.is_fixed(data.first_row[s]) && !posed.objective().must_arrive() &&
                      !data.notes.unleft_states.contains(s);
    if (posed.plays(s) && !ends) live.push_back(s);
  }
  return live;
}

auto PosedModel::signs() const -> Signs {
  if (!objective_.earns_rewards()) return {sign() > 0, sign() < 0};
  Signs found;
  const auto note = [&](Packed reward) {
    if (!reward.is_zero())
      (reward.is_negative() == problem_.minimize ? found.gains : found.losses) = true;
  };
  for (Index s = 0; s < states(); ++s) {
    if (!plays(s)) continue;
    for_each_row(s, [&](Index row) {
      note(data_.reward[row]);
      if (data_.transition_reward.empty()) return;
      for (const Packed reward : data_.of_row(data_.transition_reward, row)) note(reward);
    });
  }
  return found;
}

}  // namespace rmdp
