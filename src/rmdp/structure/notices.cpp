#include "rmdp/structure/notices.hpp"

#include <algorithm>

#include "rmdp/ambiguity/closable.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp {
namespace {

bool can_pay_nothing(const ModelData& data, Index row) {
  return data.reward[row].is_zero() &&
         (data.transition_reward.empty() ||
          std::ranges::any_of(data.of_row(data.transition_reward, row), &Packed::is_zero));
}

/// Whether some choices keep a run out of `until` for ever, on rows that can pay nothing.
bool can_idle_outside(const Model& model, const std::vector<Index>& until) {
  const ModelData& data = ModelData::of(model);
  std::vector<bool> rows(model.pairs());
  std::vector<Index> ruled_out = until;
  for (Index s = 0; s < model.states(); ++s) {
    bool any = false;
    for (Index row = data.first_row[s]; row < data.first_row[s + 1]; ++row) {
      rows[row] = can_pay_nothing(data, row);
      any = any || rows[row];
    }
    if (any) continue;
    rows[data.first_row[s]] = true;  // every state needs a rule
    ruled_out.push_back(s);
  }
  if (ruled_out.size() == until.size() + model.states()) return false;
  const ClosureRules rules = closable_sets(model, ClosureRules::Need::some_rule, &rows);
  Core core(rules);
  for (const Index s : ruled_out) {
    if (core.contains(s)) core.remove(s);
  }
  return !core.empty();
}

}  // namespace

std::vector<std::string> question_notices(const Model& model, const Problem& problem) {
  if (problem.reach && nature_can_jump(model)) {
    return {
        "under full support, the default, a positive radius lets nature jump to any state, so most "
        "chances of reaching a set come out as 0 or 1; --support nominal keeps it to each row's "
        "successors"};
  }
  if (Objective(problem).can_be_infinite() && !problem.until.empty() &&
      can_idle_outside(model, problem.until)) {
    return {
        "some runs can stay outside the --until set for ever and earn nothing; their total counts "
        "as it is, where PRISM would count it as infinite"};
  }
  return {};
}

std::vector<std::string> caveats(const Model& model, const Problem& problem) {
  validate(model, problem);
  std::vector<std::string> found = question_notices(model, problem);
  if (Objective(problem).earns_rewards())
    std::ranges::move(averaged_reward_notices(model), std::back_inserter(found));
  return found;
}

}  // namespace rmdp
