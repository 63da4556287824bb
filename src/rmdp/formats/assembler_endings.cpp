// Transitions after which nothing is earned, as Gymnasium's `terminated` marks them. Where the
// successor stays put and earns 0 in any case, the model is left as it is, and nature is kept from
// moving that state. Any other successor gets a twin without actions, which the transition enters
// instead. Each has its own twin, so that nature can still tell the endings of a row apart.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "rmdp/formats/assembler.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

/// Those whose every row stays there, or enters the state's own twin, and earns 0.
std::vector<bool> Assembler::inert_states() const {
  const std::vector<Index>& twinned = data_.ended_in;
  const auto stands_for = [&](Index state) {
    const std::size_t from_end = states_ - state;
    return from_end <= twinned.size() ? twinned[twinned.size() - from_end] : state;
  };
  std::vector<bool> inert(states_, true);
  for (Index run = 0; run < run_state_.size(); ++run) {
    for (Index e = data_.first_entry[run]; e < data_.first_entry[run + 1]; ++e) {
      const bool earns = !data_.reward[run].is_zero() || (!data_.transition_reward.empty() &&
                                                          !data_.transition_reward[e].is_zero());
      const Packed upper = data_.upper.empty() ? Packed() : data_.upper[e];
      if (!is_possible(data_.weight[e], upper) ||
          (!earns && stands_for(data_.target[e]) == run_state_[run]))
        continue;
      inert[run_state_[run]] = false;
    }
  }
  if (!options_.observations) return inert;
  // Observed steps cannot show that a state stays. So it ends the run only if each step to it does.
  for (Index e = 0; e < data_.target.size(); ++e) {
    if (!std::ranges::binary_search(endings_, e)) inert[data_.target[e]] = false;
  }
  return inert;
}

/// They must be such as end_episodes() leaves.
void Assembler::check_declared_endings() {
  const std::vector<Index>& twinned = data_.ended_in;
  if (final_states_.empty() && twinned.empty()) return;
  const std::vector<bool> inert = inert_states();
  final_states_ = as_set(std::move(final_states_));
  for (const Index state : final_states_) {
    if (inert[state]) continue;
    input_.fail(0, fmt::format("the terminal state {} does not stay where it is and earn 0",
                               shown_state(state)));
  }
  if (twinned.empty()) return;
  const auto own = static_cast<Index>(states_ - std::min<std::size_t>(twinned.size(), states_));
  std::set<Index> entered;
  for (Index e = 0; e < data_.target.size(); ++e) {
    if (data_.target[e] >= own && data_.weight[e] != kRewardOnly &&
        is_possible(data_.weight[e], data_.upper.empty() ? Packed() : data_.upper[e])) {
      entered.insert(data_.target[e]);
    }
  }
  if (as_set(twinned) != twinned || twinned.back() >= own || std::ranges::max(run_state_) >= own ||
      entered.size() != twinned.size() ||
      std::ranges::any_of(twinned, [&](Index state) { return inert[state]; })) {
    input_.fail(0,
                "'twinned' must list, in order, states that go on or earn; their copies are the "
                "last states, which have no rows and which some transition enters");
  }
}

void Assembler::end_episodes(std::vector<std::string>& notices) {
  if (endings_.empty()) return;
  const std::vector<bool> inert = inert_states();
  std::map<Index, Index> twins;
  for (const Index e : endings_) twins.emplace(data_.target[e], data_.target[e]);
  for (auto& [state, twin] : twins) {
    (inert[state] ? final_states_ : data_.ended_in).push_back(state);
    if (!inert[state]) twin = states_++;
  }
  for (const Index e : endings_) data_.target[e] = twins[data_.target[e]];
  if (data_.ended_in.empty()) return;
  label_ended_states();
  notices.push_back(fmt::format(
      "{}: episodes end in {} that would go on or earn (the first is {}); each has an absorbing "
      "copy after the last state (the first is {}), which those transitions enter and which earns "
      "0",
      input_.name(), counted(data_.ended_in.size(), "state"), shown_state(data_.ended_in[0]),
      shown_state(static_cast<Index>(states_ - data_.ended_in.size()))));
}

/// Integers count on. Otherwise the twin of "goal" is "goal (ended)".
void Assembler::label_ended_states() {
  std::vector<Label>& labels = data_.state_labels;
  if (labels.empty()) return;
  const Label highest = std::ranges::max(labels);  // a name, if there is any
  const auto* const number = std::get_if<std::int64_t>(&highest);
  if (number != nullptr && *number < INT64_MAX - std::ssize(data_.ended_in)) {
    for (std::int64_t i = 1; i <= std::ssize(data_.ended_in); ++i) labels.emplace_back(*number + i);
    return;
  }
  std::set<Label> used(labels.begin(), labels.end());
  for (const Index state : data_.ended_in) {
    std::string name = to_string(labels[state]);
    while (!used.emplace(name += " (ended)").second) continue;
    labels.emplace_back(std::move(name));
  }
}

void Assembler::fix_ending_rows() {
  for (const Index state : final_states_) {
    if (!data_.has_actions(state)) continue;
    for (Index row = data_.first_row[state]; row < data_.first_row[state + 1]; ++row) {
      data_.radius[row] = Packed();
      data_.ending_rows.push_back(row);
    }
  }
}

}  // namespace rmdp
