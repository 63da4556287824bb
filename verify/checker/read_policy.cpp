// Establishes that a policy is a distribution over the model's actions in every state. One that can
// be read but is not such a distribution is rejected.
#include "read_policy.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

#include "limits.hpp"
#include "messages.hpp"
#include "read_set.hpp"

namespace verify {
namespace {

[[noreturn]] void fail_for_action(const Json& entry, const std::string& action) {
  entry.fail("no action " + quote(action), Status::rejected);
}

/// One state's entry in a policy, an action or {action: probability}, as a probability for each
/// row.
std::span<const Number> read_choice(const Json& entry, std::span<const FlatRow> rows,
                                    Store& store) {
  const std::span<Number> probabilities = store.array(rows.size(), &kZero);
  if (entry.kind != Json::Kind::object) {
    const auto found = std::ranges::find(rows, entry.label(), &FlatRow::action);
    if (found == rows.end()) fail_for_action(entry, entry.label());
    probabilities[found - rows.begin()] = &kOne;
    return probabilities;
  }
  std::map<std::string_view, std::size_t> positions;
  for (std::size_t a = 0; a < rows.size(); ++a) positions.emplace(rows[a].action, a);
  mpq_class sum = 0;
  for (const Json& item : entry.children) {
    const Number probability = store.read(item);
    const auto found = positions.find(item.key);
    if (found == positions.end()) fail_for_action(entry, item.key);
    probabilities[found->second] = probability;
    if (*probability < 0) entry.fail("negative probability", Status::rejected);
    sum += *probability;
    limit_denominator(sum, rows.size());
  }
  if (sum != 1) entry.fail("the probabilities do not sum to 1", Status::rejected);
  return probabilities;
}

}  // namespace

const Json& one_per_state(const Json& list, std::size_t count) {
  if (list.length() != count) {
    list.fail("expected one entry for each of " + std::to_string(count) + " states",
              Status::rejected);
  }
  return list;
}

FlatPolicy read_policy(const Json& list, const FlatModel& model, Store& store) {
  FlatPolicy policy;
  policy.reserve(model.rows.size());
  one_per_state(list, model.rows.size()).each_item([&](const Json& entry) {
    policy.push_back(read_choice(entry, model.rows[policy.size()], store));
  });
  return policy;
}

std::vector<FlatChange> read_changes(const Json& list, FlatPolicy policy, std::size_t horizon,
                                     const FlatModel& model, Store& store) {
  const StatesByName states(model);
  std::vector<FlatChange> changes;
  std::vector<std::size_t> last_step(policy.size());  // Of each state.
  std::size_t latest = 0;
  list.each_item([&](const Json& entry) {
    if (entry.length() != 3) entry.fail("expected [step, state, choice]");
    const std::list<Json>& parts = entry.items(Json::Kind::list);
    const std::size_t step = parts.front().whole_number(kLongestHorizon);
    if (step == 0 || step >= horizon)
      parts.front().fail("the step must be above 0 and below the horizon", Status::rejected);
    if (step < std::exchange(latest, step)) entry.fail("the changes are not ordered by step");
    const std::size_t s = states.at(*std::next(parts.begin()));
    if (std::exchange(last_step[s], step) == step) entry.fail("repeated step and state");
    const std::span<const Number> choice = read_choice(parts.back(), model.rows[s], store);
    if (!same_choice(policy[s], choice))
      changes.push_back({step, s, std::exchange(policy[s], choice), choice});
  });
  std::ranges::sort(changes, {}, [](const FlatChange& c) { return std::pair(c.step, c.state); });
  return changes;
}

}  // namespace verify
