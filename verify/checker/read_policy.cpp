// Establishes that a policy is a distribution over the model's actions in every state. One that can
// be read but is not such a distribution is rejected.
#include "read_policy.hpp"

#include <map>
#include <string>
#include <vector>

#include "limits.hpp"
#include "messages.hpp"

namespace verify {
namespace {

/// One state's entry in a policy, an action or {action: probability}, as a probability for each
/// row.
Vector read_choice(const Json& entry, const std::vector<Row>& rows) {
  std::map<std::string, std::size_t> positions;
  for (std::size_t a = 0; a < rows.size(); ++a) positions.emplace(rows[a].action, a);
  const auto position_of = [&](const std::string& action) {
    const auto found = positions.find(action);
    if (found == positions.end()) entry.fail("no action " + quote(action), Status::rejected);
    return found->second;
  };

  Vector probabilities(rows.size());
  if (entry.kind != Json::Kind::object) {
    probabilities[position_of(entry.label())] = 1;
    return probabilities;
  }
  mpq_class sum = 0;
  for (const Json& item : entry.children) {
    const mpq_class probability = item.number();
    probabilities[position_of(item.key)] = probability;
    if (probability < 0) entry.fail("negative probability", Status::rejected);
    sum += probability;
    limit_denominator(sum, rows.size());
  }
  if (sum != 1) entry.fail("the probabilities do not sum to 1", Status::rejected);
  return probabilities;
}

}  // namespace

const std::list<Json>& one_per_state(const Json& list, std::size_t count) {
  const std::list<Json>& items = list.items(Json::Kind::list);
  if (items.size() != count) {
    list.fail("expected one entry for each of " + std::to_string(count) + " states",
              Status::rejected);
  }
  return items;
}

Policy read_policy(const Json& list, const Model& model) {
  Policy policy(model.rows.size());
  std::size_t s = 0;
  for (const Json& entry : one_per_state(list, model.rows.size())) {
    policy[s] = read_choice(entry, model.rows[s]);
    ++s;
  }
  return policy;
}

}  // namespace verify
