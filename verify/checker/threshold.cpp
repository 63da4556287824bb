// A threshold holds if both bounds satisfy it in every initial state, and is refuted if both fail
// it in one. The values that satisfy a relation form a ray, so the two bounds speak for all
// between.
#include "threshold.hpp"

#include <algorithm>

#include "messages.hpp"

namespace verify {
namespace {

bool satisfies(const Extended& value, const Threshold& threshold) {
  const Extended bound{.finite = &threshold.bound};
  switch (threshold.relation) {
    case Threshold::Relation::below:
      return value < bound;
    case Threshold::Relation::at_most:
      return !(bound < value);
    case Threshold::Relation::at_least:
      return !(value < bound);
    case Threshold::Relation::above:
      break;
  }
  return bound < value;
}

Finding find_truth(const FlatModel& model, const Problem& problem, const Bounds& bounds) {
  Finding finding;
  for (const std::size_t s : initial_states(model)) {
    const Range range = range_in(s, problem, bounds);
    const bool lower = satisfies(range.lower, problem.threshold.value());
    const bool upper = satisfies(range.upper, problem.threshold.value());
    if (!lower && !upper) return {Truth::refuted, s};
    if (lower != upper && finding.truth == Truth::holds) finding = {Truth::undecided, s};
  }
  return finding;
}

}  // namespace

Range range_in(std::size_t s, const Problem& problem, const Bounds& bounds) {
  if (!ignores_rewards(problem)) return {bounds.lower[s], bounds.upper[s]};
  return {std::max(bounds.lower[s], {.finite = &kZero}),
          std::min(bounds.upper[s], {.finite = &kOne})};
}

Finding check_verdict(const FlatModel& model, const Result& result, const Bounds& bounds) {
  const Finding finding = find_truth(model, result.problem, bounds);
  if (result.verdict != Truth::undecided && result.verdict != finding.truth)
    throw rejection::verdict_not_proved(result.verdict, finding.truth);
  return finding;
}

}  // namespace verify
