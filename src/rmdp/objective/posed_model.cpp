#include "rmdp/objective/posed_model.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"

namespace rmdp {
namespace {

void require_states(const Model& model, const std::vector<Index>& states, std::string_view set) {
  if (states.empty() || greatest(states) < model.states()) return;
  throw InputError(
      fmt::format("{}: there is no state {} among {}", set, greatest(states), model.states()));
}

}  // namespace

void validate(const Model& model, const Problem& problem) {
  validate_question(problem);
  if (problem.reach) require_states(model, *problem.reach, "reach");
  require_states(model, problem.avoid, "avoid");
  require_states(model, problem.until, "until");
  if (!problem.policy) return;
  const Policy& policy = *problem.policy;
  if (policy.states() != model.states()) {
    throw InputError(
        fmt::format("the policy has {} states and the model {}", policy.states(), model.states()));
  }
  for (Index s = 0; s < model.states(); ++s) {
    const Index last =
        policy.is_deterministic() ? policy.actions()[s] : policy.choices(s).back().action;
    if (last >= model.actions(s)) {
      throw InputError(fmt::format("the policy takes action position {} in state {}, which has {}",
                                   last, to_string(model.state_label(s)), model.actions(s)));
    }
  }
}

PosedModel::PosedModel(const Model& model, const Problem& problem)
    : model_(model),
      data_(ModelData::of(model)),
      problem_(problem),
      objective_(problem),
      has_nature_(rmdp::has_nature(model)) {
  validate(model, problem);
  if (!problem.reach && problem.until.empty()) return;
  roles_.assign(model.states(), Role::plays);
  for (const Index s : problem.until) roles_[s] = Role::stops;
  for (const Index s : problem.avoid) roles_[s] = Role::stops;
  if (!problem.reach) return;
  for (const Index s : *problem.reach) roles_[s] = Role::target;
}

auto PosedModel::signs() const -> Signs {
  if (!objective_.earns_rewards()) return {!problem_.minimize, problem_.minimize};
  Signs found;
  const auto note = [&](Packed reward) {
    if (!reward.is_zero())
      (reward.is_negative() == problem_.minimize ? found.gains : found.losses) = true;
  };
  for (Index s = 0; s < states(); ++s) {
    if (role(s) != Role::plays) continue;
    for_each_row(s, [&](Index row) {
      note(data_.reward[row]);
      if (data_.transition_reward.empty()) return;
      for (const Packed reward : data_.of_row(data_.transition_reward, row)) note(reward);
    });
  }
  return found;
}

}  // namespace rmdp
