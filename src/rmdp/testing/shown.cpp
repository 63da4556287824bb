// A counterexample's policy and problem, in the form that `rmdp solve` takes. No model is at hand,
// so states and actions are given by position.
#include <fmt/format.h>

#include "rmdp/detail/drawn.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::detail {

std::string shown(const Policy& policy) {
  const auto entry = [&](Index s) -> JsonText {
    const std::vector<Policy::Choice> mix = policy.choices(s);
    if (mix.size() == 1) return mix[0].action;
    JsonObject shares;
    for (const auto& [action, probability] : mix) shares.add(std::to_string(action), probability);
    return shares;
  };
  return JsonText::list(policy.states(), entry).text();
}

std::string shown(const Problem& problem) {
  std::vector<std::string> flags;
  if (const std::optional<Rational> discount = Objective(problem).stated_discount()) {
    flags.push_back("--discount " + exact_text(*discount));
  }
  if (problem.horizon) flags.push_back(fmt::format("--horizon {}", *problem.horizon));
  for_each_set(problem, [&](std::string_view key, const std::vector<Index>& states) {
    flags.push_back(fmt::format("--{} {}", key, fmt::join(states, ",")));
  });
  if (problem.minimize) flags.emplace_back("--minimize");
  if (problem.nature_helps) flags.emplace_back("--nature best");
  if (problem.relative) flags.emplace_back("--relative");
  if (problem.policy) flags.push_back(fmt::format("--policy <(echo '{}')", shown(*problem.policy)));
  return flags.empty() ? "# no flags" : fmt::format("{}", fmt::join(flags, " "));
}

}  // namespace rmdp::detail
