// The objectives. Each owns its names, the Bellman equation that the solvers get for it, and the
// way between that equation's solution and a result. Objective reads every member from every kind,
// so a new kind compiles only once it has them all.
//
// The equation is that of bellman/potential.hpp: gain + bias = reward + discount × P bias.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp::objective {

/// A solution of the equation.
struct Solution {
  std::vector<Rational> gain;
  std::vector<Rational> bias;
};

/// What a result shows of it, as in Result.
struct Values {
  std::vector<Rational> value;
  std::vector<Rational> bias;
  std::vector<int> infinite = {};
};

/// What Objective's methods of these names give.
struct Traits {
  std::string_view how_it_was_asked;
  bool has_bias = false;
  bool earns_rewards = false;
  bool value_is_gain = false;
  bool can_be_infinite = false;
  bool shows_solution = false;
  bool must_arrive = false;
  bool is_complement = false;
};

/// For the kinds that take no discount and no horizon.
struct Endless {
  bool operator==(const Endless&) const = default;
  static std::optional<Index> horizon() { return std::nullopt; }
  static std::optional<Rational> stated_discount() { return std::nullopt; }
  static Rational discount() { return 1; }
  static Rational gain_per_unit() { return 1; }
};

/// The long-run mean of the rewards or, if `of_time`, of the reward 1 within a set.
struct Average : Endless {
  bool of_time = false;

  bool operator==(const Average&) const = default;
  [[nodiscard]] Traits traits() const {
    return {.how_it_was_asked = of_time ? "a share of time is asked for" : "no discount is given",
            .has_bias = true,
            .earns_rewards = !of_time,
            .value_is_gain = true,
            .shows_solution = true};
  }
  static bool is_sum(bool /*relative*/) { return false; }
  [[nodiscard]] std::string title(std::string_view noun) const {
    return of_time ? "long-run share of time in a set" : "average " + std::string(noun);
  }
  static Values values(Solution solution) {
    return {std::move(solution.gain), std::move(solution.bias)};
  }
  static Solution solution(Values values) {
    return {std::move(values.value), std::move(values.bias)};
  }
};

/// The sum of the rewards, each step's weighed by `factor` times the one before.
struct Discounted {
  Rational factor;

  bool operator==(const Discounted&) const = default;
  static Traits traits() {
    return {
        .how_it_was_asked = "a discount is given", .earns_rewards = true, .shows_solution = true};
  }
  static bool is_sum(bool relative) { return relative; }
  [[nodiscard]] std::string title(std::string_view noun) const;
  static std::optional<Index> horizon() { return std::nullopt; }
  [[nodiscard]] std::optional<Rational> stated_discount() const { return factor; }
  [[nodiscard]] Rational discount() const { return factor; }
  [[nodiscard]] Rational gain_per_unit() const { return 1 - factor; }
  [[nodiscard]] Values values(Solution solution) const;
  static Solution solution(Values values);
};

/// The limit of the discounted value as the discount nears 1. It is infinite where the gain is not
/// 0, and elsewhere the bias that averages to 0 in the long run. If `must_arrive`, a run that never
/// stops counts as infinite too.
struct Total : Endless {
  bool must_arrive = false;

  bool operator==(const Total&) const = default;
  [[nodiscard]] Traits traits() const {
    return {.how_it_was_asked = "the total is asked for",
            .earns_rewards = true,
            .can_be_infinite = true,
            .must_arrive = must_arrive};
  }
  static bool is_sum(bool /*relative*/) { return true; }
  [[nodiscard]] std::string title(std::string_view noun) const {
    return "total " + std::string(noun) + (must_arrive ? " to arrive" : "");
  }
  [[nodiscard]] std::optional<Rational> stated_discount() const {
    return must_arrive ? std::nullopt : std::optional<Rational>(1);
  }
  static Values values(Solution solution);
  static Solution solution(Values values);
};

/// The chance of ever reaching a set: the gain where its states absorb, and alone pay 1. If
/// `never`, it is 1 less that chance.
struct Reach : Endless {
  bool never = false;

  bool operator==(const Reach&) const = default;
  [[nodiscard]] Traits traits() const {
    return {
        .how_it_was_asked = "a chance is asked for", .value_is_gain = true, .is_complement = never};
  }
  static bool is_sum(bool /*relative*/) { return true; }
  [[nodiscard]] std::string title(std::string_view /*noun*/) const {
    return never ? "chance of staying in a set" : "chance of reaching a set";
  }
  static Values values(Solution solution) { return {std::move(solution.gain), {}}; }
  static Solution solution(Values values);
};

/// The sum of so many rewards, each step's weighed by `factor` times the one before. If
/// `of_chance`, only the state after the last step counts. It solves no equation, and its values
/// are held as a bias.
struct Finite {
  Index steps = 0;
  std::optional<Rational> factor;
  bool of_chance = false;

  bool operator==(const Finite&) const = default;
  [[nodiscard]] Traits traits() const {
    return {.how_it_was_asked = "a horizon is given", .earns_rewards = !of_chance};
  }
  static bool is_sum(bool /*relative*/) { return true; }
  [[nodiscard]] std::string title(std::string_view noun) const;
  [[nodiscard]] std::optional<Index> horizon() const { return steps; }
  [[nodiscard]] std::optional<Rational> stated_discount() const { return factor; }
  [[nodiscard]] Rational discount() const { return factor.value_or(1); }
  static Rational gain_per_unit() { return 1; }
  static Values values(Solution solution) { return {std::move(solution.bias), {}}; }
  static Solution solution(Values values) { return Discounted::solution(std::move(values)); }
};

}  // namespace rmdp::objective
