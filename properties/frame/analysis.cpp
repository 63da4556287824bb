#include "properties/frame/analysis.hpp"

#include <fmt/format.h>

#include "rmdp/error.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::properties {
namespace {

const Result* answer_to(const std::list<Result>& results, const Problem& problem) {
  for (const Result& result : results) {
    if (result.problem == problem) return &result;
  }
  return nullptr;
}

Interval enclosed_span(const Model& model, const Result& result, const char* name) {
  const OptimalSpan found = optimal_span(model, result);
  if (found.upper) return Interval::between(found.lower, *found.upper);
  throw LimitError(found.status == OptimalSpan::Status::gain_varies
                       ? fmt::format("{} is undefined: the gain differs between states", name)
                       : fmt::format("{} is unknown without an exact solve", name));
}

bool rewards_lie_in_unit_interval(const Model& model) {
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      const Rational reward = expected_reward(model.row(s, a));
      if (reward < 0 || reward > 1) return false;
    }
  }
  return true;
}

}  // namespace

Truth truth_of(const Unichain& unichain) {
  if (unichain.verdict == Unichain::Verdict::undecided) return Truth::unknown;
  return truth_of(unichain.verdict == Unichain::Verdict::holds);
}

Rational expected_reward(const Row& row) {
  Rational reward = row.reward;
  for (const Transition& move : row.transitions) {
    if (move.reward != 0) reward += move.probability * move.reward;
  }
  return reward;
}

Analysis::Analysis(Model model) : Analysis(std::move(model), Known{}) {}

Analysis::Analysis(Model model, Known known)
    : model_(std::move(model)),
      nominal_model_(model_.with_radius(0)),
      given_exactly_(known.robust && known.robust->arithmetic == Arithmetic::exact),
      unichain_(known.unichain),
      nominal_span_(std::move(known.nominal_span)),
      robust_span_(std::move(known.robust_span)) {
  if (known.nominal) nominal_results_.in_full.push_back(std::move(*known.nominal));
  if (known.robust) robust_results_.in_full.push_back(std::move(*known.robust));
}

bool Analysis::has_unit_rewards() {
  if (!unit_rewards_) unit_rewards_ = rewards_lie_in_unit_interval(model_);
  return *unit_rewards_;
}

Truth Analysis::unichain() {
  if (!unichain_) unichain_ = truth_of(test_unichain(model_));
  return *unichain_;
}

const Result& Analysis::solved_once(Solved& solved, const Model& model, const Problem& problem,
                                    bool enclosed) const {
  if (const Result* known = answer_to(solved.in_full, problem)) return *known;
  SolveOptions options;
  if (given_exactly_) options.arithmetic = enclosed ? Arithmetic::mpfr : Arithmetic::exact;
  if (!enclosed) return solved.in_full.emplace_back(solve(model, problem, options));
  if (const Result* known = answer_to(solved.enclosed, problem)) return *known;
  return solved.enclosed.emplace_back(solve(model, problem, options));
}

const Result& Analysis::nominal(const Problem& problem) {
  return solved_once(nominal_results_, nominal_model_, problem, false);
}

const Result& Analysis::robust(const Problem& problem) {
  return solved_once(robust_results_, model_, problem, false);
}

bool Analysis::prefer_enclosures(bool on) {
  constexpr Index kFewStates = 12;
  enclosing_ = on && given_exactly_ && model_.states() > kFewStates;
  return enclosing_;
}

const Policy& Analysis::robust_policy(const Problem& problem) {
  return solved_once(robust_results_, model_, problem, enclosing_).policy;
}

Intervals Analysis::nominal_values(const Problem& problem) {
  const Result& result = solved_once(nominal_results_, nominal_model_, problem, enclosing_);
  return enclose(result.value, result.error_bound);
}

Intervals Analysis::robust_values(const Problem& problem) {
  const Result& result = solved_once(robust_results_, model_, problem, enclosing_);
  return enclose(result.value, result.error_bound);
}

Interval Analysis::nominal_span() {
  if (!nominal_span_) nominal_span_ = enclosed_span(nominal_model_, nominal(), "H0");
  return *nominal_span_;
}

Interval Analysis::robust_span() {
  if (!robust_span_) robust_span_ = enclosed_span(model_, robust(), "Hσ");
  return *robust_span_;
}

}  // namespace rmdp::properties
