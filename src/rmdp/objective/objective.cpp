#include "rmdp/objective/objective.hpp"

#include <fmt/format.h>
#include <array>
#include "rmdp/error.hpp"

namespace rmdp {

std::string to_string(Threshold::Relation relation) {
  return std::array{"<", "<=", ">=", ">"}.at(static_cast<std::size_t>(relation));
}

std::string to_string(Threshold::Verdict verdict) {
  return std::array{"holds", "refuted", "undecided"}.at(static_cast<std::size_t>(verdict));
}

Objective::Objective(const Problem& problem) {
  if (problem.horizon) {
    kind_ = objective::Finite{*problem.horizon, problem.discount,
                              problem.reach || problem.stay || problem.occupy};
  } else if (problem.reach || problem.stay) {
    kind_ = objective::Reach{{}, problem.stay.has_value()};
  } else if (problem.arrive || problem.discount == 1) {
    kind_ = objective::Total{{}, problem.arrive.has_value()};
  } else if (problem.discount) {
    kind_ = objective::Discounted{*problem.discount};
  } else {
    kind_ = objective::Average{{}, problem.occupy.has_value()};
  }
  traits_ = std::visit([](const auto& kind) { return kind.traits(); }, kind_);
}

std::optional<Index> Objective::horizon() const {
  return std::visit([](const auto& kind) { return kind.horizon(); }, kind_);
}

bool Objective::is_sum(bool relative) const {
  return std::visit([&](const auto& kind) { return kind.is_sum(relative); }, kind_);
}

std::string Objective::title(std::string_view noun) const {
  return std::visit([&](const auto& kind) { return kind.title(noun); }, kind_);
}

std::optional<Rational> Objective::stated_discount() const {
  return std::visit([](const auto& kind) { return kind.stated_discount(); }, kind_);
}

Rational Objective::discount() const {
  return std::visit([](const auto& kind) { return kind.discount(); }, kind_);
}

Rational Objective::gain_per_unit() const {
  return std::visit([](const auto& kind) { return kind.gain_per_unit(); }, kind_);
}

objective::Values Objective::values(objective::Solution solution) const {
  return std::visit([&](const auto& kind) { return kind.values(std::move(solution)); }, kind_);
}

objective::Solution Objective::solution(objective::Values values) const {
  return std::visit([&](const auto& kind) { return kind.solution(std::move(values)); }, kind_);
}

void validate_question(const Problem& problem) {
  std::string asked;
  for_each_set(problem, [&](std::string_view key, const std::vector<Index>& /*states*/) {
    const bool modifies = key == "avoid" || key == "until";
    if (!asked.empty() && !(modifies && problem.reach))
      throw InputError(fmt::format("--{} takes no --{}", asked, key));
    if (!modifies) asked = key;
  });
  if (!asked.empty() && problem.discount)
    throw InputError(fmt::format("--{} takes no --discount", asked));
  if (problem.arrive && problem.horizon)
    throw InputError("--arrive takes no --horizon; to stop earning at a set, use --until");
  if (!problem.reach && !problem.avoid.empty())
    throw InputError("--avoid needs --reach; to stop earning at a set, use --until");
  if (problem.discount && (*problem.discount <= 0 || *problem.discount > 1)) {
    throw InputError(fmt::format("the discount {} is not above 0 and at most 1",
                                 to_fraction(*problem.discount)));
  }
  if (!problem.policy || problem.policy->changes().empty()) return;
  if (!problem.horizon) throw InputError("the policy depends on the step, and so needs --horizon");
  if (const Index last = problem.policy->changes().back().step; last >= *problem.horizon) {
    throw InputError(
        fmt::format("the policy changes at step {}, counted from 0, and the horizon is {}", last,
                    *problem.horizon));
  }
}

Problem without_threshold(Problem problem) {
  problem.threshold.reset();
  return problem;
}

Problem without_policy(const Problem& problem) {
  Problem free = problem;
  free.policy.reset();
  return free;
}

Problem for_the_gain(const Problem& problem) {
  Problem average = problem;
  average.discount.reset();
  average.relative = false;
  return average;
}

Problem with_policy(Problem problem, Policy policy) {
  problem.policy = std::move(policy);
  return problem;
}

objective::Solution solution_of(const Result& result) {
  const Problem& problem = result.problem;
  return Objective(problem).solution({negated_if_costs(result.value, problem),
                                      negated_if_costs(result.bias, problem),
                                      negated_if_costs(result.infinite, problem)});
}

}  // namespace rmdp
