// Models built in code, row by row. The file readers fill ModelData directly.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// Sorts by successor, drops what cannot happen, and merges repeats at their mean reward.
std::vector<Transition> merged(std::vector<Transition> transitions) {
  std::erase_if(transitions, [](const Transition& t) { return t.probability == 0; });
  std::sort(transitions.begin(), transitions.end(),
            [](const Transition& a, const Transition& b) { return a.next < b.next; });
  std::vector<Transition> result;
  for (Transition& t : transitions) {
    if (result.empty() || result.back().next != t.next) {
      result.push_back(std::move(t));
      continue;
    }
    Transition& last = result.back();
    const Rational paid = last.probability * last.reward + t.probability * t.reward;
    last.probability += t.probability;
    last.reward = paid / last.probability;
  }
  return result;
}

/// Whether `merged` would drop a reward, or take the mean of two that differ.
bool loses_reward(const Row& row) {
  if (std::ranges::all_of(row.transitions, [](const Transition& t) { return t.reward == 0; })) {
    return false;
  }
  std::map<Index, Rational> rewards;
  return std::ranges::any_of(row.transitions, [&](const Transition& t) {
    return (t.probability == 0 && t.reward != 0) ||
           rewards.try_emplace(t.next, t.reward).first->second != t.reward;
  });
}

bool has_interval(const Row& row) {
  return std::ranges::any_of(row.transitions,
                             [](const Transition& t) { return t.interval.has_value(); });
}

Bounds ends_of(const Transition& t) {
  return t.interval.value_or(Bounds{t.probability, t.probability});
}

/// The same for a row with intervals, where repeats add their ends. The probabilities become the
/// lower ends, and only a row in which some ends differ keeps its intervals.
std::vector<Transition> merged_intervals(std::vector<Transition> transitions) {
  std::map<Index, std::pair<Bounds, Rational>> by_state;
  bool proper = false;
  for (Transition& t : transitions) {
    const Bounds ends = ends_of(t);
    if (ends.upper == 0) continue;
    auto& [sum, reward] = by_state[t.next];
    sum = {sum.lower + ends.lower, std::min<Rational>(sum.upper + ends.upper, 1)};
    reward = std::move(t.reward);
  }
  for (const auto& [next, entry] : by_state) proper |= entry.first.lower < entry.first.upper;
  transitions.clear();
  for (const auto& [next, entry] : by_state) {
    transitions.push_back({next, entry.first.lower, entry.second});
    if (proper) transitions.back().interval = entry.first;
  }
  return transitions;
}

std::string fault_of_intervals(const Row& row) {
  if (row.radius != 0) return "a row with intervals takes no positive radius";
  Bounds total;
  std::map<Index, Rational> rewards;
  for (const Transition& t : row.transitions) {
    const auto [lower, upper] = ends_of(t);
    if (lower < 0 || lower > upper || upper > 1) {
      return fmt::format("[{}, {}] is no interval within 0 and 1", to_fraction(lower),
                         to_fraction(upper));
    }
    if (upper > 0 && rewards.try_emplace(t.next, t.reward).first->second != t.reward) {
      return fmt::format("the successor {} is repeated with another reward", t.next);
    }
    total = {total.lower + lower, total.upper + upper};
  }
  if (total.lower <= 1 && total.upper >= 1) return "";
  return fmt::format("the intervals hold no distribution: their ends sum to {} and {}",
                     to_fraction(total.lower), to_fraction(total.upper));
}

/// Why no model of this many states can hold the row; empty if one can.
std::string fault_of(const Row& row, std::size_t states, SetKind kind) {
  if (row.radius < 0 || row.radius > 1) {
    if (std::string fault = radius_fault(kind, row.radius, to_fraction(row.radius)); !fault.empty())
      return fault;
  }
  for (const Transition& t : row.transitions) {
    if (t.next >= states) return fmt::format("there is no successor {}", t.next);
    if (t.interval && kind != SetKind::tv)
      return fmt::format("a {} set takes no intervals", to_string(kind));
  }
  if (has_interval(row)) return fault_of_intervals(row);
  Rational total = 0;
  for (const Transition& t : row.transitions) {
    if (t.probability < 0) {
      return fmt::format("the probability {} is negative", to_fraction(t.probability));
    }
    total += t.probability;
  }
  return total == 1 ? "" : fmt::format("the probabilities sum to {}, not 1", to_fraction(total));
}

std::size_t checked_state_count(std::size_t states) {
  if (states == 0 || states > limits::kStates) {
    throw InputError(fmt::format("a model has 1 to {} states, not {}", limits::kStates, states));
  }
  return states;
}

}  // namespace

ModelBuilder::ModelBuilder(Index states, SetKind set)
    : rows_(checked_state_count(states)), kind_(set) {}

ModelBuilder::ModelBuilder(std::vector<Label> states, SetKind set)
    : labels_(std::move(states)), rows_(checked_state_count(labels_.size())), kind_(set) {
  std::set<std::string> seen;
  for (const Label& label : labels_) {
    if (!seen.insert(to_string(label)).second) {
      throw InputError(fmt::format("two states are called '{}'", to_string(label)));
    }
  }
}

ModelBuilder& ModelBuilder::add(Index state, Row row, std::optional<Label> action) {
  tick(1 + row.transitions.size());
  if (state >= rows_.size()) {
    throw InputError(fmt::format("there is no state {} among {}", state, rows_.size()));
  }
  Label label = action ? std::move(*action) : Label(static_cast<std::int64_t>(rows_[state].size()));
  std::string fault = fault_of(row, rows_.size(), kind_);
  for (const auto& earlier : rows_[state]) {
    if (earlier.first == label) fault = "the state already has this action";
  }
  if (!fault.empty()) {
    throw InputError(fmt::format("state {}, action {}: {}", state, to_string(label), fault));
  }
  if (!lost_reward_ && !has_interval(row) && loses_reward(row)) lost_reward_ = state;
  row.transitions = has_interval(row) ? merged_intervals(std::move(row.transitions))
                                      : merged(std::move(row.transitions));
  rows_[state].emplace_back(std::move(label), std::move(row));
  return *this;
}

ModelBuilder& ModelBuilder::label(const std::string& name, const std::vector<Index>& states) {
  for (const Index state : states) {
    if (state < rows_.size()) continue;
    throw InputError(
        fmt::format("the label '{}': there is no state {} among {}", name, state, rows_.size()));
  }
  sets_[name].insert(sets_[name].end(), states.begin(), states.end());
  return *this;
}

Model ModelBuilder::build() const {
  ModelData data;
  data.labels = sets_;
  data.notes.state_with_lost_reward = lost_reward_;
  data.state_labels = labels_;
  std::map<Label, Index> known_actions;
  for (std::size_t state = 0; state < rows_.size(); ++state) {
    if (rows_[state].empty()) throw InputError(fmt::format("state {} has no action", state));
    for (const auto& [label, row] : rows_[state]) {
      const auto [known, added] = known_actions.try_emplace(label, known_actions.size());
      if (added) data.action_labels.push_back(label);
      data.action.push_back(known->second);
      data.reward.push_back(data.numbers.pack(row.reward));
      data.radius.push_back(data.numbers.pack(row.radius));
      for (const Transition& t : row.transitions) {
        data.target.push_back(t.next);
        data.weight.push_back(data.numbers.pack(t.probability));
        if (t.interval || !data.upper.empty()) data.upper.resize(data.target.size());
        if (t.interval) data.upper.back() = data.numbers.pack(t.interval->upper);
        if (t.reward != 0 || !data.transition_reward.empty()) {
          data.transition_reward.resize(data.target.size());
          data.transition_reward.back() = data.numbers.pack(t.reward);
        }
      }
      data.first_entry.push_back(static_cast<Index>(data.target.size()));
    }
    data.first_row.push_back(static_cast<Index>(data.reward.size()));
  }
  data.set = kind_;
  return ModelData::to_model(std::move(data));
}

}  // namespace rmdp
