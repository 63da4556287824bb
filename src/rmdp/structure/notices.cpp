#include "rmdp/structure/notices.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/ambiguity/closable.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/wording.hpp"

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

std::vector<std::string> support_notices(const Model& model, const Objective& asked) {
  if (nature_can_jump(model) && !asked.shows_solution() && !asked.horizon()) {
    return {fmt::format(
        "under full support, the default, a positive radius lets nature jump to any state, so {}; "
        "--support nominal keeps it to each row's successors",
        asked.earns_rewards() ? "runs may never end, and many totals come out as infinite"
                              : "most chances of reaching a set come out as 0 or 1")};
  }
  const auto rows = static_cast<std::size_t>(
      std::ranges::count_if(ModelData::of(model).notes.rows_with_zero_lines,
                            [&](Index row) { return has_radius(model, row); }));
  if (rows == 0 || model.support() != Support::nominal || is_curved(model.set())) return {};
  return {fmt::format(
      "under nominal support nature cannot use the lines of probability 0 in {}, though "
      "CRAAM's R functions let it; to allow one, give it a tiny probability",
      counted(rows, "row"))};
}

}  // namespace

std::vector<std::string> question_notices(const Model& model, const Problem& problem) {
  const Objective asked(problem);
  std::vector<std::string> found = support_notices(model, asked);
  if (!asked.earns_rewards()) return found;
  std::ranges::move(averaged_reward_notices(model), std::back_inserter(found));
  if (asked.can_be_infinite() && !problem.until.empty() && can_idle_outside(model, problem.until)) {
    found.emplace_back(
        "some runs can stay outside the --until set for ever and earn nothing; their total counts "
        "as it is, where --arrive, like PRISM, counts it as infinite");
  }
  if (model.discount() && model.discount() != asked.stated_discount()) {
    found.push_back(fmt::format("the model names the discount {}, and the question's own is used",
                                exact_text(*model.discount())));
  }
  return found;
}

std::vector<std::string> caveats(const Model& model, const Problem& problem) {
  validate(model, problem);
  return question_notices(model, problem);
}

}  // namespace rmdp
