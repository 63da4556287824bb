// Establishes that a row's set holds a distribution. Probabilities may miss a sum of 1 by 1/1000,
// and so may the nearer ends of intervals. Those ends are then the row's probabilities.
#include "read_transitions.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <utility>

#include "limits.hpp"
#include "messages.hpp"

namespace verify {
namespace {

bool is_list(const Json& node) { return node.kind == Json::Kind::list; }

bool near_one(const mpq_class& sum) { return 1000 * abs(sum - 1) <= 1; }

Transition read_probability(const Json& item, std::size_t state) {
  Transition transition{state, item.number()};
  if (transition.probability < 0) item.fail("negative probability");
  return transition;
}

/// A plain number p stands for [p, p].
Transition read_interval(const Json& item, std::size_t state) {
  if (is_list(item) && item.children.size() != 2) item.fail("expected [lower, upper]");
  const mpq_class lower = (is_list(item) ? item.children.front() : item).number();
  const mpq_class upper = is_list(item) ? item.children.back().number() : lower;
  if (lower < 0 || lower > upper || upper > 1) item.fail("expected 0 <= lower <= upper <= 1");
  return {.state = state, .probability = lower, .upper = upper};
}

/// Leaves the intervals only if nature can choose in them. At first `sum` is of the lower ends.
void settle_intervals(const Json& next, ListedTransitions& listed) {
  const mpq_class lower_sum = listed.sum;
  mpq_class upper_sum = 0;
  for (const auto& [state, transition] : listed.by_state) {
    upper_sum += *transition.upper;
    limit_denominator(upper_sum, listed.by_state.size());
  }
  const bool too_much = lower_sum > 1;
  const bool too_little = upper_sum < 1;
  listed.sum = std::clamp(mpq_class(1), lower_sum, upper_sum);
  if (!near_one(listed.sum)) {
    next.fail(std::string(too_much ? "the lower" : "the upper") + " ends sum to " +
              quote(listed.sum.get_str()) + ", so the intervals hold no distribution");
  }
  if (!too_much && !too_little && lower_sum < upper_sum) return;
  for (auto& [state, transition] : listed.by_state) {
    if (too_little) transition.probability = *transition.upper;
    transition.upper.reset();
  }
}

ListedTransitions read_next(const Json& next, StateIndex& index) {
  ListedTransitions listed;
  listed.bracketed = std::ranges::any_of(next.items(Json::Kind::object), is_list);
  for (const Json& item : next.children) {
    const std::size_t state = index.find(item.key, item);
    const auto [place, is_new] = listed.by_state.emplace(
        state, listed.bracketed ? read_interval(item, state) : read_probability(item, state));
    if (!is_new) item.fail("this state is listed twice");
    listed.sum += place->second.probability;
    limit_denominator(listed.sum, next.children.size());
  }
  if (listed.bracketed) settle_intervals(next, listed);
  if (!near_one(listed.sum)) next.fail("sums to " + quote(listed.sum.get_str()) + ", not 1");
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

}  // namespace

ListedTransitions read_transitions(const Json& row, StateIndex& index) {
  ListedTransitions listed = read_next(row.at("next"), index);
  if (const Json* rewards = row.find("transition_rewards")) {
    read_transition_rewards(*rewards, index, listed);
  }
  return listed;
}

bool is_impossible(const Transition& transition) {
  return (transition.upper ? *transition.upper : transition.probability) == 0;
}

std::vector<Transition> normalised(const ListedTransitions& listed) {
  std::vector<Transition> next;
  next.reserve(listed.by_state.size());
  for (const auto& [state, transition] : listed.by_state) {
    if (is_impossible(transition)) continue;
    next.push_back(
        {state, transition.probability / listed.sum, transition.reward, transition.upper});
  }
  return next;
}

}  // namespace verify
