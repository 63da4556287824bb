#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/model.hpp"

namespace rmdp {
namespace policy {
namespace {

using Choice = Policy::Choice;

[[noreturn]] void refuse(std::size_t state, const std::string& cause) {
  throw InputError(fmt::format("the policy in state {} {}", state, cause));
}

/// Leaves the choices of positive probability, ascending.
void tidy(std::vector<Choice>& mix, std::size_t state) {
  std::erase_if(mix, [](const Choice& choice) { return choice.probability == 0; });
  std::ranges::sort(mix, {}, &Choice::action);
  Rational total = 0;
  for (std::size_t i = 0; i < mix.size(); ++i) {
    if (mix[i].probability < 0) refuse(state, "has a negative probability");
    if (i > 0 && mix[i].action == mix[i - 1].action) refuse(state, "names an action twice");
    total += mix[i].probability;
  }
  if (total != 1) refuse(state, "has probabilities that sum to " + to_fraction(total));
}

}  // namespace
}  // namespace policy

Policy Policy::deterministic(std::vector<Index> actions) {
  Policy policy;
  policy.actions_ = std::move(actions);
  return policy;
}

Policy Policy::randomised(std::vector<std::vector<Choice>> choices) {
  Policy made;
  bool mixes = false;
  for (std::vector<Choice>& mix : choices) {
    policy::tidy(mix, made.actions_.size());
    mixes = mixes || mix.size() > 1;
    made.actions_.push_back(mix.front().action);
  }
  if (mixes) made.choices_ = std::move(choices);
  return made;
}

Policy Policy::by_step(const std::vector<Policy>& steps) {
  if (steps.empty()) throw InputError("the policy has no steps");
  std::vector<Change> changes;
  for (Index step = 1; step < steps.size(); ++step) {
    const Policy& before = steps[step - 1];
    const Policy& now = steps[step];
    if (now.states() != before.states())
      throw InputError(fmt::format("the policy has other states at step {} than before", step));
    const bool mixes = !before.is_deterministic() || !now.is_deterministic();
    for (Index s = 0; s < now.states(); ++s) {
      if (mixes ? now.choices(s) != before.choices(s) : now.actions_[s] != before.actions_[s])
        changes.push_back(
            {step, s, now.actions_[s], mixes ? now.choices(s) : std::vector<Choice>()});
    }
  }
  return steps.front().with_changes(std::move(changes));
}

Policy Policy::with_changes(std::vector<Change> changes) const {
  const auto place = [](const Change& change) { return std::pair(change.step, change.state); };
  if (!std::ranges::is_sorted(changes, {}, place)) std::ranges::sort(changes, {}, place);
  for (std::size_t i = 0; i < changes.size(); ++i) {
    Change& change = changes[i];
    if (change.state >= states()) policy::refuse(change.state, "changes, but has no such state");
    if (change.step == 0) policy::refuse(change.state, "changes at step 0");
    if (i > 0 && place(change) == place(changes[i - 1]))
      policy::refuse(change.state, fmt::format("changes twice at step {}", change.step));
    if (change.mix.empty()) continue;
    policy::tidy(change.mix, change.state);
    change.action = change.mix.front().action;
    if (change.mix.size() == 1) change.mix = std::vector<Choice>();
  }
  Policy made = at_step(0);
  constexpr std::size_t kNone = ~std::size_t{0};
  std::vector<std::size_t> in_force(changes.empty() ? 0 : states(), kNone);
  std::size_t kept = 0;
  for (Change& change : changes) {
    std::size_t& last = in_force[change.state];
    const bool repeats =
        last != kNone ? change.action == changes[last].action && change.mix == changes[last].mix
        : change.mix.empty() ? change.action == actions_[change.state] &&
                                   (is_deterministic() || choices_[change.state].size() == 1)
                             : change.mix == choices(change.state);
    if (repeats) continue;
    last = kept++;
    if (&change != &changes[last]) changes[last] = std::move(change);
  }
  changes.resize(kept);
  made.changes_ = std::move(changes);
  return made;
}

Policy Policy::at_step(Index step) const {
  Policy made;
  made.actions_ = actions_;
  std::vector<std::vector<Choice>> mixes = choices_;
  for (const Change& change : changes_) {
    if (change.step > step) break;
    made.actions_[change.state] = change.action;
    if (!change.mix.empty()) mixes.resize(states());
    if (!mixes.empty()) mixes[change.state] = change.mix;
  }
  for (Index s = 0; s < mixes.size(); ++s) {
    if (mixes[s].empty()) mixes[s] = {{made.actions_[s], 1}};
  }
  return mixes.empty() ? made : randomised(std::move(mixes));
}

std::vector<Policy::Choice> Policy::choices(Index state) const {
  return is_deterministic() ? std::vector<Choice>{{actions_.at(state), 1}} : choices_.at(state);
}

}  // namespace rmdp
