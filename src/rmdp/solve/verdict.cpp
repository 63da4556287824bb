#include "rmdp/solve/verdict.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/deadline.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp {
namespace verdict {
namespace {

using Relation = Threshold::Relation;
using Verdict = Threshold::Verdict;

/// The digits that MPFR adds before an exact solve of a large model, and after one that fails.
constexpr unsigned kFinerDigits = 30;
constexpr unsigned kFinestDigits = 300;

/// `order` has the sign of a value less the bound.
bool satisfies(Relation relation, int order) {
  if (order == 0) return relation == Relation::at_most || relation == Relation::at_least;
  return (order > 0) == (relation == Relation::at_least || relation == Relation::above);
}

/// For the least and the greatest that the state's value can be, the sign of that less `bound`.
std::pair<int, int> orders(const Result& result, Index state, const Rational& bound) {
  if (const int sign = infinity_at(result, state); sign != 0) return {sign, sign};
  auto [least, most] = bounds_at(result, state);
  return {Rational(least - bound).sign(), Rational(most - bound).sign()};
}

}  // namespace
}  // namespace verdict

std::optional<Threshold::Verdict> verdict_of(const Model& model, const Result& result) {
  using namespace verdict;
  const std::optional<Threshold>& threshold = result.problem.threshold;
  if (!threshold) return std::nullopt;
  Verdict found = Verdict::holds;
  for (const Index s : initial_states(model)) {
    const auto [low, high] = orders(result, s, threshold->bound);
    if (satisfies(threshold->relation, low) != satisfies(threshold->relation, high)) {
      found = Verdict::undecided;
    } else if (!satisfies(threshold->relation, low)) {
      return Verdict::refuted;
    }
  }
  return found;
}

Result with_verdict(const Model& model, Result result, SolveOptions options,
                    const SolveWith& solver) {
  using namespace verdict;
  if (result.verdict != Verdict::undecided) return result;
  const std::optional<unsigned> digits = options.digits;
  for (const unsigned more : {kFinerDigits, 0U, kFinestDigits}) {
    if (Deadline::expired()) break;
    const bool exact_goes_first = model.states() <= limits::kSmallExactStates;
    if (is_irrational(model) ? more == 0 : more == kFinerDigits && exact_goes_first) continue;
    options.arithmetic = more == 0 ? Arithmetic::exact : Arithmetic::mpfr;
    options.digits = std::min(digits.value_or(0) + more, limits::kDigits);
    try {
      Result finer = solver(options);
      if (finer.verdict == Verdict::undecided) continue;
      finer.notices.push_back(fmt::format(
          "the first bounds did not decide the threshold, so the solve carried on in {}",
          finer.arithmetic == Arithmetic::exact ? "exact arithmetic" : "MPFR"));
      return finer;
    } catch (const LimitError&) {
      continue;  // The earlier result stands.
    }
  }
  result.notices.push_back(fmt::format("the bounds do not decide the threshold, and {}",
                                       Deadline::expired()    ? "the time limit was reached"
                                       : is_irrational(model) ? "these sets have no exact solve"
                                                              : "an exact solve is too large"));
  return result;
}

}  // namespace rmdp
