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

#include "rmdp/number.hpp"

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

/// The long-run mean of the rewards.
struct Average {
  static constexpr std::string_view kQuantity = "gain";
  static constexpr std::string_view kHowAsked = "no discount is given";
  static constexpr bool kHasBias = true;
  static constexpr bool kEarnsRewards = true;
  static constexpr bool kValueIsGain = true;
  static constexpr bool kCanBeInfinite = false;
  static constexpr bool kShowsSolution = true;

  bool operator==(const Average&) const = default;
  static bool is_sum(bool /*relative*/) { return false; }
  static void validate() {}
  static std::string title(std::string_view noun) { return "average " + std::string(noun); }
  static std::optional<Rational> stated_discount() { return std::nullopt; }
  static Rational discount() { return 1; }
  static Rational gain_per_unit() { return 1; }
  static Values values(Solution solution) {
    return {std::move(solution.gain), std::move(solution.bias)};
  }
  static Solution solution(Values values) {
    return {std::move(values.value), std::move(values.bias)};
  }
};

/// The sum of the rewards, each step's weighed by `factor` times the one before.
struct Discounted {
  static constexpr std::string_view kQuantity = "value";
  static constexpr std::string_view kHowAsked = "a discount is given";
  static constexpr bool kHasBias = false;
  static constexpr bool kEarnsRewards = true;
  static constexpr bool kValueIsGain = false;
  static constexpr bool kCanBeInfinite = false;
  static constexpr bool kShowsSolution = true;

  Rational factor;

  bool operator==(const Discounted&) const = default;
  static bool is_sum(bool relative) { return relative; }
  void validate() const;
  [[nodiscard]] std::string title(std::string_view noun) const;
  [[nodiscard]] std::optional<Rational> stated_discount() const { return factor; }
  [[nodiscard]] Rational discount() const { return factor; }
  [[nodiscard]] Rational gain_per_unit() const { return 1 - factor; }
  [[nodiscard]] Values values(Solution solution) const;
  static Solution solution(Values values);
};

/// The limit of the discounted value as the discount nears 1. It is infinite where the gain is not
/// 0, and elsewhere the bias that averages to 0 in the long run.
struct Total {
  static constexpr std::string_view kQuantity = "value";
  static constexpr std::string_view kHowAsked = "the total is asked for";
  static constexpr bool kHasBias = false;
  static constexpr bool kEarnsRewards = true;
  static constexpr bool kValueIsGain = false;
  static constexpr bool kCanBeInfinite = true;
  static constexpr bool kShowsSolution = false;

  bool operator==(const Total&) const = default;
  static bool is_sum(bool /*relative*/) { return true; }
  static void validate() {}
  static std::string title(std::string_view noun) { return "total " + std::string(noun); }
  static std::optional<Rational> stated_discount() { return 1; }
  static Rational discount() { return 1; }
  static Rational gain_per_unit() { return 1; }
  static Values values(Solution solution);
  static Solution solution(Values values);
};

/// The chance of ever reaching a set: the gain where its states absorb, and alone pay 1.
struct Reach {
  static constexpr std::string_view kQuantity = "value";
  static constexpr std::string_view kHowAsked = "a chance is asked for";
  static constexpr bool kHasBias = false;
  static constexpr bool kEarnsRewards = false;
  static constexpr bool kValueIsGain = true;
  static constexpr bool kCanBeInfinite = false;
  static constexpr bool kShowsSolution = false;

  bool operator==(const Reach&) const = default;
  static bool is_sum(bool /*relative*/) { return true; }
  static void validate() {}
  static std::string title(std::string_view /*noun*/) { return "chance of reaching a set"; }
  static std::optional<Rational> stated_discount() { return std::nullopt; }
  static Rational discount() { return 1; }
  static Rational gain_per_unit() { return 1; }
  static Values values(Solution solution) { return {std::move(solution.gain), {}}; }
  static Solution solution(Values values);
};

}  // namespace rmdp::objective
