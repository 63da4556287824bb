// What a problem asks for, as one typed value. This is the only code that reads a Problem's fields
// to tell which objective it has. Other code asks the Objective for what every kind provides, or
// calls match() with a case for each kind. Either way, a kind that is not handled does not compile.
#pragma once

#include <concepts>
#include <type_traits>
#include <utility>
#include <variant>

#include "rmdp/objective/kinds.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {
namespace objective {

using Kind = std::variant<Average, Discounted, Total, Reach, Finite>;

template <class... Cases>
struct Overloads : Cases... {
  using Cases::operator()...;
};

/// No case may take this, as one written with `auto` would.
struct FutureKind {};

template <class Visitor, class Variant>
inline constexpr bool kTakesEach = false;
template <class Visitor, class... Kinds>
inline constexpr bool kTakesEach<Visitor, std::variant<Kinds...>> =
    (std::invocable<Visitor, const Kinds&> && ...);

/// The cases name every kind.
template <class... Cases>
concept Exhaustive =
    kTakesEach<Overloads<Cases...>, Kind> && !std::invocable<Overloads<Cases...>, FutureKind>;

}  // namespace objective

class Objective {
 public:
  explicit Objective(const Problem& problem);

  bool operator==(const Objective& other) const { return kind_ == other.kind_; }

  /// Calls the case that takes this objective's kind.
  template <class... Cases>
  requires objective::Exhaustive<Cases...>
  auto match(Cases... cases) const {
    return std::visit(objective::Overloads<Cases...>{std::move(cases)...}, kind_);
  }

  /// "gain" or "value": what reports and files call a state's number.
  [[nodiscard]] std::string_view quantity() const { return has_bias() ? "gain" : "value"; }
  /// Such as "a discount is given", for a message.
  [[nodiscard]] std::string_view how_it_was_asked() const { return traits_.how_it_was_asked; }
  /// Whether a result has a bias beside that number.
  [[nodiscard]] bool has_bias() const { return traits_.has_bias; }
  /// Whether the model's rewards count. If not, every value lies between 0 and 1.
  [[nodiscard]] bool earns_rewards() const { return traits_.earns_rewards; }
  /// Whether a state's number is the equation's gain. If not, it comes from the bias.
  [[nodiscard]] bool value_is_gain() const { return traits_.value_is_gain; }
  [[nodiscard]] bool can_be_infinite() const { return traits_.can_be_infinite; }
  /// Whether a result's numbers are a whole solution of the equation. If not, even an exact one
  /// needs a witness, and solution() gives only a sketch.
  [[nodiscard]] bool shows_solution() const { return traits_.shows_solution; }
  /// Whether it is the chance that something ever happens, or never does.
  [[nodiscard]] bool is_lasting_chance() const { return value_is_gain() && !has_bias(); }
  /// Whether a run that never stops counts as infinite.
  [[nodiscard]] bool must_arrive() const { return traits_.must_arrive; }
  /// Whether a state's number is 1 less the chance of reaching a target.
  [[nodiscard]] bool is_complement() const { return traits_.is_complement; }
  /// The number of steps that count, unless all do.
  [[nodiscard]] std::optional<Index> horizon() const;
  /// Whether floating point solves it as a sum, to this kind of accuracy. If not, it finds a gain
  /// and a bias. See bellman/potential.hpp.
  [[nodiscard]] bool is_sum(bool relative) const;
  /// Such as "average reward", for the noun "reward".
  [[nodiscard]] std::string title(std::string_view noun) const;
  /// The discount as a user gives it and a result records it.
  [[nodiscard]] std::optional<Rational> stated_discount() const;

  /// The factor in the Bellman operator, and 1 less that factor.
  [[nodiscard]] Rational discount() const;
  [[nodiscard]] Rational leak() const { return 1 - discount(); }
  /// The change in the equation's gain that changes each state's number by 1.
  [[nodiscard]] Rational gain_per_unit() const;

  [[nodiscard]] objective::Values values(objective::Solution solution) const;
  [[nodiscard]] objective::Solution solution(objective::Values values) const;

 private:
  objective::Kind kind_;
  objective::Traits traits_;
};

/// Calls visit(key, states) for each set of states that the problem has, by its key in a result.
template <class AnyProblem, class Visit>
void for_each_set(AnyProblem& problem, Visit visit) {
  if (problem.reach) visit("reach", *problem.reach);
  if (problem.arrive) visit("arrive", *problem.arrive);
  if (problem.stay) visit("stay", *problem.stay);
  if (problem.occupy) visit("occupy", *problem.occupy);
  if (!problem.avoid.empty()) visit("avoid", problem.avoid);
  if (!problem.until.empty()) visit("until", problem.until);
}

/// Throws InputError if the problem's parts are out of range or contradict each other.
void validate_question(const Problem& problem);

/// The same question, but for this policy or for the best one.
Problem with_policy(Problem problem, Policy policy);
Problem without_policy(const Problem& problem);

/// The same numbers are asked for, and nothing is to be decided from them.
Problem without_threshold(Problem problem);

/// The average reward of the same play, to an absolute accuracy. The problem must earn rewards.
Problem for_the_gain(const Problem& problem);

/// From the user's sign to that of an Mdp, where the agent maximises, or back.
template <class T>
std::vector<T> negated_if_costs(std::vector<T> v, const Problem& problem) {
  if (problem.minimize) {
    for (T& x : v) x *= -1;
  }
  return v;
}

/// 1 or −1 where the state's total is infinite, and else 0.
inline int infinity_at(const Result& result, Index state) {
  return result.infinite.empty() ? 0 : result.infinite[state];
}

/// As results and reports write the infinity of this sign.
inline std::string infinity_text(int sign) { return sign > 0 ? "inf" : "-inf"; }

/// A result's solution of the Bellman equation, in the sign of an Mdp.
objective::Solution solution_of(const Result& result);

}  // namespace rmdp
