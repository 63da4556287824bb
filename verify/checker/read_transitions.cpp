// Establishes that a row's set holds a distribution. Probabilities may miss a sum of 1 by 1/1000,
// and so may the nearer ends of intervals. Those ends are then the row's probabilities.
#include "read_transitions.hpp"

#include <algorithm>
#include <string>

#include "limits.hpp"
#include "messages.hpp"

namespace verify {
namespace {

bool is_list(const Json& node) { return node.kind == Json::Kind::list; }

bool near_one(const mpq_class& sum) { return sum == 1 || 1000 * abs(sum - 1) <= 1; }

FlatTransition read_probability(const Json& item, std::size_t state, Store& store) {
  const FlatTransition transition{state, store.read(item)};
  if (*transition.probability < 0) item.fail("negative probability");
  return transition;
}

/// A plain number p stands for [p, p].
FlatTransition read_interval(const Json& item, std::size_t state, Store& store) {
  if (is_list(item) && item.length() != 2) item.fail("expected [lower, upper]");
  const Number lower = store.read(is_list(item) ? item.items(Json::Kind::list).front() : item);
  const Number upper = is_list(item) ? store.read(item.items(Json::Kind::list).back()) : lower;
  if (*lower < 0 || *lower > *upper || *upper > 1) item.fail("expected 0 <= lower <= upper <= 1");
  return {.state = state, .probability = lower, .upper = upper};
}

/// Leaves the intervals only if nature can choose in them. At first `sum` is of the lower ends.
void settle_intervals(const Json& next, ListedTransitions& listed) {
  const mpq_class lower_sum = listed.sum;
  mpq_class upper_sum = 0;
  for (const FlatTransition& transition : listed.by_state) {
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
  for (FlatTransition& transition : listed.by_state) {
    if (too_little) transition.probability = transition.upper;
    transition.upper = nullptr;
  }
}

}  // namespace

const ListedTransitions& TransitionReader::read(const Json& row) {
  read_next(row.at("next"));
  if (const Json* rewards = row.find("transition_rewards")) read_rewards(*rewards);
  return listed_;
}

void TransitionReader::read_next(const Json& next) {
  ++object_;
  listed_.by_state.clear();
  listed_.sum = 0;
  listed_.bracketed = std::ranges::any_of(next.items(Json::Kind::object), is_list);
  for (const Json& item : next.children) {
    const std::size_t state = index_.find(item.key, item);
    listed_.by_state.push_back(listed_.bracketed ? read_interval(item, state, store_)
                                                 : read_probability(item, state, store_));
    require_first_mention(state, item);
    listed_.sum += *listed_.by_state.back().probability;
    limit_denominator(listed_.sum, next.children.size());
  }
  std::ranges::sort(listed_.by_state, {}, &FlatTransition::state);
  if (listed_.bracketed) settle_intervals(next, listed_);
  if (!near_one(listed_.sum)) next.fail("sums to " + quote(listed_.sum.get_str()) + ", not 1");
}

void TransitionReader::read_rewards(const Json& rewards) {
  ++object_;
  for (const Json& item : rewards.items(Json::Kind::object)) {
    const std::size_t state = index_.find(item.key, item);
    const auto found =
        std::ranges::lower_bound(listed_.by_state, state, {}, &FlatTransition::state);
    if (found == listed_.by_state.end() || found->state != state) {
      item.fail("a reward for a state that is not listed in \"next\"");
    }
    require_first_mention(state, item);
    found->reward = store_.read(item);
  }
}

void TransitionReader::require_first_mention(std::size_t state, const Json& item) {
  if (last_seen_in_[state] == object_) item.fail("this state is listed twice");
  last_seen_in_[state] = object_;
}

bool is_impossible(const FlatTransition& transition) {
  return (transition.upper ? *transition.upper : *transition.probability) == 0;
}

std::span<FlatTransition> normalised(const ListedTransitions& listed, Store& store) {
  const std::span<FlatTransition> next = store.array<FlatTransition>(listed.by_state.size());
  std::size_t count = 0;
  for (FlatTransition transition : listed.by_state) {
    if (is_impossible(transition)) continue;
    if (listed.sum != 1) transition.probability = store.keep(*transition.probability / listed.sum);
    next[count++] = transition;
  }
  return next.first(count);
}

}  // namespace verify
