#include "rmdp/objective/objective.hpp"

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
  if (problem.reach) {
    kind_ = objective::Reach{};
  } else if (problem.discount == 1) {
    kind_ = objective::Total{};
  } else if (problem.discount) {
    kind_ = objective::Discounted{*problem.discount};
  }
}

void Objective::validate() const {
  std::visit([](const auto& kind) { kind.validate(); }, kind_);
}

std::string_view Objective::quantity() const {
  return std::visit([](const auto& kind) { return kind.kQuantity; }, kind_);
}

std::string_view Objective::how_it_was_asked() const {
  return std::visit([](const auto& kind) { return kind.kHowAsked; }, kind_);
}

bool Objective::has_bias() const {
  return std::visit([](const auto& kind) { return kind.kHasBias; }, kind_);
}

bool Objective::earns_rewards() const {
  return std::visit([](const auto& kind) { return kind.kEarnsRewards; }, kind_);
}

bool Objective::value_is_gain() const {
  return std::visit([](const auto& kind) { return kind.kValueIsGain; }, kind_);
}

bool Objective::can_be_infinite() const {
  return std::visit([](const auto& kind) { return kind.kCanBeInfinite; }, kind_);
}

bool Objective::shows_solution() const {
  return std::visit([](const auto& kind) { return kind.kShowsSolution; }, kind_);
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
  if (problem.reach && problem.discount) throw InputError("reachability takes no discount");
  if (!problem.reach && !problem.avoid.empty())
    throw InputError("a set to avoid needs a set to reach");
  Objective(problem).validate();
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
