// An answer's policy from chances of actions.
#include <fmt/format.h>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/json/policy_json.hpp"

namespace rmdp::auditing {

Policy policy_of_mixes(std::vector<std::vector<Policy::Choice>> mixes, MixSums& sums,
                       const std::string& name, const Model& model) {
  mixes.resize(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    std::vector<Policy::Choice>& mix = mixes[s];
    std::erase_if(mix, [](const Policy::Choice& choice) { return choice.probability == 0; });
    if (mix.empty() && model.actions(s) == 1) mix = {{0, 1}};
    const std::string fault = mix.empty() ? "no action is chosen" : sums.normalise(mix);
    if (!fault.empty())
      throw InputError(fmt::format("{}: {}: {}", name, state_name(model, s), fault));
  }
  return Policy::randomised(std::move(mixes));
}

void set_policy(RawAnswer& answer, const Policy& policy, const Model& model) {
  std::vector<RawAnswer::Action>& actions = answer.actions.emplace();
  for (Index s = 0; s < model.states(); ++s)
    actions.push_back({to_string(model.action_label(s, policy.actions()[s]))});
  if (!policy.is_deterministic()) answer.mixed = policy.at_step(0);
  answer.changes = policy.changes();
}

void take_mixes(RawAnswer& answer, std::vector<std::vector<Policy::Choice>> mixes,
                const std::string& name, const Reading& reading) {
  MixSums sums(reading.strict ? nullptr : &reading.notices);
  set_policy(answer, policy_of_mixes(std::move(mixes), sums, name, reading.model), reading.model);
  sums.finish();
}

}  // namespace rmdp::auditing
