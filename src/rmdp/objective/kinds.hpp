// The objectives. Each owns its names, the Bellman equation that the solvers get for it, and the
// way between that equation's solution and a result. Objective reads every member from every kind,
// so a new kind compiles only once it has them all.
//
// The equation is that of solve/chain.hpp: gain + bias = reward + discount × P bias.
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

/// What a result shows of it. The bias is empty where the objective has none.
struct Values {
  std::vector<Rational> value;
  std::vector<Rational> bias;
};

/// The long-run mean of the rewards.
struct Average {
  static constexpr std::string_view kQuantity = "gain";
  static constexpr bool kHasBias = true;

  bool operator==(const Average&) const = default;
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
  static constexpr bool kHasBias = false;

  Rational factor;

  bool operator==(const Discounted&) const = default;
  void validate() const;
  [[nodiscard]] std::string title(std::string_view noun) const;
  [[nodiscard]] std::optional<Rational> stated_discount() const { return factor; }
  [[nodiscard]] Rational discount() const { return factor; }
  [[nodiscard]] Rational gain_per_unit() const { return 1 - factor; }
  [[nodiscard]] Values values(Solution solution) const;
  static Solution solution(Values values);
};

}  // namespace rmdp::objective
